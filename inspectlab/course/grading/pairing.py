"""Recognise text and rows again, after a spreadsheet or a new download has changed them."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from inspectlab.course.grading.sheets import as_text, unguarded

T = TypeVar("T")
CODE_PAGES = "cp1252 cp1250 cp1251 cp1253 cp1254 cp1255 cp1256 cp932 gbk cp949 big5 mac_roman"


def plain(text: Any) -> str:
    """Text as it stands in a sheet, without its guard or any difference in spacing."""
    return " ".join(unguarded(as_text(str(text))).split())


def saved_in(code_page: str) -> Callable[[Any], str]:
    """What a text comes to, if it is saved in a code page and we read that as the western one."""

    def tidy(text: Any) -> str:
        if not getattr(text, "lossy", False):
            text = str(text).encode(code_page, "replace").decode("cp1252", "replace")
        return plain(text)

    return tidy


WAYS_TO_SAVE = [plain, *map(saved_in, CODE_PAGES.split())]


def skeleton(text: Any) -> str:
    """What is left of text in any code page, and if it is taken for a number."""
    return re.sub("[^A-Za-z0-9]", "", plain(text)).lstrip("0")


def same_cell(cell: str, text: str) -> bool:
    """Whether a `cell` is what a spreadsheet makes of this `text`, with nobody editing it."""
    saved, meant = plain(cell), plain(text)
    lossy = getattr(cell, "lossy", False)
    ways = WAYS_TO_SAVE if lossy else [plain]
    if _same_number(saved, meant) or any(saved == way(text) for way in ways):
        return True

    def stands_for(a: str, b: str) -> bool:
        nearest = lossy and "\u0100" <= b < "\u0250"  # Windows saves Ł as L
        return a == b or (not b.isascii() and (a in "?\ufffd" or nearest))

    return len(saved) == len(meant) and all(map(stands_for, saved, meant))


def _same_number(saved: str, meant: str) -> bool:
    """Whether an id of digits has lost its leading zeros, or been rounded as in 1.23E+11."""
    if not (meant.isascii() and meant.isdigit()):
        return False
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", saved, re.IGNORECASE):
        return math.isclose(float(saved.replace(",", ".")), float(meant), rel_tol=0.05)
    return re.sub(r"[.,]0+$", "", saved) == (meant.lstrip("0") or "0")


def pair_up(
    old: Sequence[T],
    new: Sequence[T],
    keys: Sequence[Callable[[T], Sequence[Any]]],
    found: Mapping[int, int] | None = None,
) -> dict[int, int]:
    """For each new item, the old one that it continues, besides the pairs already `found`.

    The `keys` are tried in turn, so give the surest first. One that has a blank part, or that
    two items on a side share, pairs nothing.
    """
    pairs = dict(found or {})
    for key in keys:
        sides: dict[tuple[Any, ...], tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side, items, used in ((0, old, set(pairs.values())), (1, new, set(pairs))):
            for index, item in enumerate(items):
                if index not in used and all(parts := tuple(key(item))):
                    sides[parts][side].append(index)
        pairs |= {i[0]: j[0] for j, i in sides.values() if len(i) == len(j) == 1}
    return pairs


def by(tidy: Callable[[Any], str], *columns: str) -> Callable[[Any], list[str]]:
    """A key for `pair_up` that compares some columns of a row."""
    return lambda row: [tidy(row.get(name, "")) for name in columns]
