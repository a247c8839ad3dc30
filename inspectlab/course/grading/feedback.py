"""A page for each student, which shows their own work and nothing of the hidden tests."""

import hashlib
import re
from html import escape
from pathlib import Path

from inspectlab.course.files import write_whole
from inspectlab.course.grading.assignment import Assignment
from inspectlab.course.grading.marks import Row
from inspectlab.course.grading.score import Result

STYLE = (
    "body{font:16px/1.5 sans-serif;max-width:50em;margin:2em auto;padding:0 1em}"
    "pre{background:#f4f4f4;padding:.7em;white-space:pre-wrap;overflow-wrap:anywhere}"
    "h2{border-top:1px solid #ccc;padding-top:.7em;font-size:1.15em}p{white-space:pre-line}"
)


def page_name(result: Result) -> str:
    """A file name that starts with the student's id, is safe on any system, and is unique."""
    words = re.sub(r"[^\w-]+", "_", result.student_id or Path(result.file).stem)[:50]
    return f"{words}-{hashlib.sha256(result.file.encode()).hexdigest()[:8]}.html"


def _points(assignment: Assignment, score: float, marks: list[Row]) -> str:
    most, given = sum(assignment.tests.values()), [row["mark"] for row in marks]
    automatic = f"Automatic points: {score:g} of {most:g}"
    if None in given:
        return automatic
    most += sum(assignment.written.values())
    return f"{automatic}\nTotal: {score + sum(given):g} of {most:g}"


def write_feedback(folder: Path, assignment: Assignment, result: Result, marks: list[Row]) -> None:
    """Write one student's page, with whichever of their written answers have `marks`."""
    parts = [
        ("h1", f"Feedback on {assignment.name}"),
        (
            "p",
            f"Student: {result.student_id or 'unknown'}\nFile: {result.file}\n"
            f"Status: {result.status}",
        ),
    ]
    if result.questions is None:
        parts.append(("p", "This file could not be graded. Please ask your teacher what to do."))
    else:
        parts.append(("p", _points(assignment, result.score or 0, marks)))
        for name, question in result.questions.items():
            earned = f"{question.score:g} of {assignment.tests[name]:g}"
            parts += [
                ("h2", f"{assignment.heading(name)} — {earned}"),
                ("p", question.remark),
                ("pre", question.code or "(no answer)"),
            ]
    for row in marks:
        mark = "to be marked, out" if row["mark"] is None else f"{row['mark']:g}"
        parts += [
            ("h2", f"{assignment.heading(row['question'])} — {mark} of {row['max_mark']:g}"),
            ("p", row["comment"]),
            ("pre", row["answer"] or "(no answer)"),
        ]
    body = "\n".join(f"<{tag}>{escape(text)}</{tag}>" for tag, text in parts if text)
    page = (
        '<!doctype html>\n<html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(parts[0][1])}</title><style>{STYLE}</style>\n<main>{body}</main></html>\n"
    )
    write_whole(folder / page_name(result), page.encode(errors="replace"))
