"""One look for every picture: its colours, its axis labels and its marks."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Text

# From the Okabe–Ito palette, which readers with any common colour blindness can tell apart.
CRIME = "#D55E00"
ENFORCEMENT = "#0072B2"
NORM = "#00875F"
ACCENT = "#A8508A"
INK = "#222222"
GREY = "#6B6B6B"
PALE = "#D0D0D0"
CYCLE = [CRIME, ENFORCEMENT, NORM, ACCENT, GREY]

CRIME_RATE = "crime rate $p$"
ENFORCEMENT_LEVEL = "enforcement $q$"
TIME = "time $t$ (weeks)"
FINE = "fine $f$"
SHARES = np.linspace(0, 1, 201)
UNIT = (-0.04, 1.04)  # room for a mark on the edge of [0, 1]


def frame(ax: Axes, xlabel: str, ylabel: str, xlim: Any = UNIT, ylim: Any = UNIT) -> None:
    """Label both axes and fix their ranges, to [0, 1] unless told otherwise."""
    ax.set_xlabel(xlabel)
    ax.set_ylabel(ylabel)
    if xlim is not None:
        ax.set_xlim(xlim)
    if ylim is not None:
        ax.set_ylim(ylim)


def round_limit(size: float) -> float:
    """A round number at or above `size`, so an explorer's axis seldom moves."""
    decade = 10.0 ** np.floor(np.log10(size))
    return float(next(step * decade for step in (1, 1.5, 2, 3, 5, 10) if step * decade >= size))


def mark(ax: Axes, x: Any, y: Any, *, stable: bool = True, colour: str = INK) -> None:
    """Mark points: filled if stable, hollow if not."""
    face = colour if stable else "white"
    ax.plot(x, y, "o", ms=8, mew=1.8, color=colour, mfc=face, zorder=5, clip_on=False)


def guide(ax: Axes, *, x: float | None = None, y: float | None = None, colour: str = PALE) -> None:
    """Draw a thin line across the axes, upright at `x` or level at `y`."""
    if x is not None:
        ax.plot([x, x], [0, 1], color=colour, lw=1, zorder=1, transform=ax.get_xaxis_transform())
    if y is not None:
        ax.plot([0, 1], [y, y], color=colour, lw=1, zorder=1, transform=ax.get_yaxis_transform())


def label(ax: Axes, x: float, y: float, text: str, colour: str = INK, side: str = "above") -> Text:
    """Write beside a point, on a `side` such as "above", "left", "below right" or "centre"."""
    right = ("right" in side) - ("left" in side)
    up = ("above" in side) - ("below" in side)
    return ax.annotate(
        text,
        (x, y),
        xytext=(6 * right, 5 * up),
        textcoords="offset points",
        ha=("center", "left", "right")[right],
        va=("center", "bottom", "top")[up],
        color=colour,
        zorder=6,
        annotation_clip=False,
    )


def arrow(ax: Axes, start: Any, end: Any, colour: str = INK, width: float = 1.8) -> None:
    """Draw an arrow between two points."""
    style = {"arrowstyle": "-|>", "color": colour, "lw": width, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops={**style, "mutation_scale": 13}, zorder=4)
