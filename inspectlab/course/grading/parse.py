"""Get the cells and the id out of a submitted file, trusting as little of its form as possible."""

import ast
import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from inspectlab.course.grading.assignment import SETS_ID
from inspectlab.course.grading.collect import UngradableError
from inspectlab.course.homework import normal_id


@dataclass(frozen=True)
class Cell:
    """A submitted cell. Either of its two ids may be ""."""

    kind: str
    source: str
    cell_id: str = ""
    grade_id: str = ""


def read_cells(content: bytes) -> list[Cell]:
    """The cells of a notebook in any Unicode encoding. Outputs and most metadata are ignored."""
    text = content.decode(json.detect_encoding(content), errors="replace")
    try:
        notebook = json.loads(text, strict=False)
    except (ValueError, RecursionError):
        start = text.strip()
        if start.startswith("{") and '"cells"' in start:
            raise UngradableError("cut off: the file stops early or is damaged") from None
        raise UngradableError("not a notebook" if start else "not a notebook: empty") from None
    cells = _field(notebook, "cells")
    if not isinstance(cells, list):
        raise UngradableError("not a notebook")
    return [
        Cell(
            kind=str(_field(cell, "cell_type")),
            source=_text(_field(cell, "source")),
            cell_id=str(_field(cell, "id") or _field(cell, "metadata", "id")),
            grade_id=str(_field(cell, "metadata", "nbgrader", "grade_id")),
        )
        for cell in cells
    ]


def _field(node: Any, *keys: str) -> Any:
    for key in keys:
        node = node.get(key, "") if isinstance(node, dict) else ""
    return "" if node is None else node


def _text(source: Any) -> str:
    text = "".join(map(str, source)) if isinstance(source, list) else str(source)
    return text.encode(errors="replace").decode().replace("\r\n", "\n").replace("\0", "")


def find_id(sources: Iterable[str]) -> str:
    """The id from the first code cell that sets one, read without running anything."""
    for source in sources:
        for line in reversed([each for each in source.splitlines() if SETS_ID.match(each)]):
            try:
                statement: Any = ast.parse(line).body[0]
                student = normal_id(ast.literal_eval(statement.value))
            except (SyntaxError, ValueError, TypeError):
                continue
            if "\N{REPLACEMENT CHARACTER}" in student:
                raise UngradableError("no id: it is garbled, because the file is not in UTF-8")
            if student.strip(".…"):
                return student.encode(errors="replace").decode()
    raise UngradableError("no id")
