"""Grade a whole class."""

import json
import os
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from tqdm import tqdm

from inspectlab.course.files import write_whole
from inspectlab.course.grading import marks
from inspectlab.course.grading.assignment import Assignment, find_assignment
from inspectlab.course.grading.collect import Submission, submissions
from inspectlab.course.grading.feedback import write_feedback
from inspectlab.course.grading.runner import Limits
from inspectlab.course.grading.score import Result, grade_one
from inspectlab.course.grading.sheets import write_sheet

RECORD, FORMAT = "grading.json", 1


def grade(
    name: str, source: Path | None, submitted: Path, out: Path, limits: Limits, jobs: int | None
) -> list[Result]:
    """Grade every file in a folder or zip, and write the sheets and feedback pages to `out`."""
    assignment, out = find_assignment(name, source), out.resolve()
    _check_before_starting(assignment, source, submitted, out)
    with submissions(submitted, leave_out=out) as files:
        if not files:
            raise ValueError(f"there are no files in {submitted}")
        results = _grade_all(assignment, files, limits, jobs)
    users = Counter(result.student_id for result in results)
    for result in results:
        if result.student_id and users[result.student_id] > 1:
            result.problems.append("duplicate id")
    record: dict = {
        "format": FORMAT,
        "assignment": assignment.name,
        "source": source and str(source),
    }
    record |= {"tests": assignment.tests, "written": assignment.written}
    write_whole(out / RECORD, json.dumps(record, indent=1).encode())
    write_whole(out / "mark_scheme.md", assignment.mark_scheme.encode())
    _write(assignment, results, out)
    return results


def total(out: Path) -> int:
    """Write ``totals.csv`` from the sheets in `out`, and return how many answers are unmarked."""
    record = _record(out)
    return marks.write_totals(out, list(record["tests"]), record["written"])


def _record(out: Path) -> dict:
    try:
        record = dict(json.loads((out / RECORD).read_bytes()))
    except (OSError, ValueError, TypeError):
        raise ValueError(f"{out} has no readable {RECORD}: is it where grade wrote?") from None
    if record.get("format") != FORMAT:
        raise ValueError(f"{out} was written by a newer inspectlab: upgrade this one")
    return record


def _check_before_starting(
    assignment: Assignment, source: Path | None, submitted: Path, out: Path
) -> None:
    """Fail now on anything that would otherwise fail after the whole class has been run."""
    _ = assignment.id_cell
    if out == submitted.resolve():
        raise ValueError("--out must not be the folder of submissions itself")
    if (out / RECORD).exists():
        earlier = _record(out)
        if earlier["assignment"] != assignment.name:
            raise ValueError(
                f"{out} holds the grades for {earlier['assignment']}: choose another --out"
            )
        if earlier["source"] and source is None:
            raise ValueError(
                f"{out} was graded with --source {earlier['source']}: give that again, or choose "
                "another --out"
            )
    marks.read_marks(out)
    out.mkdir(parents=True, exist_ok=True)
    for sheet in filter(Path.exists, (out / f"{x}.csv" for x in ("grades", "written", "totals"))):
        try:
            sheet.open("ab").close()
        except PermissionError:
            raise ValueError(f"{sheet} cannot be written: close it in your spreadsheet") from None


def _grade_all(
    assignment: Assignment, files: list[Submission], limits: Limits, jobs: int | None
) -> list[Result]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # Threads are enough, since each one only waits for its own kernel process.
    pool = ThreadPoolExecutor(jobs or cores)
    try:
        work = [pool.submit(grade_one, assignment, file, limits) for file in files]
        for _ in tqdm(as_completed(work), desc="grading", total=len(work), unit="file"):
            pass
        return [each.result() for each in work]
    finally:
        pool.shutdown(cancel_futures=True)


def _write(assignment: Assignment, results: list[Result], out: Path) -> None:
    write_sheet(
        out / "grades.csv",
        ["file", "student_id", "status", "score", "max_score", *assignment.tests],
        (
            {name: question.score for name, question in (result.questions or {}).items()}
            | {"file": result.file, "student_id": result.student_id, "status": result.status}
            | {"score": result.score, "max_score": sum(assignment.tests.values())}
            for result in results
        ),
    )
    answers = [
        {"file": result.file, "student_id": result.student_id, "question": question}
        | {"answer": result.written[question], "max_mark": most}
        for question, most in assignment.written.items()  # one question at a time, for fair marking
        for result in results
        if result.written
    ]
    by_file = defaultdict(list)
    for row in marks.gather(out, answers)[: len(answers)]:
        by_file[row["file"]].append(row)
    for result in results:
        write_feedback(out / "feedback", assignment, result, by_file[result.file])
