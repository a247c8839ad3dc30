"""The written answers, the marks that a teacher gives them, and the totals."""

import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from inspectlab.course.grading.sheets import as_text, read_number, read_sheet, write_sheet

COLUMNS = ["file", "student_id", "question", "answer", "max_mark", "mark", "comment", "note"]
TOTALS = ["file", "student_id", "status", "automatic", "written", "total", "max_total", "unmarked"]
GONE, CHANGED = "no longer submitted", "answer changed since it was marked"
Row = dict[str, Any]


def read_marks(folder: Path) -> list[Row]:
    """The rows of ``written.csv``, with `mark` and `max_mark` as numbers."""
    path, rows = folder / "written.csv", []
    for number, cells in read_sheet(path, COLUMNS[:6]) if path.exists() else []:
        mark, most = (read_number(path, number, cells, name) for name in ("mark", "max_mark"))
        if most is None or (mark is not None and not 0 <= mark <= most):
            raise ValueError(
                f"{path}, row {number}: mark {cells['mark']!r} must be from 0 to max_mark "
                f"{cells['max_mark']!r}"
            )
        rows.append({"comment": "", "note": "", **cells, "mark": mark, "max_mark": most})
    return rows


def _key(text: str) -> str:
    """Text as a spreadsheet may have changed it: accents lost, and spaces or leading zeros cut."""
    return "".join(x for x in as_text(text) if x.isascii() and x.isalnum()).lstrip("0")


def _pair_up(old_rows: Sequence[Row], new_rows: Sequence[Row]) -> dict[int, int]:
    """For each new row, the old one that it continues. The surest evidence is used first."""
    tests = [
        (as_text, ["file", "student_id"]),
        (as_text, ["file", "answer"]),  # a spreadsheet turned the id into a number
        (as_text, ["student_id", "answer"]),  # the platform renamed the file
        (as_text, ["student_id"]),  # the student submitted again
        (_key, ["file", "student_id"]),
        (_key, ["student_id", "answer"]),
    ]
    pairs: dict[int, int] = {}
    for tidy, columns in tests:
        used, waiting = set(pairs.values()), dict[tuple[str, ...], list[int]]()
        for j, old in enumerate(old_rows):
            if j not in used:
                key = (old["question"], *(tidy(old[name]) for name in columns))
                waiting.setdefault(key, []).append(j)
        for i, new in enumerate(new_rows):
            key = (new["question"], *(tidy(new[name]) for name in columns))
            if i not in pairs and all(key) and waiting.get(key):
                pairs[i] = waiting[key].pop(0)
    return pairs


def gather(folder: Path, answers: list[Row]) -> list[Row]:
    """Write ``written.csv`` with these answers, keeping everything that the teacher has entered."""
    old_rows = read_marks(folder)
    pairs, rows = _pair_up(old_rows, answers), []
    for i, answer in enumerate(answers):
        old: Row = old_rows[pairs[i]] if i in pairs else {"mark": None, "comment": "", "note": ""}
        note = "" if old["note"] == GONE else old["note"]
        if old["mark"] is not None and _key(old["answer"]) != _key(answer["answer"]):
            note = CHANGED
        rows.append({**old, **answer, "note": note})
    for j in sorted(set(range(len(old_rows))) - set(pairs.values())):
        entered = [x for name, x in old_rows[j].items() if name not in [*COLUMNS[:5], "note"]]
        if any(each not in (None, "") for each in entered):
            rows.append({**old_rows[j], "note": GONE})
    columns = list(dict.fromkeys([*COLUMNS, *(name for row in rows for name in row)]))
    write_sheet(folder / "written.csv", columns, rows)
    return rows


def write_totals(folder: Path, tests: Sequence[str], written_points: Mapping[str, float]) -> int:
    """Add the marks in ``written.csv`` to the scores in ``grades.csv``. Count what is unmarked."""
    path = folder / "grades.csv"
    grades = read_sheet(path, ["file", "student_id", "status", "score", "max_score"])
    marks = [row for row in read_marks(folder) if row["note"] != GONE]
    slots = [
        {**grade, "question": question, "answer": "", "row": number}
        for number, grade in grades
        for question in written_points
        if grade["student_id"]
    ]
    given: dict[int, list[float]] = {number: [] for number, _ in grades}
    pairs = _pair_up(marks, slots)
    for i, j in pairs.items():
        if marks[j]["mark"] is not None:
            given[slots[i]["row"]].append(marks[j]["mark"])  # type: ignore[index]
    for j, row in enumerate(marks):
        if row["mark"] is not None and j not in pairs.values():
            raise ValueError(
                f"written.csv has a mark for {row['file']!r}, {row['question']}, that fits no row "
                "of grades.csv. Grade again to match them up."
            )

    totals = []
    for number, grade in grades:
        score, most = (read_number(path, number, grade, name) for name in ("score", "max_score"))
        row = {**grade, "max_total": (most or 0) + sum(written_points.values())}
        if score is not None:
            parts = sum(read_number(path, number, grade, x) or 0 for x in tests if x in grade)
            if abs(parts - score) > 1e-6:
                print(
                    f"grades.csv, row {number}: the questions add up to {parts:g}, but the score "
                    f"is {score:g}. The score is what counts.",
                    file=sys.stderr,
                )
            written = sum(given[number])
            row |= {"automatic": score, "written": written, "total": score + written}
            row["unmarked"] = len(written_points) - len(given[number])
        totals.append(row)
    write_sheet(folder / "totals.csv", TOTALS, totals)
    return sum(row.get("unmarked", 0) for row in totals)
