"""Gather each student's files, and choose the notebook that counts."""

import re
from collections import defaultdict
from pathlib import Path

from inspectlab.course.grading.assignment import Assignment
from inspectlab.course.grading.collect import Submission, UngradableError, unzipped
from inspectlab.course.grading.essays import ELSEWHERE
from inspectlab.course.grading.platforms import BLACKBOARD, CANVAS, Origin, origin_of, owner_of
from inspectlab.course.grading.rebuild import rebuild
from inspectlab.course.grading.result import Result
from inspectlab.course.grading.runner import Limits
from inspectlab.course.grading.score import grade_one

DOCUMENT = re.compile(r"\.(pdf|docx?|odt|rtf|txt|md|html|png|jpe?g|heic)$", re.IGNORECASE)
RECEIPT = (BLACKBOARD, ".txt")  # the platform adds one to every attempt


class _File:
    """One of a student's files, with the id in it or else the `fault` that bars grading it."""

    def __init__(self, submission: Submission, student_id: str = "", fault: str = "") -> None:
        self.submission, self.student_id, self.fault = submission, student_id, fault
        self.name = submission.name
        self.origin = origin_of(self.name) or Origin("", "", 0, "", original=self.name)
        self.attempt, self.original = self.origin.attempt, self.origin.original


def by_student(files: list[Submission]) -> list[list[Submission]]:
    """Group the files that a platform names as one student's. Any other file stands alone."""
    groups = defaultdict(list)
    for file in files:
        groups[owner_of(file.name) or file.name].append(file)
    return list(groups.values())


def grade_student(
    assignment: Assignment, group: list[Submission], limits: Limits, pictures: Path
) -> list[Result]:
    """One result for a student's files, or several if they prove to be several students'."""
    if len(group) == 1 and not group[0].name.lower().endswith(".zip"):
        return [grade_one(assignment, group[0], limits, pictures=pictures)]
    files = [each for file in group for each in _look_at(assignment, file)]
    ids = {file.student_id for file in files} - {""}
    # A zip may hold a class, and a name may look like Canvas's by chance.
    if len(ids) > (2 if owner_of(group[0].name) else 1):
        groups = defaultdict(list)
        for file in files:
            owner = "" if owner_of(group[0].name) else owner_of(file.name)
            groups[owner or file.name].append(file)
        return [_best(assignment, each, limits, pictures) for each in groups.values()]
    return [_best(assignment, files, limits, pictures)]


def _look_at(assignment: Assignment, file: Submission, open_zip: bool = True) -> list[_File]:
    try:
        if open_zip and file.name.lower().endswith(".zip"):
            return [x for each in unzipped(file) for x in _look_at(assignment, each, False)]
        return [_File(file, rebuild(assignment, file.read()).student_id)]
    except UngradableError as fault:
        return [_File(file, fault=str(fault))]
    except Exception:
        return [_File(file)]  # grading it will give the cause


def _best(assignment: Assignment, files: list[_File], limits: Limits, pictures: Path) -> Result:
    notebooks = [file for file in files if not file.fault]
    if not notebooks:
        chosen = max(files, key=lambda x: (x.fault != "not a notebook", x.attempt, x.original))
        result = Result(chosen.name, problems=[chosen.fault])
    else:
        latest = max(file.attempt for file in notebooks)
        rivals = [file for file in notebooks if file.attempt == latest]
        results = [
            grade_one(assignment, file.submission, limits, _beside(file, files), pictures)
            for file in rivals
        ]
        chosen, result = max(zip(rivals, results, strict=True), key=lambda x: _merit(x[1]))
        result.problems += _doubts(chosen, files, result)
        if len({each.digest for each in results}) > 1:
            result.problems.append("several notebooks: the one with the most points counts")
    for file in files:
        if file is not chosen:
            earlier = "an earlier attempt" if file.attempt < chosen.attempt else "another notebook"
            result.set_aside[file.name] = file.fault or earlier
    return result


def _merit(result: Result) -> tuple[float, int]:
    """Points come first. A student may also hand in again only to add a written answer."""
    return result.score or 0, sum(map(bool, result.written.values()))


def _beside(notebook: _File, files: list[_File]) -> dict[str, Submission]:
    """The student's other files, by their path from the notebook. A later upload wins."""
    folder = notebook.original[: notebook.original.rfind("/") + 1]
    return {
        file.original.removeprefix(folder): file.submission
        for file in sorted(files, key=lambda each: each.attempt)
        if file is not notebook and file.original.startswith(folder)
    }


def _doubts(chosen: _File, files: list[_File], result: Result) -> list[str]:
    """Why the wrong file may have been graded, or why the teacher should open another."""
    doubts, on_canvas = [], chosen.origin.platform == CANVAS  # it numbers files, not attempts
    later = [file for file in files if file.attempt > chosen.attempt]
    broken = [x for x in files if x.fault.startswith(("cut off", "too large", "unreadable"))]
    if (later and not on_canvas) or any(file.attempt >= chosen.attempt for file in broken):
        doubts.append("earlier attempt: a file handed in later, or with it, could not be graded")
    others = [file for file in files if not file.fault and file.attempt < chosen.attempt]
    # Canvas adds -1, -2 and so on to the name of a file that is handed in again.
    names = {re.sub(r"-\d+(?=\.\w+(/|$))", "", file.original) for file in [chosen, *others]}
    if (on_canvas and len(names) > 1) or {x.student_id for x in others} - {"", chosen.student_id}:
        doubts.append("several notebooks: the last one uploaded counts")
    documents = [
        x for x in files if DOCUMENT.search(x.name) and (x.origin.platform, x.original) != RECEIPT
    ]
    if documents and any(len(x) < 80 or ELSEWHERE in x for x in result.written.values()):
        names = {file.original for file in documents}
        doubts.append(f"see other files: a written answer may be in {', '.join(sorted(names))}")
    return doubts
