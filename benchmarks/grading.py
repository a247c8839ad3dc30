"""The time and memory that grading takes, for a class of 30 and of 300."""

import sys
import tempfile
from pathlib import Path

from benchmarks.timing import report, watch


def _grade_class(size: int) -> list[str]:
    from classroom import as_bytes, sheet, solved

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "class")
        folder.mkdir()
        for number in range(size):
            (folder / f"{number}.ipynb").write_bytes(as_bytes(solved("ps1_reward", f"s{number}")))
        command = ["-m", "inspectlab", "grade", "ps1_reward", str(folder), "--out", scratch]
        seconds, grader, kernel = watch([sys.executable, *command])
        scores = {row["score"] for row in sheet(Path(scratch, "grades.csv"))}
    assert scores == {"16"}, scores
    return [
        str(size),
        f"{seconds:.0f} s",
        f"{seconds / size:.2f} s",
        f"{grader:.0f} MB",
        f"{kernel:.0f} MB",
    ]


def run() -> None:
    """Grade classes of correct submissions, each with its own id."""
    rows = [_grade_class(size) for size in (30, 300)]
    report(["Students", "Time", "For each", "Grader's peak", "Largest kernel"], rows)
