"""Game trees: Figures 1 and 5."""

import numpy as np
from matplotlib.axes import Axes

from inspectlab.figures.style import CRIME, ENFORCEMENT, GREY, INK, frame, label

Place = tuple[float, float]
LEAF = 3.0


def _branch(ax: Axes, start: Place, end: Place, text: str, colour: str) -> None:
    corner = (start[0] + 0.14, end[1])
    ax.plot(*zip(start, corner, end, strict=True), color=colour, lw=1.6)
    ax.plot(*start, "o", color=colour, ms=7, zorder=3)
    label(ax, *corner, text, colour, "above right")


def _detection(ax: Axes, inspected: Place) -> None:
    _branch(ax, inspected, (LEAF, 3), r"is caught, $\lambda$", GREY)
    _branch(ax, inspected, (LEAF, 2), r"slips by, $1-\lambda$", GREY)


def _outcomes(ax: Axes, rows: dict[float, tuple[str, str]], inspector: str) -> None:
    top = max(rows) + 0.45
    frame(ax, "", "", (-0.1, LEAF + 1.35), (min(rows) - 0.3, top + 0.6))
    ax.set_axis_off()
    for height, (individual_gets, inspector_gets) in {
        **rows,
        top: ("individual", inspector),
    }.items():
        side = "above" if height == top else "centre"
        label(ax, LEAF + 0.35, height, individual_gets, CRIME, side)
        label(ax, LEAF + 1.0, height, inspector_gets, ENFORCEMENT, side)
    ax.plot([LEAF + 0.08, LEAF + 1.3], [top, top], color=INK, lw=0.8)


def imitation_tree(ax: Axes) -> None:
    """Figure 1: what can happen to one person in one period, and what each side gets from it."""
    root, violating, inspected = (0, 0.9), (1, 1.8), (2, 2.5)
    _branch(ax, root, violating, "violates, $p$", CRIME)
    _branch(ax, root, (LEAF, 0), "complies, $1-p$", CRIME)
    _branch(ax, violating, inspected, "is inspected, $q$", ENFORCEMENT)
    _branch(ax, violating, (LEAF, 1), "is not inspected, $1-q$", ENFORCEMENT)
    _detection(ax, inspected)
    rows = {
        3.0: ("$r-f$", "$+f$"),
        2.0: ("$r+l$", "$-l$"),
        1.0: ("$r+l$", "$-l$"),
        0.0: ("$r$", "$0$"),
    }
    _outcomes(ax, rows, "inspector,\nbefore $F(q)$")


def severity_tree(ax: Axes) -> None:
    """Figure 5: the individual picks a level of crime, and the inspector acts without seeing it."""
    root, chosen, inspected = (0, 1.8), (1, 1.8), (2, 2.5)
    for end in np.linspace(1.3, 2.3, 9):
        ax.plot([0, 1], [1.8, end], color=CRIME, lw=0.6, alpha=0.4)
    ax.plot(*zip(root, chosen, strict=True), "o-", color=CRIME, lw=1.6, ms=7)
    label(ax, 0.45, 2.3, "chooses a level $l$\nfrom $0$ to $l_m$", CRIME)
    _branch(ax, chosen, inspected, "is inspected, $q$", ENFORCEMENT)
    _branch(ax, chosen, (LEAF, 1), "is not inspected, $1-q$", ENFORCEMENT)
    _detection(ax, inspected)
    rows = {
        3.0: (r"$r-\sigma l$", r"$\sigma l-c$"),
        2.0: ("$r+l$", "$-l-c$"),
        1.0: ("$r+l$", "$-l$"),
    }
    _outcomes(ax, rows, "inspector")
