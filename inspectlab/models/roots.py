"""Find every zero and every turning point of a curve, however close together they lie."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from inspectlab.models.inputs import Array, Curve

ROUNDING = 1e-14
MAX_POINTS = 500_000
ZOOM = np.linspace(0, 1, 129)


def invert(rising: Curve, level: Any) -> Array:
    """Where in [0, 1] a rising curve reaches each `level`, or the nearer end if it never does.

    Bisection copes with the infinite end values and kinks that a user's curve may have. Positive
    floats sort like the integers that store them, and bisecting those keeps tiny answers exact.
    """
    below = np.zeros(np.shape(level), np.int64)
    for bit in range(61, -1, -1):
        trial = np.minimum(below + (1 << bit), np.float64(1).view(np.int64))
        below = np.where(rising(trial.view(float)) >= level, below, trial)
    return below.view(float)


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


def turning_points(curve: Curve, points: Array) -> Array:
    """Every peak and dip of a curve of size about 1, whose shape `points` resolve."""
    values = curve(points)
    # Where the curve only just flattens out, a peak and a dip can share one gap: look closer.
    slopes = np.diff(values) / np.diff(points)
    bend = (slopes[:-2] - 2 * slopes[1:-1] + slopes[2:]) * np.sign(slopes[1:-1])
    shelf = (np.abs(slopes[1:-1]) < bend) & (np.abs(np.diff(values)[1:-1]) > 100 * ROUNDING)
    if shelf.any():
        points = subdivide(points, np.where(np.convolve(shelf, [1, 1, 1]), 64, 1))
        values = curve(points)

    steps = np.diff(values)
    moving = np.flatnonzero(np.abs(steps) > ROUNDING * np.maximum(np.abs(values[1:]), 1))
    signs = np.sign(steps[moving])
    turns = np.flatnonzero(np.diff(signs))
    if not len(turns):
        return np.empty(0)
    best = _zoom(curve, points[moving[turns]], points[moving[turns + 1] + 1], signs[turns])
    return np.unique(best)


def _zoom(curve: Curve, left: Array, right: Array, signs: Array) -> Array:
    """Close in on many peaks (sign 1) and dips (sign -1) at once. Corners and jumps are fine."""
    rows = np.arange(len(left))
    for _ in range(5):
        points = np.minimum(left[:, None] + (right - left)[:, None] * ZOOM, right[:, None])
        best = (signs[:, None] * curve(points)).argmax(axis=1)
        left = points[rows, np.maximum(best - 1, 0)]
        right = points[rows, np.minimum(best + 1, len(ZOOM) - 1)]
    return points[rows, best]


def stable_from_both_sides(drift: Curve, points: Array) -> NDArray[np.bool_]:
    """Which of the sorted points attract from every side. `drift` has no zero between them."""
    rises = drift((points[:-1] + points[1:]) / 2) > 0
    return np.append(True, rises) & np.append(~rises, True)


def zeros(curve: Curve, points: Array) -> tuple[list[float], bool]:
    """Every zero strictly between the first and last of `points`, for a curve of size about 1.

    Returns
    -------
    zeros : list of float
        Where the curve crosses zero, touches it, or joins or leaves a stretch along it.
    flat : bool
        Whether there is such a stretch.
    """
    # Two zeros can hide between neighbouring points, but only on either side of a turning point.
    points = np.union1d(points, turning_points(curve, points))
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
