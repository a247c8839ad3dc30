"""start.py with a real venv and pip, on a stand-in project that installs with no network."""

import os
import shutil
import subprocess
import sys

import pytest
from support import ROOT

PYPROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
BACKEND = """
import os, zipfile

def build_editable(folder, config_settings=None, metadata_directory=None):
    if os.path.exists("fail"):
        raise SystemExit("no connection")
    name, info = "standin-1-py3-none-any.whl", "standin-1.dist-info/"
    with zipfile.ZipFile(os.path.join(folder, name), "w") as wheel:
        for module in ("inspectlab", "pytest"):
            wheel.writestr(module + ".py", f"import sys; print('{module}', sys.argv[1:]); exit(7)")
        wheel.writestr(info + "METADATA", "Metadata-Version: 2.1\\nName: standin\\nVersion: 1\\n")
        wheel.writestr(info + "WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\n")
        wheel.writestr(info + "RECORD", "")
    return name
"""


@pytest.fixture
def project(tmp_path):
    folder = tmp_path / "my course"
    folder.mkdir()
    shutil.copy(ROOT / "start.py", folder)
    (folder / "pyproject.toml").write_text(PYPROJECT)
    (folder / "backend.py").write_text(BACKEND)
    return folder


def start(project, *arguments):
    command = [sys.executable, str(project / "start.py"), *arguments]
    environment = os.environ | {"PIP_NO_INDEX": "1"}
    return subprocess.run(
        command, cwd=project.parent, env=environment, capture_output=True, text=True
    )


def test_it_installs_once_repairs_itself_and_passes_arguments_on(project):
    (project / "fail").touch()
    failed = start(project)
    assert failed.returncode == 1
    assert "run this again" in failed.stderr

    (project / "fail").unlink()
    repaired = start(project, "--port", "9 9")
    assert "Installing" in repaired.stdout
    assert f"inspectlab {['lab', str(project), '--port', '9 9']}" in repaired.stdout
    assert repaired.returncode == 7
    assert "Installing" not in start(project).stdout

    # A failed attempt to add the test tools must not cost a student the course.
    (project / "fail").touch()
    assert start(project, "test").returncode == 1
    assert start(project).returncode == 7
    (project / "fail").unlink()
    assert "pytest ['-k', 'a or b']" in start(project, "test", "-k", "a or b").stdout
    assert "Installing" not in start(project, "test").stdout

    (project / "pyproject.toml").write_text(PYPROJECT + "# new requirements\n")
    assert "Installing" in start(project).stdout


def test_a_half_made_environment_is_rebuilt(project):
    (project / ".venv").mkdir()
    (project / ".venv/inspectlab-install.json").write_text('{"finger')
    assert start(project).returncode == 7


def test_an_old_python_gets_a_plain_message(project):
    pretend = (
        "import runpy, sys; sys.version_info = (3, 9, 0)\n"
        "runpy.run_path('start.py', None, '__main__')"
    )
    result = subprocess.run(
        [sys.executable, "-c", pretend], cwd=project, capture_output=True, text=True
    )
    assert result.stderr.startswith(
        "inspectlab needs Python 3.11 or later, and this is Python 3.9."
    )
    assert not (project / ".venv").exists()


def test_an_unknown_command_lists_the_known_ones(project):
    assert "python start.py test" in start(project, "tset").stderr
