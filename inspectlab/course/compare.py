"""Decide whether an answer is the expected one, however it is written."""

import cmath
import reprlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import sympy as sp

ALIASES = {"lam": "lambda", "lamda": "lambda", "lambda_": "lambda", "λ": "lambda"}
ALIASES |= {"ω": "omega", "β": "beta", "δ": "delta", "σ": "sigma", "α": "alpha"}


def same(answer: Any, expected: Any, tolerance: float = 1e-6) -> bool:
    """Compare words, truth values, numbers, formulas, or sequences of them.

    Parameters
    ----------
    answer, expected
        A number may be of any type. A formula may be rearranged, and its symbols are matched by
        name alone, so a student's own ``Symbol("f")`` is the course's ``f``.
    tolerance : float
        Relative to the expected number.
    """
    if isinstance(expected, str):
        return isinstance(answer, str) and answer.strip().casefold() == expected.casefold()
    if isinstance(expected, bool | np.bool_):
        return isinstance(answer, bool | np.bool_ | type(sp.true) | type(sp.false)) and (
            bool(answer) == expected
        )
    if is_sequence(expected):
        return (
            is_sequence(answer)
            and len(answer) == len(expected)
            and all(same(*pair, tolerance) for pair in zip(answer, expected, strict=True))
        )
    if is_sequence(answer):  # SymPy's solve wraps a lone solution in a list
        return len(answer) == 1 and same(answer[0], expected, tolerance)
    if isinstance(expected, sp.Expr) and expected.free_symbols:
        return isinstance(answer, sp.Expr) and _same_formula(answer, expected)
    return _same_number(answer, expected, tolerance)


def quoted(answer: Any) -> str:
    """An answer in a few characters, for a message."""
    if is_sequence(answer) and len(answer) <= 6:
        return f"({', '.join(map(quoted, answer))})"
    return f"{answer:.6g}" if isinstance(answer, float | np.number) else reprlib.repr(answer)


def is_sequence(value: Any) -> bool:
    """Whether a value has parts in a fixed order. Text does not count."""
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence | sp.MatrixBase | sp.Tuple) and not isinstance(value, str)


def _same_number(answer: Any, expected: Any, tolerance: float) -> bool:
    if isinstance(answer, str | bool | np.bool_):
        return False
    try:
        floor = 0 if abs(expected) > 1e-12 else min(tolerance, 1e-6)
        return cmath.isclose(complex(answer), complex(expected), rel_tol=tolerance, abs_tol=floor)
    except (TypeError, ValueError, OverflowError):
        return False


def _same_formula(answer: sp.Expr, expected: sp.Expr) -> bool:
    """Try both at several points: unlike `simplify`, that never fails to see a rearrangement."""
    names = sorted({symbol_name(each.name) for each in answer.free_symbols | expected.free_symbols})
    random = np.random.default_rng(0)
    for _ in range(5):
        point = {name: random.uniform(0.2, 0.9) for name in names}
        if not _same_number(value_at(answer, point), value_at(expected, point), 1e-9):
            return False
    return True


def value_at(formula: sp.Expr, point: Mapping[str, float]) -> sp.Expr:
    """Put numbers into a formula, matching its symbols by name."""
    numbers = {symbol_name(name): sp.Float(number, 30) for name, number in point.items()}
    return written_out(_with_sample_cost(formula), numbers)


def written_out(answer: Any, meanings: Mapping[str, Any]) -> Any:
    """Put in what each symbol stands for, matching symbols by name."""
    if isinstance(answer, sp.Basic):
        names = {each: symbol_name(each.name) for each in answer.free_symbols}
        return answer.xreplace(
            {x: sp.sympify(meanings[n]) for x, n in names.items() if n in meanings}
        )
    if isinstance(answer, Mapping):
        return {key: written_out(value, meanings) for key, value in answer.items()}
    return [written_out(part, meanings) for part in answer] if is_sequence(answer) else answer


def symbol_name(name: str) -> str:
    """One spelling for each symbol: "lam" and "λ" are both "lambda"."""
    return ALIASES.get(name.lstrip("\\"), name.lstrip("\\"))


def _with_sample_cost(formula: sp.Expr) -> sp.Expr:
    """Put one unremarkable function in the place of a general F."""
    return formula.replace(sp.Function("F"), lambda q: sp.exp(2 * q) + q**3).doit()
