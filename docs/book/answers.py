"""A box for an exercise whose answer is a few numbers. Its verdicts are the self-check's own."""

import ast
import json
from html import escape
from typing import Any

import numpy as np

from inspectlab.course import slips
from inspectlab.course.selfcheck import CLOSE, NOT_YET, Exercise, Verdict

MOST_NUMBERS = 4


def numbers_in(answer: Any) -> list[float] | None:
    """An answer as a few numbers, or None if it is anything else."""
    parts = list(answer) if isinstance(answer, list | tuple | np.ndarray) else [answer]
    if not 0 < len(parts) <= MOST_NUMBERS or any(
        isinstance(x, str | bool | np.bool_) for x in parts
    ):
        return None
    try:
        return [float(part) for part in parts]
    except (TypeError, ValueError):
        return None


def _labels(source: str, count: int) -> list[str]:
    """The names that the exercise's cell gives to the parts of its answer."""
    call: Any = ast.parse(source).body[-1]
    given = call.value.args[1]
    names = [ast.unparse(each) for each in getattr(given, "elts", [given])]
    return names if len(names) == count else [f"{names[0]}, number {n + 1}" for n in range(count)]


def answer_box(name: str, exercise: Exercise, source: str) -> str | None:
    """The HTML of the box, or None if this exercise needs a notebook."""
    right = numbers_in(exercise.right)
    if right is None or exercise.measure or exercise.inputs:
        return None
    known = [exercise.right, *(mistake for mistake, _ in exercise.mistakes)]
    remarks = {
        "percentage": slips.PERCENTAGE,
        "comma": slips.COMMA,
        "blank": slips.HALF_FILLED.replace("every ...", "every box"),
        "text": "That is not a number. Give one, or a calculation such as 5/12 or sqrt(2) * ln(3).",
        "close": exercise.nudge if isinstance(exercise.right, int) else CLOSE,
        "other": exercise.nudge,
    }
    rules = {
        "tolerance": exercise.tolerance,
        "known": [
            [x, exercise.judge(each)._repr_html_()] for each in known if (x := numbers_in(each))
        ],
        **{kind: Verdict(NOT_YET, remark)._repr_html_() for kind, remark in remarks.items()},
    }
    fields = "".join(
        f'<label><code>{escape(label)}</code> = <input size="9" spellcheck="false"></label>'
        for label in _labels(source, len(right))
    )
    return (
        f'<form class="answer" hidden autocomplete="off" aria-label="Exercise {name}" '
        f'data-rules="{escape(json.dumps(rules))}">{fields}<button>Check</button>'
        '<div role="status"></div></form>'
    )
