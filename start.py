"""Install the course into .venv, then open or test it.

python start.py [lab] [JupyterLab's options]   open lesson 01
python start.py test [pytest's options]        run the tests
python start.py lint                           run ruff and mypy
python start.py refresh [NOTEBOOK ...]         rerun the lessons and store them clean
python start.py site                           build the book, in build/site
python start.py bench [PART ...]               time the course against other tools
python start.py release | grade | total ...    for teachers: see docs/teaching.md
"""

# No f-strings or annotations here: any Python must get as far as the version message.
import hashlib
import json
import os
import signal
import subprocess
import sys

ROOT = os.path.dirname(os.path.abspath(__file__))
VENV = os.path.join(ROOT, ".venv")
SCRIPTS = os.path.join(VENV, "Scripts" if os.name == "nt" else "bin")
PYTHON = os.path.join(SCRIPTS, "python.exe" if os.name == "nt" else "python")
RECORD = os.path.join(VENV, "inspectlab-install.json")
SPHINX = ["sphinx", "--fail-on-warning", "--fresh-env", "-c", "docs/book", "-d", "build/doctrees"]

# Each command: the extras that it needs, and the modules that it runs.
COMMANDS = {
    "lab": ([], [["inspectlab", "lab", ROOT]]),
    "test": (["grading", "site", "test"], [["pytest"]]),
    "lint": (
        ["grading", "site", "test", "lint"],
        [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"]],
    ),
    "refresh": ([], [["inspectlab", "refresh"]]),
    "site": (["site"], [SPHINX + [".", "build/site"]]),
    "bench": (["bench", "grading", "test"], [["benchmarks"]]),
    "release": (["grading"], [["inspectlab", "release"]]),
    "grade": (["grading"], [["inspectlab", "grade"]]),
    "total": (["grading"], [["inspectlab", "total"]]),
}


def fingerprint():
    # type: () -> str
    """What an install depends on: the requirements, and where the checkout is."""
    with open(os.path.join(ROOT, "pyproject.toml"), "rb") as file:
        return hashlib.sha256(file.read() + os.fsencode(ROOT)).hexdigest()


def read_record():
    # type: () -> dict
    """What earlier runs installed, and whether the last one finished."""
    try:
        with open(RECORD) as file:
            return dict(json.load(file))
    except OSError:
        return {}
    except (TypeError, ValueError):
        return {"unfinished": True}


def write_record(record):
    # type: (dict) -> None
    """Keep the record inside .venv, so that deleting the folder forgets it too."""
    with open(RECORD, "w") as file:
        json.dump(record, file)


def python_works(*arguments):
    # type: (*str) -> bool
    """Whether the Python in .venv runs these arguments without error."""
    try:
        return subprocess.run([PYTHON] + list(arguments), capture_output=True).returncode == 0
    except OSError:
        return False


def install(extras):
    # type: (list) -> None
    """Bring .venv up to date, doing nothing if it already is."""
    record = read_record()
    installed = record.get("extras", [])
    usable = python_works("-c", "import sys; assert sys.version_info >= (3, 11)")
    if usable and record.get("fingerprint") == fingerprint() and set(extras) <= set(installed):
        return
    print("Installing into .venv. The first time takes a few minutes.")
    sys.stdout.flush()
    if not (usable and python_works("-m", "pip", "--version")):
        # Keep the packages of a working environment that only lacks pip.
        if subprocess.call([sys.executable, "-m", "venv", VENV] + ([] if usable else ["--clear"])):
            sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv first.")
        record = {}
    wanted = sorted(set(extras) | set(installed))
    command = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--editable"]
    command.append(".[%s]" % ",".join(wanted) if wanted else ".")
    if record.get("unfinished"):
        command.append("--force-reinstall")  # pip takes a half-written package for a whole one
    write_record(dict(record, unfinished=True))
    if subprocess.call(command, cwd=ROOT):
        sys.exit("The install failed: see above. Check your connection and run this again.")
    write_record({"fingerprint": fingerprint(), "extras": wanted})


def run(module, folder):
    # type: (list, str) -> int
    """Run a module in .venv, and leave Ctrl-C for it to answer."""
    environment = dict(os.environ, PATH=SCRIPTS + os.pathsep + os.environ.get("PATH", ""))
    child = subprocess.Popen([PYTHON, "-m"] + module, cwd=folder, env=environment)
    signal.signal(signal.SIGINT, lambda *_: None)
    signal.signal(signal.SIGTERM, lambda *_: child.terminate())
    return child.wait()


def main(arguments):
    # type: (list) -> int
    """Install what the command needs, then run it."""
    if sys.version_info < (3, 11):
        sys.exit(
            "inspectlab needs Python 3.11 or later, and this is Python %d.%d. "
            "Install a newer one and run start.py with it." % sys.version_info[:2]
        )
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    name = arguments.pop(0) if arguments and not arguments[0].startswith("-") else "lab"
    if name not in COMMANDS:
        sys.exit("There is no command %r.\n\n%s" % (name, __doc__))
    extras, modules = COMMANDS[name]
    try:
        install(extras)
    except KeyboardInterrupt:
        sys.exit("\nThe install was interrupted. Run this again to finish it.")
    except OSError as error:
        sys.exit("Could not install into .venv: %s" % error)
    folder = os.getcwd() if modules[0][0] == "inspectlab" else ROOT
    return next(filter(None, (run(module + arguments, folder) for module in modules)), 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
