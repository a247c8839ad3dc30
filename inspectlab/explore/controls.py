"""Labelled controls for explorers."""

import math
from collections.abc import Mapping
from typing import Any

import ipywidgets as widgets

from inspectlab.models.inputs import ANY, POSITIVE


def _look() -> dict[str, Any]:
    return {"style": {"description_width": "165px"}, "layout": widgets.Layout(width="414px")}


def slider(words: str, value: float, low: float, high: float, step: float) -> widgets.FloatSlider:
    """A slider that starts at `value`. Its label `words` should give a name and a symbol."""
    smallest_digit = -math.floor(math.log10(POSITIVE.number("step", step)))
    decimals = max(min(len(f"{step:g}".partition(".")[2]), 3), smallest_digit)
    control = widgets.FloatSlider(
        value,
        min=low,
        max=high,
        step=step,
        description=words,
        readout_format=f".{decimals}f",
        **_look(),
    )
    check_value("value", control, value)
    return control


def steps(words: str, value: Any, options: Any) -> widgets.SelectionSlider:
    """A slider over listed values, or over a mapping from labels to values."""
    listed = list(options.items()) if isinstance(options, Mapping) else list(options)
    return widgets.SelectionSlider(options=listed, value=value, description=words, **_look())


def choice(words: str, options: Mapping[str, Any]) -> widgets.RadioButtons:
    """A choice among named values, starting at the first."""
    return widgets.RadioButtons(options=list(options.items()), description=words, **_look())


def fine_slider(value: float = 2, low: float = 0, high: float = 6) -> widgets.FloatSlider:
    """The fine, which most explorers vary."""
    return slider("fine f", value, low, high, 0.05)


def detection_slider(low: float = 0.2) -> widgets.FloatSlider:
    """The chance of detection, starting at the running example's."""
    return slider("detection λ", 0.8, low, 1, 0.05)


def start_slider(value: float, low: float = 0, high: float = 1) -> widgets.FloatSlider:
    """The crime rate at t = 0."""
    return slider("starting crime rate p₀", value, low, high, 0.01)


def value_of(control: Any) -> Any:
    """A control's setting. For a slider that shows 0.15, a browser sends 0.15000000000000002."""
    return round(control.value, 12) if isinstance(control, widgets.FloatSlider) else control.value


def setting_of(control: Any) -> str:
    """A control's label and setting, in words."""
    value = getattr(control, "label", None) or control.value
    return f"{control.description}: {value:{'g' if isinstance(value, float) else ''}}"


def check_value(name: str, control: Any, value: Any) -> None:
    """Raise an error for a value that a control would otherwise clip without a word."""
    if hasattr(control, "options"):
        allowed = [each[1] if isinstance(each, tuple) else each for each in control.options]
        if value not in allowed:
            raise ValueError(f"{name} must be one of {allowed}, not {value!r}")
    elif hasattr(control, "min"):
        low, high = control.min, control.max
        ends = value if isinstance(control.value, tuple) else [value]  # a range has two
        if not all(low <= ANY.number(name, end) <= high for end in ends):
            raise ValueError(f"{name} must be from {low:g} to {high:g}, not {value!r}")
