"""§2: the two-player game."""

from dataclasses import dataclass

import sympy as sp

from inspectlab.symbolic.symbols import Formulas, c, f, l, lam, p, q, r


@dataclass(frozen=True, kw_only=True, repr=False)
class Point(Formulas):
    """Formulas for the crime rate `p` and enforcement `q` of an equilibrium."""

    p: sp.Expr
    q: sp.Expr


def payoffs() -> tuple[sp.Matrix, sp.Matrix]:
    """Table 2, built from what happens when a violator is caught and when not.

    Returns
    -------
    individual, inspector : sympy.Matrix
        Rows are violate and comply; columns are inspect and do not inspect.
    """
    individual = sp.Matrix([[lam * (r - f) + (1 - lam) * (r + l), r + l], [r, r]])
    inspector = sp.Matrix([[lam * (f - c) + (1 - lam) * (-l - c), -l], [-c, 0]])
    return individual.expand(), inspector.expand()


def mixed_equilibrium() -> Point:
    """Theorem 2.1: each player mixes so that the other is indifferent.

    Returns
    -------
    Point
        An equilibrium as long as (2.1) and (2.2) hold.
    """
    individual, inspector = payoffs()
    violate, comply = individual * sp.Matrix([q, 1 - q])
    inspect, stay_away = inspector.T * sp.Matrix([p, 1 - p])
    solution = sp.solve([violate - comply, inspect - stay_away], [p, q])
    return Point(p=sp.factor(solution[p]), q=sp.factor(solution[q]))
