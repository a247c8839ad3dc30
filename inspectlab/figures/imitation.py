"""Pictures of a society: the inspector's choice, and how crime moves."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from inspectlab.figures import style
from inspectlab.figures.style import CRIME, ENFORCEMENT, GREY, SHARES, frame, guide, label, mark
from inspectlab.models.society import FixedPoint, Society


def marginal_cost(ax: Axes, society: Society, p: float, top: float) -> None:
    """Draw both sides of (3.13) up to `top`: the inspector stops where they meet."""
    frame(ax, style.ENFORCEMENT_LEVEL, "fares per unit of $q$", ylim=(-0.1 * top, top))
    slope, benefit = society.enforcement_cost.slope, society.size * society.stake * p
    q = society.best_response(p)
    ax.plot(SHARES, slope(SHARES), color=ENFORCEMENT, lw=2.2)
    ax.plot([0, 1], [benefit, benefit], color=GREY, lw=2.2)
    # Each label goes at the end, and on the side, where the other line is not.
    x, side = (1, "above left") if q < 0.7 else (0, "below right")
    label(ax, x, slope(x), "marginal cost F′(q)", ENFORCEMENT, side)
    x, side = (1, "below left") if q < 0.45 else (0, "above right")
    label(ax, x, benefit, "marginal benefit NKp", GREY, side)
    mark(ax, q, benefit)


def response_curve(ax: Axes, society: Society, p: float | None = None) -> None:
    """Draw the best response (3.11), and mark it at the crime rate `p`."""
    frame(ax, style.CRIME_RATE, r"best response $\hat q(p)$")
    ax.plot(SHARES, society.best_response(SHARES), color=ENFORCEMENT, lw=2.2)
    if p is not None:
        guide(ax, x=p)
        mark(ax, p, society.best_response(p))


def isolated_points(society: Society) -> list[FixedPoint]:
    """The fixed points to mark: none at a tie where a whole interval stays put."""
    society.enforcement_cost.require_strictly_convex()
    try:
        return society.fixed_points()
    except ValueError:
        return []


def phase_line(ax: Axes, society: Society) -> None:
    """Draw dp/dt of (3.16) against an upright p, to stand beside `time_paths`."""
    velocity = society.velocity(SHARES)
    limit = 1.1 * style.round_limit(max(np.abs(velocity).max(), 0.01))
    frame(ax, r"change per week $\dot p$", style.CRIME_RATE, xlim=(-limit, limit))
    guide(ax, x=0, colour=GREY)
    ax.plot(velocity, SHARES, color=CRIME, lw=2.2)
    points = isolated_points(society)
    for low, high in pairwise(points):
        if high.p - low.p > 0.1:
            middle = (low.p + high.p) / 2
            ax.plot(0, middle, "^" if society.velocity(middle) > 0 else "v", color=GREY, ms=8)
    for point in points:
        mark(ax, 0, point.p, stable=point.stable)


def fixed_levels(ax: Axes, points: Iterable[FixedPoint], horizon: float) -> None:
    """Draw each fixed point as a level line in time: solid if stable, dashed if not."""
    for point in points:
        ax.plot([0, horizon], [point.p] * 2, "-" if point.stable else "--", color=GREY, lw=1.2)


def time_paths(ax: Axes, society: Society, p0: ArrayLike, horizon: float) -> None:
    """Draw solutions of (3.9) from each start in `p0`, and the fixed points."""
    frame(ax, style.TIME, style.CRIME_RATE, xlim=(0, horizon))
    fixed_levels(ax, isolated_points(society), horizon)
    path = society.trajectory(p0, np.linspace(0, horizon, 200))
    ax.plot(path.t, path.p.T, color=CRIME, lw=2.2)
