"""Explorers for lesson 03."""

from matplotlib.axes import Axes

from inspectlab import figures
from inspectlab.explore.controls import detection_slider, fine_slider, slider, start_slider
from inspectlab.explore.explorer import Explorer
from inspectlab.explore.words import failures
from inspectlab.figures.imitation import isolated_points
from inspectlab.models.cost import Cost
from inspectlab.models.example import CITY

WEEKS = 60


def inspectors_choice() -> Explorer:
    """Shape the cost F(q) = aq + αq², and see the best response (3.11) that it gives."""

    def draw(left: Axes, right: Axes, p: float, linear: float, alpha: float) -> str:
        city = CITY.replace(cost=Cost.polynomial(linear, alpha))
        figures.marginal_cost(left, city, p, top=480)
        figures.response_curve(right, city, p)
        q = city.best_response(p)
        reason = {
            0: "no inspection is worth more than it costs",
            1: "even the last inspection pays for itself",
        }.get(q, "one more inspection would cost just what it brings in")
        return (
            f"With {p:.0%} dodging, the inspector chooses q = {q:.3f}: {reason}."
            f"{failures(city.assumptions())}"
        )

    controls = {
        "p": slider("crime rate p", 0.5, 0, 1, 0.01),
        "linear": slider("starting cost a", 0, 0, 100, 5),
        "alpha": slider("rising cost α", 100, 5, 160, 5),
    }
    alt = (
        "Left: the rising marginal cost of enforcement meets its level marginal benefit. "
        "Right: the best response rises with the crime rate, and stays between 0 and 1."
    )
    return Explorer(draw, controls, alt=alt)


def crime_over_time() -> Explorer:
    """See the phase line of Theorem 3.1 beside the path that crime takes."""

    def draw(left: Axes, right: Axes, p0: float, alpha: float, **parameters: float) -> str:
        city = CITY.replace(cost=Cost.quadratic(alpha), **parameters)
        figures.phase_line(left, city)
        figures.time_paths(right, city, p0, WEEKS)
        ends = [
            f"The stable point is p = {point.p:.3f}, q = {point.q:.3f}."
            for point in isolated_points(city)
            if point.stable
        ] or ["Certain inspection only just cancels the gain, so every high crime rate stays put."]
        return (
            f"From {p0:.0%}, crime is at {city.trajectory(p0, WEEKS).p:.1%} after {WEEKS} weeks. "
            f"{ends[0]}{failures(city.assumptions())}"
        )

    controls = {
        "p0": start_slider(0.9),
        "fine": fine_slider(),
        "detection": detection_slider(),
        "alpha": slider("rising cost α", 100, 10, 400, 5),
        "update_rate": slider("update rate ω", 0.5, 0.05, 1, 0.05),
    }
    alt = (
        "Left: the phase line, where crime rises below the stable point and falls above it. "
        "Right: the crime rate over time, settling at that point."
    )
    return Explorer(draw, controls, alt=alt, ratios=[2, 3])
