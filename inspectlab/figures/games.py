"""Pictures of two-by-two games."""

from itertools import product

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from inspectlab.figures.style import CRIME, ENFORCEMENT, INK, PALE, arrow, frame, guide, label, mark
from inspectlab.models.game import InspectionGame
from inspectlab.models.inputs import Array, compare

ROWS = ("dodge", "pay")
COLUMNS = ("inspect", "stay away")


def signed(number: float) -> str:
    """Write a payoff to two decimals at most, with a true minus sign."""
    return f"{round(number, 2) + 0.0:g}".replace("-", "−")


def payoff_table(
    ax: Axes, individual: Array, inspector: Array, chosen: tuple[int, int] | None = None
) -> None:
    """Draw a game such as Table 1 or 2, with an arrow wherever a player gains by switching.

    If a (row, column) is `chosen`, it is shaded, and only the arrows out of it are drawn.
    """
    frame(ax, "", "", (-1.05, 1.55), (1.55, -0.85))
    ax.set_axis_off()
    for i in range(2):
        label(ax, -0.5, i, ROWS[i], CRIME, "left")
        label(ax, i, -0.5, COLUMNS[i], ENFORCEMENT)
    for i, j in product(range(2), repeat=2):
        face = "#FFF3D0" if chosen == (i, j) else "white"
        ax.add_patch(Rectangle((j - 0.5, i - 0.5), 1, 1, fc=face, ec=PALE))
        ax.text(
            j - 0.03, i, signed(individual[i, j]) + ",", c=CRIME, ha="right", va="center", size=11
        )
        ax.text(j + 0.03, i, signed(inspector[i, j]), c=ENFORCEMENT, va="center", size=11)
        if chosen in (None, (i, j)):
            if individual[1 - i, j] > individual[i, j] + 1e-12:
                arrow(ax, (j, 0.25 + i / 2), (j, 0.75 - i / 2), CRIME)
            if inspector[i, 1 - j] > inspector[i, j] + 1e-12:
                arrow(ax, (0.4 + 0.2 * j, i), (0.6 - 0.2 * j, i), ENFORCEMENT)


def option_bars(ax: Axes, names: tuple[str, str], payoffs: Array, colour: str, who: str) -> None:
    """Compare what a player's two options pay on average. The better bar is the darker."""
    frame(ax, f"{who}'s options", "average payoff", (-0.6, 1.6), (-2.6, 2.6))
    if list(ax.get_xticks()) != [0, 1]:
        ax.set_xticks([0, 1], names)
    guide(ax, y=0, colour=INK)
    for x, payoff in enumerate(payoffs):
        best = payoff > max(payoffs) - 1e-9
        ax.add_patch(Rectangle((x - 0.3, 0), 0.6, payoff, fc=colour, alpha=1 if best else 0.35))
        label(ax, x, payoff, signed(payoff), INK, "above" if payoff > -1e-9 else "below")


def best_responses(ax: Axes, game: InspectionGame) -> None:
    """Draw both players' best responses. They meet at the equilibrium of Theorem 2.1."""
    frame(ax, "chance of dodging $p$", "chance of inspection $q$", (-0.06, 1.06), (-0.14, 1.14))
    p_switch, q_switch = game.inspection_cost / game.stake, game.gain / game.stake
    if compare(q_switch, 1) <= 0:
        ax.plot([1, 1, 0, 0], [0, q_switch, q_switch, 1], color=CRIME, lw=4)
        label(ax, -0.05, 1.02, "passenger", CRIME, "above right")
    else:
        ax.plot([1, 1], [0, 1], color=CRIME, lw=4)
        label(ax, 1, 0.5, "passenger", CRIME, "left")
    if compare(p_switch, 1) <= 0:
        ax.plot([0, p_switch, p_switch, 1], [0, 0, 1, 1], color=ENFORCEMENT, lw=2)
    else:
        ax.plot([0, 1], [0, 0], color=ENFORCEMENT, lw=2)
    label(ax, 0, 0, "inspector", ENFORCEMENT, "below right")
    equilibrium = game.equilibrium()
    mark(ax, equilibrium.p, equilibrium.q)
