"""What a problem set needs while it runs: each student's own numbers, and checks of answers.

A check raises an AssertionError, which is how nbgrader learns that a test has failed.
"""

import hashlib
import re
import unicodedata
from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np
import sympy as sp

from inspectlab.course.compare import quoted, same, value_at


def normal_id(student_id: str | int) -> str:
    """An id without the differences that don't count: case, surrounding spaces, accent encoding."""
    if isinstance(student_id, bool) or not isinstance(student_id, str | int):
        raise TypeError(f'STUDENT_ID must be text in quotes, such as "ab123", not {student_id!r}')
    return unicodedata.normalize("NFKC", str(student_id)).strip().casefold()


def parameters(student_id: str | int, assignment: str, **options: Sequence[Any]) -> SimpleNamespace:
    """Pick one of the options for each parameter, always the same for one student.

    Examples
    --------
    >>> parameters(" AB123 ", "demo", fine=[2, 3, 4]) == parameters("ab123", "demo", fine=[2, 3, 4])
    True
    """
    student = normal_id(student_id)
    if not student:
        print("STUDENT_ID is blank, so these are not your numbers. Fill it in, and run all again.")

    def pick(name: str, values: Sequence[Any]) -> Any:
        # Stored submissions depend on this recipe: it must never change.
        digest = hashlib.sha256(f"{assignment}/{name}/{student}".encode()).digest()
        return values[int.from_bytes(digest, "big") % len(values)]

    return SimpleNamespace(**{name: pick(name, values) for name, values in options.items()})


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise AssertionError(message)


def expect(answer: Any, expected: Any, tolerance: float = 1e-3) -> None:
    """Require a number, or a sequence of them, to within a relative tolerance."""
    _require(same(answer, expected, tolerance), f"{quoted(answer)} is not right.")


def expect_between(answer: Any, low: float, high: float, advice: str) -> None:
    """Require a number in a range: a check of sense that gives no answer away."""
    try:
        number = float(np.asarray(answer).item())
    except (TypeError, ValueError):
        number = np.nan
    _require(
        low <= number <= high and same(answer, number),
        f"Expected a number from {low:g} to {high:g}, not {quoted(answer)}. {advice}",
    )


def expect_call(
    function: Callable[..., Any], arguments: tuple[Any, ...], expected: Any, advice: str = ""
) -> None:
    """Require a function to return this, to three digits, for these arguments."""
    result = function(*arguments)
    shown = ", ".join(getattr(each, "__name__", None) or repr(each) for each in arguments)
    _require(
        same(result, expected, 1e-3),
        f"For ({shown}) it should give {quoted(expected)}, and it gave {quoted(result)}. {advice}",
    )


def expect_value(formula: Any, expected: float, advice: str, **point: float) -> None:
    """Require a formula to have this value at one point, which leaves the formula to be found."""
    if isinstance(formula, list | tuple) and len(formula) == 1:  # as sp.solve returns it
        (formula,) = formula
    if isinstance(formula, list | tuple):
        raise AssertionError(f"That is a list of {len(formula)} answers. Pick one formula.")
    _require(isinstance(formula, sp.Expr), f"Give a SymPy formula, not {quoted(formula)}.")
    value = value_at(formula, point)
    strays = ", ".join(sorted(map(str, value.free_symbols)))
    _require(
        not strays,
        f"Use only {', '.join(point)}. Your formula also has {strays}. Did you redefine a symbol?",
    )
    where = ", ".join(f"{name} = {number}" for name, number in point.items())
    _require(
        same(value, expected, 1e-4),
        f"At {where} it should be {expected}, and yours is {sp.N(value, 6)}. {advice}",
    )


def expect_formula(formula: Any, expected: str) -> None:
    """Require a formula equal to the one written out in `expected`, however it is arranged."""
    # Without this, SymPy would take names such as N and beta for its own functions.
    names = {name: sp.Symbol(name) for name in re.findall(r"\b[A-Za-z]\w*\b(?!\()", expected)}
    _require(same(formula, sp.sympify(expected, names)), "The formula is not right.")
