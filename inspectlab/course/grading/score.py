"""Grade one submission."""

import copy
from dataclasses import dataclass, field

from nbformat import NotebookNode
from nbgrader.utils import determine_grade

from inspectlab.course.grading.assignment import Assignment, grade_id, points
from inspectlab.course.grading.collect import Submission, UngradableError
from inspectlab.course.grading.rebuild import Rebuilt, rebuild
from inspectlab.course.grading.runner import Limits, Outcome, Runner


@dataclass(frozen=True)
class Question:
    """The `score` on one question, the student's `code` for it, and a `remark` for them."""

    score: float
    code: str
    remark: str


@dataclass
class Result:
    """What became of one file. With no `questions`, it could not be graded."""

    file: str
    student_id: str = ""
    problems: list[str] = field(default_factory=list)
    questions: dict[str, Question] | None = None
    written: dict[str, str] = field(default_factory=dict)

    @property
    def status(self) -> str:
        """Everything that the teacher should know about, or "ok"."""
        return "; ".join(self.problems) or "ok"

    @property
    def score(self) -> float | None:
        """The automatic points."""
        return None if self.questions is None else sum(x.score for x in self.questions.values())


def grade_one(assignment: Assignment, submission: Submission, limits: Limits) -> Result:
    """Grade a file. Whatever goes wrong becomes its status, so that it never stops the rest."""
    result = Result(submission.name)
    try:
        rebuilt = rebuild(assignment, submission.read())
        result.student_id, result.written = rebuilt.student_id, rebuilt.written
        result.questions, result.problems = _run(assignment, rebuilt, limits)
    except UngradableError as cause:
        result.problems.append(str(cause))
    except Exception as error:
        result.problems.append(f"grader failed: {type(error).__name__}: {error}")
    return result


def _run(
    assignment: Assignment, rebuilt: Rebuilt, limits: Limits
) -> tuple[dict[str, Question], list[str]]:
    questions, troubles = {}, []
    code: list[str] = []
    errors: list[str] = []
    with Runner(limits) as runner:
        for step in rebuilt.steps:
            outcome = runner.run(step.code)
            if step.test is None:
                if step.shown:
                    code.append(step.code)
                if outcome.error:
                    errors.append(f"A cell before the check stopped: {outcome.error}")
            else:
                test, remark = assignment.source.cells[step.test], outcome.error
                if not remark and test.source != step.code:
                    # Only the visible run's message reaches the student: this one could leak.
                    outcome = runner.run(test.source)
                    if outcome.error:
                        cause = f" ({outcome.trouble})" if outcome.trouble else ""
                        remark = f"The visible check passed. A hidden one failed{cause}."
                score = _score(test, outcome)
                remarks = [*errors, remark] if score < points(test) else []
                questions[grade_id(test)] = Question(score, "\n\n".join(code), "\n".join(remarks))
                code, errors = [], []
            troubles.append(outcome.trouble)
    return questions, list(dict.fromkeys(filter(None, troubles)))


def _score(test: NotebookNode, outcome: Outcome) -> float:
    if outcome.error:
        return 0.0
    cell = copy.copy(test)
    cell.outputs = outcome.outputs
    return float(determine_grade(cell)[0] or 0)
