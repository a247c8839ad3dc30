"""Social norms: the shame g(p) of violating, of §3.2."""

from typing import Any

import numpy as np

from inspectlab.models.assumptions import Condition, exceeds
from inspectlab.models.display import brief
from inspectlab.models.inputs import ANY, Array, Curve


def shame(norm: Curve, p: Array | float) -> Array:
    """Evaluate a user's norm, which may have been written for one number at a time."""
    p = np.asarray(p)
    with np.errstate(all="ignore"):  # a steep norm overflows on its way to a good answer
        try:
            values: Any = norm(p if p.ndim else float(p))
            if np.shape(values) != p.shape:
                raise TypeError
        except (TypeError, ValueError, OverflowError):
            values = np.reshape([_one_value(norm, each) for each in p.flat], p.shape)
    return ANY.array("norm(p), for p from 0 to 1,", values)


def _one_value(norm: Curve, p: float) -> float:
    try:
        value = norm(float(p))
    except (TypeError, ValueError, ArithmeticError) as error:
        raise ValueError(f"norm must work for p from 0 to 1, but at p = {p:g}: {error}") from error
    return ANY.number(f"norm({p:g})", value)


def norm_conditions(norm: Curve, gain: float) -> list[Condition]:
    """The parts of A3 that can be checked: "sigmoid" is a description, and is left out."""
    values = shame(norm, np.linspace(0, 1, 1025))
    first, last, rounding = float(values[0]), float(values[-1]), 1e-12 * gain
    falls = first > 0 and bool((np.diff(values) <= rounding).all())
    return [
        exceeds("A3", "shame alone does not deter: l > g(0)", gain, first),
        Condition(
            name="A3",
            asks="shame fades as crime spreads: g falls to g(1) = 0",
            numbers=f"from {brief(first)} to {brief(last)}{'' if falls else ', not falling'}",
            holds=falls and abs(last) <= rounding,
        ),
    ]
