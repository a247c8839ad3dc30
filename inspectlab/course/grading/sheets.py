"""CSV files that survive a round trip through a spreadsheet."""

import csv
import io
import json
import locale
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from inspectlab.course.files import write_whole

FORMULA_SIGNS = ("=", "+", "-", "@")
CELL_LIMIT = 30_000  # Excel holds 32,767 characters


def as_text(value: Any) -> str:
    """Write a value so that no spreadsheet takes it for a formula."""
    if value is None or isinstance(value, int | float):
        return "" if value is None else f"{value:.10g}"
    text = str(value)[:CELL_LIMIT]
    # Excel splits at semicolons in some countries, so a formula could also start after one.
    for sign in FORMULA_SIGNS:
        text = text.replace(f";{sign}", f"; {sign}")
    risky = text.lstrip().startswith(FORMULA_SIGNS) or text.startswith(("\t", "\r"))
    return f"'{text}" if risky else text


def write_sheet(path: Path, columns: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> None:
    """Write a sheet. An older one that differs is first copied to the folder ``earlier``."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(as_text, columns))
    writer.writerows([as_text(row.get(name)) for name in columns] for row in rows)
    content = text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents
    if path.exists() and (old := path.read_bytes()) != content:
        copies = (path.parent / "earlier" / f"{path.stem}-{n}.csv" for n in range(1, 10**9))
        write_whole(next(copy for copy in copies if not copy.exists()), old)
    write_whole(path, content)


def read_sheet(path: Path, needed: Sequence[str]) -> list[tuple[int, dict[str, str]]]:
    """Read a sheet as a spreadsheet may have saved it, giving each row with its number."""
    content = path.read_bytes()
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeError:
        # Excel's plain "CSV" is in the code page of the Windows machine that saved it.
        encoding = locale.getencoding() if os.name == "nt" else "cp1252"
        text = content.decode(encoding, errors="replace")
        print(
            f"{path.name} is not UTF-8, so it was read as {encoding}. If accents look wrong, save "
            'it as "CSV UTF-8".',
            file=sys.stderr,
        )
    for delimiter in ",;\t|":
        try:
            table = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))
        except csv.Error:
            continue
        for top, titles in enumerate(table):
            names = [x.strip().lower().replace(" ", "_") for x in titles]
            if set(needed) <= set(names):
                return _rows(path, table, top, names)
    raise ValueError(f"{path} needs a header row with the columns {', '.join(needed)}")


def _rows(
    path: Path, table: list[list[str]], top: int, names: list[str]
) -> list[tuple[int, dict[str, str]]]:
    rows = []
    for number, cells in enumerate(table[top + 1 :], top + 2):
        cells = [cell.strip() for cell in cells] + [""] * (len(names) - len(cells))
        if any(
            cell
            for name, cell in zip([*names, *[""] * len(cells)], cells, strict=False)
            if not name
        ):
            raise ValueError(f"{path}, row {number}: a cell has no column title. Give it one.")
        if any(cells):
            rows.append((number, {name: x for name, x in zip(names, cells, strict=False) if name}))
    return rows


def read_number(path: Path, number: int, row: Mapping[str, str], column: str) -> float | None:
    """A cell's number, with a decimal point or comma, or None if the cell is blank."""
    if not row[column]:
        return None
    try:
        return float(row[column].replace(",", "."))
    except ValueError:
        raise ValueError(f"{path}, row {number}: {column} {row[column]!r} is no number") from None
