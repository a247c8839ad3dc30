"""Explorers for lesson 02."""

from matplotlib.axes import Axes

from inspectlab import figures
from inspectlab.explore.controls import detection_slider, fine_slider, slider
from inspectlab.explore.explorer import Explorer
from inspectlab.explore.words import failures
from inspectlab.figures.games import table_arrows, table_grid, table_numbers
from inspectlab.models.game import InspectionGame


def best_responses() -> Explorer:
    """Vary Table 2, and watch the two best responses cross."""

    def draw(left: Axes, right: Axes, **parameters: float) -> str:
        game = InspectionGame(**parameters)
        table_numbers(left, *game.payoffs())
        table_arrows(left, *game.payoffs())
        figures.best_responses(right, game)
        point = game.equilibrium()
        opening = "In equilibrium" if point.unique else "A tie, with many equilibria. In one,"
        return (
            f"{opening} the passenger dodges with chance p = {point.p:.3f} and the inspector "
            f"inspects with chance q = {point.q:.3f}.{failures(game.assumptions())}"
        )

    controls = {
        "fine": fine_slider(),
        "gain": slider("gain l", 1, 0.25, 3, 0.05),
        "detection": detection_slider(),
        "inspection_cost": slider("inspection cost c", 0.6, 0.1, 3, 0.05),
    }
    alt = (
        "Left: the payoff table, with arrows for who gains by switching. Right: the two players' "
        "best responses, stepped lines that meet at the equilibrium."
    )
    return Explorer(draw, controls, alt=alt, scenery=lambda left, _: table_grid(left))
