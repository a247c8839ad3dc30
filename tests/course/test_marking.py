"""A teacher's own assignment, marked by hand in a spreadsheet and graded again."""

import csv
import zipfile

import nbformat
import pytest
from classroom import as_bytes, cell, sheet, solved
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from inspectlab.course.cli import main
from inspectlab.course.grading import collect, marks
from inspectlab.course.grading.assignment import Assignment


def graded(made, name, points=None, solution=False):
    made.id = name
    flags = {"grade": points is not None, "solution": solution, "locked": not solution}
    made.metadata.nbgrader = {"schema_version": 3, "grade_id": name, **flags}
    if points:
        made.metadata.nbgrader["points"] = points
    return made


@pytest.fixture
def course(tmp_path, monkeypatch):
    """A folder with a private assignment, and a function that hands in a submission."""
    monkeypatch.chdir(tmp_path)
    cells = [
        new_code_cell('STUDENT_ID = ""'),
        graded(new_code_cell("x = 2"), "answer", solution=True),
        graded(new_code_cell("assert x == 2\n1.5  # partial credit"), "sum", 2),
        graded(new_markdown_cell("Because."), "why", 4, solution=True),
    ]
    nbformat.write(new_notebook(cells=cells), "quiz.ipynb")
    release = Assignment.read(tmp_path / "quiz.ipynb").released
    (tmp_path / "in").mkdir()

    def hand_in(file, student, answer):
        notebook = solved("quiz", student, tmp_path / "quiz.ipynb", release)
        cell(notebook, "why").source = answer
        (tmp_path / "in" / file).write_bytes(as_bytes(notebook))

    return hand_in


def grade(*more):
    return main(["grade", "quiz", "in", "--out", "in/out", "--source", "quiz.ipynb", *more])


def save_as_excel_would(path, rows, encoding="cp1252", delimiter=";"):
    with path.open("w", encoding=encoding, errors="replace", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)


def test_marks_reach_the_total_and_survive_grading_again(course, tmp_path, capsys):
    out = tmp_path / "in/out"
    course("ann.ipynb", "007", "First thoughts.")
    course("Łukasz.ipynb", "łk", "-Because θ grows.")
    course("gone.ipynb", "gone", "Bye.")
    assert grade() == 0
    assert "still to mark in written.csv: 3" in capsys.readouterr().out

    rows = sheet(out / "written.csv")
    for row, mark in zip(rows, ["3,5", "0", "2"], strict=True):
        row |= {"mark": mark, "comment": "Très bien", "marker": "me"}
    rows[0]["student_id"] = "7"
    save_as_excel_would(out / "written.csv", rows)
    assert main(["total", str(out)]) == 0
    assert "is not UTF-8" in capsys.readouterr().err
    assert [row["total"] for row in sheet(out / "totals.csv")] == ["5", "1.5", "3.5"]

    course("ann.ipynb", "007", "Second thoughts.")
    (tmp_path / "in/gone.ipynb").unlink()
    (tmp_path / "in/Łukasz.ipynb").rename(tmp_path / "in/late.ipynb")
    assert grade() == 0
    kept = [
        (x["student_id"], x["mark"], x["marker"], x["note"]) for x in sheet(out / "written.csv")
    ]
    assert kept == [
        ("007", "3.5", "me", marks.CHANGED),
        ("łk", "2", "me", ""),
        ("gone", "0", "me", marks.GONE),
    ]
    assert [(x["total"], x["max_total"]) for x in sheet(out / "totals.csv")] == [
        ("5", "6"),
        ("3.5", "6"),
    ]
    page = next(out.glob("feedback/007-*")).read_text(encoding="utf-8")
    assert "Très bien" in page and "Total: 5 of 6" in page
    assert "Because." in (out / "mark_scheme.md").read_text(encoding="utf-8")
    assert b"3,5" in (out / "earlier/written-1.csv").read_bytes()


@pytest.mark.parametrize(
    ("mark", "message"), [("good", "is no number"), ("5", "from 0 to"), ("nan", "from 0 to")]
)
def test_a_bad_mark_stops_everything_and_loses_nothing(course, tmp_path, capsys, mark, message):
    course("ann.ipynb", "ann", "Hm.")
    (tmp_path / "in/out").mkdir()
    path = tmp_path / "in/out/written.csv"
    row = dict(zip(marks.COLUMNS, ["ann.ipynb", "ann", "why", "Hm.", "4", mark], strict=False))
    save_as_excel_would(path, [row], "utf-16", "\t")
    before = path.read_bytes()
    assert grade() == 1
    error = capsys.readouterr().err
    assert "row 2" in error and message in error
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["grade", "ps9", "in", "--out", "x"], "only ps1_reward, ps2_bribe"),
        (["grade", "ps1_reward", "nowhere", "--out", "x"], "no folder or zip"),
        (["grade", "ps1_reward", "in", "--out", "x"], "no files in"),
        (["grade", "ps1_reward", "in", "--out", "in"], "must not be the folder of submissions"),
        (["total", "in"], "is it where grade wrote"),
    ],
)
def test_a_wrong_command_names_its_cause(course, capsys, words, message):
    assert main(words) == 1
    assert message in capsys.readouterr().err


def test_sizes_are_limited(course, tmp_path, monkeypatch, capsys):
    with zipfile.ZipFile("class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("big.ipynb", " " * 5000)
    command = ["grade", "ps1_reward", "class.zip", "--out", "out"]
    monkeypatch.setattr(collect, "MAX_FILE_BYTES", 1000)
    assert main(command) == 0
    assert sheet(tmp_path / "out/grades.csv")[0]["status"].startswith("too large")
    monkeypatch.setattr(collect, "MAX_ZIP_BYTES", 1000)
    assert main(command) == 1
    assert "more than the limit" in capsys.readouterr().err
    assert main(["grade", "ps2_bribe", "class.zip", "--out", "out"]) == 1
    assert "holds the grades for ps1_reward" in capsys.readouterr().err


def test_an_edited_score_counts_and_a_half_made_edit_is_pointed_out(course, tmp_path, capsys):
    out = tmp_path / "in/out"
    course("ann.ipynb", "ann", "Hm.")
    assert grade() == 0
    assert "add up to" not in capsys.readouterr().err
    (row,) = sheet(out / "grades.csv")
    for edit, total in [({"sum": "2"}, "1.5"), ({"score": "2"}, "2")]:
        save_as_excel_would(out / "grades.csv", [row | edit])
        assert main(["total", str(out)]) == 0
        assert "row 2: the questions add up to" in capsys.readouterr().err
        assert sheet(out / "totals.csv")[0]["total"] == total


def test_a_variant_is_not_graded_again_against_the_public_source(course, tmp_path, capsys):
    (tmp_path / "in/essay.pdf").touch()
    (tmp_path / "quiz.ipynb").rename(tmp_path / "ps1_reward.ipynb")
    command = ["grade", "ps1_reward", "in", "--out", "out"]
    assert main([*command, "--source", "ps1_reward.ipynb"]) == 0
    assert main(command) == 1
    assert "was graded with --source ps1_reward.ipynb" in capsys.readouterr().err
