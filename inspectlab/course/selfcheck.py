"""Instant feedback on a lesson's exercises."""

import importlib
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from importlib.util import find_spec
from inspect import isroutine
from typing import Any

from inspectlab.course.compare import quoted, same, written_out
from inspectlab.course.forms import SHORTHAND, UnclearAnswer, as_function, has_symbols, plain
from inspectlab.course.slips import blank, slip_in

RIGHT, NOT_YET, UNANSWERED = "right", "not yet", "not answered yet"
CLOSE = "Close. If you rounded, give three significant digits. If not, check each step."
BORDERS = {RIGHT: "#00875F", NOT_YET: "#D55E00", UNANSWERED: "#999999"}


@dataclass(frozen=True)
class Verdict:
    """What a self-check says: a `status` of "right", "not yet" or "not answered yet", and why."""

    status: str
    remark: str = ""

    def __bool__(self) -> bool:
        return self.status == RIGHT

    def __repr__(self) -> str:
        return f"{self.status.capitalize()}. {self.remark}".strip()

    def _repr_html_(self) -> str:
        return (
            f'<p style="border-left:4px solid {BORDERS[self.status]};padding:4px 10px;margin:0">'
            f"<b>{self.status.capitalize()}.</b> {escape(self.remark)}</p>"
        )


@dataclass(frozen=True, kw_only=True)
class Exercise:
    """The answer to an exercise, and what to say to those who miss it.

    Every exercise takes its answer out of a list, set, array, equation or dictionary that holds
    nothing else, and names slips such as a percentage. To accept a dictionary or result object
    that holds several values too, give `names`. To accept a formula for a function, give
    `arguments`.

    Parameters
    ----------
    right
        The answer, worked out by the models. If it is a function, so must the student's be.
    nudge : str
        What to say about a wrong answer that is not among the `mistakes`.
    mistakes : sequence of (answer, str)
        Likely wrong answers, each with its own nudge.
    inputs : sequence of tuple
        The arguments on which to try a function.
    measure : callable, optional
        In place of `inputs`, turns a student's function into the numbers to compare.
    tolerance : float
        Relative. The default accepts three significant digits.
    names : sequence of str
        For each part of the answer, the keys or attributes that may hold it, between spaces:
        ``["mean_crime L", "q"]`` for a pair, or ``["p"]`` for one value. If the first names of a
        pair are p and q, Nashpy's two mixed strategies are accepted too.
    arguments : sequence of str
        For each argument in `inputs`, the symbols that may stand for it, such as ``"l gain"``.
    shorthand : mapping of str to formula
        Symbols that a formula may use, and what they mean. The default has the course's K and k.

    Examples
    --------
    >>> exercise = Exercise(right=(0.25, 0.5), names=["p", "q"], nudge="Try again.", mistakes=[])
    >>> exercise.judge([{"q": 0.5, "p": 0.25}])
    Right.
    """

    right: Any
    nudge: str
    mistakes: Sequence[tuple[Any, str]]
    inputs: Sequence[tuple[Any, ...]] = ()
    measure: Callable[[Any], Any] | None = None
    tolerance: float = 5e-3
    names: Sequence[str] = ()
    arguments: Sequence[str] = ()
    shorthand: Mapping[str, Any] = field(default_factory=SHORTHAND.copy, hash=False)

    def __post_init__(self) -> None:
        if isroutine(self.right) and not (self.inputs or self.measure):
            raise ValueError("right is a function, so give inputs or a measure to try it with")
        if isinstance(self.names, str) or isinstance(self.arguments, str):
            raise TypeError('give names and arguments as lists, such as ["p", "q"]')

    def judge(self, answer: Any) -> Verdict:
        """Give a verdict on any answer at all, without raising."""
        try:
            return self._verdict(answer)
        except UnclearAnswer as unclear:
            return Verdict(NOT_YET, str(unclear))
        except Exception as error:  # a student's slip must not stop Run All
            return Verdict(NOT_YET, f"Your answer raised {type(error).__name__}: {error}")

    def _verdict(self, answer: Any) -> Verdict:
        if blank(answer):
            return Verdict(UNANSWERED)
        if self.arguments and not callable(answer) and has_symbols(answer):
            answer = as_function(written_out(answer, self.shorthand), self.arguments)
        if self.inputs and not callable(answer):
            return Verdict(NOT_YET, "Pass the function itself, with no brackets after its name.")
        given = self._results(answer)
        if blank(given):
            return Verdict(UNANSWERED)
        right = written_out(self._results(self.right), self.shorthand)
        given = self._plain(given, right)
        if same(given, right, self.tolerance):
            return Verdict(RIGHT)
        return Verdict(NOT_YET, self._nudge_for(given, right))

    def _plain(self, given: Any, right: Any) -> Any:
        if self.inputs:
            given = [plain(*pair, self.names) for pair in zip(given, right, strict=True)]
        else:
            given = plain(given, right, self.names)
        return written_out(given, self.shorthand) if has_symbols(right) else given

    def _nudge_for(self, given: Any, right: Any) -> str:
        for mistake, nudge in self.mistakes:
            if same(given, written_out(self._results(mistake), self.shorthand), self.tolerance):
                return nudge
        if self.inputs:
            for arguments, result, expected in zip(self.inputs, given, right, strict=True):
                if not same(result, expected, self.tolerance):
                    call = f"Called with {quoted(arguments)}, it gave {quoted(result)}."
                    return f"{call} {slip_in(result, expected) or self.nudge}"
        if self.measure:
            return f"Yours gives {quoted(given)}. {self.nudge}"
        if slip := slip_in(given, right):
            return slip
        if not isinstance(right, int) and same(given, right, 0.03):
            return CLOSE
        return self.nudge

    def _results(self, answer: Any) -> Any:
        if self.measure and callable(answer):
            return self.measure(answer)
        return [answer(*arguments) for arguments in self.inputs] if self.inputs else answer


def find_exercise(name: str) -> Exercise:
    """Look up an exercise by its lesson and letter, such as "2a"."""
    parts = re.fullmatch(r"([0-9]{1,2})([a-z])", str(name).strip().lower())
    if parts and find_spec(module := f"inspectlab.course.exercises.lesson{parts[1]:0>2}"):
        lesson = importlib.import_module(module)
        if parts[2] in lesson.EXERCISES:
            return lesson.EXERCISES[parts[2]]
    raise ValueError(f"there is no exercise {name!r}: give its lesson and letter, such as '2a'")


def check(name: str, answer: Any, *more: Any) -> Verdict:
    """Check an answer to an exercise.

    Parameters
    ----------
    name : str
        The exercise, such as "2a".
    answer
        Your answer, or ``...`` if you have none yet.
    *more
        The rest of an answer in several parts, if you left out its brackets.

    Returns
    -------
    Verdict
        True only if the answer is right. A wrong answer raises nothing.

    Examples
    --------
    >>> check("1a", 1.4)
    Right.
    """
    return find_exercise(name).judge((answer, *more) if more else answer)
