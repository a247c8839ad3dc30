"""Decide whether an answer is the expected one, however it is written."""

import cmath
from collections.abc import Sequence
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
    if _is_sequence(expected):
        return (
            _is_sequence(answer)
            and len(answer) == len(expected)
            and all(same(*pair, tolerance) for pair in zip(answer, expected, strict=True))
        )
    if _is_sequence(answer):  # SymPy's solve wraps a lone solution in a list
        return len(answer) == 1 and same(answer[0], expected, tolerance)
    if isinstance(expected, sp.Expr) and expected.free_symbols:
        return isinstance(answer, sp.Expr) and _same_formula(answer, expected)
    return _same_number(answer, expected, tolerance)


def _is_sequence(value: Any) -> bool:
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
    symbols = answer.free_symbols | expected.free_symbols
    names = {symbol: ALIASES.get(symbol.name, symbol.name) for symbol in symbols}
    random = np.random.default_rng(0)
    for _ in range(5):
        values = {
            name: sp.Float(random.uniform(0.2, 0.9), 30) for name in sorted({*names.values()})
        }
        point = {symbol: values[name] for symbol, name in names.items()}
        left, right = (_with_sample_cost(each).xreplace(point) for each in (answer, expected))
        if not _same_number(left, right, 1e-9):
            return False
    return True


def _with_sample_cost(formula: sp.Expr) -> sp.Expr:
    """Put one unremarkable function in the place of a general F."""
    return formula.replace(sp.Function("F"), lambda q: sp.exp(2 * q) + q**3).doit()
