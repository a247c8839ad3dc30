"""Find every zero and every turning point of a curve, however close together they lie."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq, minimize_scalar

from inspectlab.models.inputs import Array, Curve

ROUNDING = 1e-14
MAX_POINTS = 500_000


def invert(rising: Curve, level: Any, low: Any, high: Any) -> Array:
    """Where a rising curve reaches each `level`, or the nearer end if it never does.

    Bisection copes with the infinite end values and kinks that a user's curve may have.
    """
    left, width = low + np.zeros(np.shape(level)), high - low
    for _ in range(56):
        width = width / 2
        left = left + width * (rising(left + width) < level)
    return np.where(rising(high) <= level, high, np.minimum(left, high))


def subdivide(points: Array, pieces: NDArray[np.int_]) -> Array:
    """Cut each gap between neighbouring points into its own number of equal pieces."""
    if pieces.sum() > MAX_POINTS:
        raise ValueError(
            f"the curve is too rough to follow with the limit of {MAX_POINTS:,} points"
        )
    places = np.concatenate([[0], np.cumsum(pieces)])
    return np.interp(np.arange(places[-1] + 1), places, points)


def resolving_grid(*curves: Curve) -> Array:
    """Points from 0 to 1, so close that no curve moves by 2% of its range between two of them."""
    points = np.linspace(0, 1, 1025)
    while True:
        values = np.array([curve(points) for curve in curves])
        moves = np.abs(np.diff(values)) > 0.02 * np.ptp(values, axis=1, keepdims=True) + ROUNDING
        coarse = moves.any(axis=0) & (np.diff(points) > 1e-13)
        if not coarse.any():
            return points
        points = subdivide(points, np.where(coarse, 16, 1))


def turns(values: Array) -> list[tuple[int, int, float]]:
    """Bracket each turning point of sampled values: two indices, and 1 for a dip, -1 for a peak."""
    steps = np.diff(values)
    moving = np.flatnonzero(np.abs(steps) > ROUNDING * np.maximum(np.abs(values[1:]), 1))
    signs = np.sign(steps[moving])
    return [(moving[i], moving[i + 1] + 1, signs[i + 1]) for i in np.flatnonzero(np.diff(signs))]


def turning_point(curve: Curve, left: float, right: float, sign: float) -> float:
    """The lowest (`sign` 1) or highest (`sign` -1) point of a curve between two others."""
    # Searching over the fraction of the way keeps the precision when the bracket is tiny.
    best = minimize_scalar(
        lambda way: sign * curve(left + way * (right - left)),
        bounds=(0, 1),
        method="bounded",
        options={"xatol": 1e-8},
    )
    return float(left + best.x * (right - left))


def zeros(curve: Curve, points: Array) -> tuple[list[float], bool]:
    """Every zero strictly between the first and last of `points`, for a curve of size about 1.

    Returns
    -------
    zeros : list of float
        Where the curve crosses zero, touches it, or joins or leaves a stretch along it.
    flat : bool
        Whether there is such a stretch.
    """
    values = curve(points)
    # Two zeros can hide between neighbouring points, but only on either side of a turning point.
    hidden = [
        turning_point(curve, points[i], points[j], sign)
        for i, j, sign in turns(values)
        if np.abs(values[i : j + 1]).min() <= 4 * np.ptp(values[i : j + 1])
    ]
    if hidden:
        points = np.union1d(points, hidden)
        values = curve(points)
    signs = np.sign(values) * (np.abs(values) > ROUNDING)
    found = [
        brentq(curve, points[i], points[i + 1], xtol=1e-300, maxiter=2000)
        for i in np.flatnonzero(signs[:-1] * signs[1:] < 0)
    ]
    flat = False
    for first, after in np.flatnonzero(np.diff(signs == 0, prepend=0, append=0)).reshape(-1, 2):
        left, right = points[first], points[after - 1]
        if right - left > 5e-4:
            flat = True
            found += [left, right]
        elif first > 0 and after < len(points):
            found.append((left + right) / 2)
    return sorted(float(x) for x in found if points[0] < x < points[-1]), flat
