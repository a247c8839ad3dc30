"""Make submissions as students would."""

import copy
import csv

import nbformat
from support import ROOT, read


def solved(name, student, source=None, release=None):
    """The released notebook, with an id and the model answers filled in."""
    source = read(source or ROOT / f"assignments/source/{name}/{name}.ipynb")
    notebook = copy.deepcopy(release or read(ROOT / f"assignments/release/{name}/{name}.ipynb"))
    for cell, model in zip(notebook.cells, source.cells, strict=True):
        if cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = model.source
        cell.source = cell.source.replace('STUDENT_ID = ""', f"STUDENT_ID = {student!r}")
    return notebook


def cell(notebook, cell_id):
    return next(each for each in notebook.cells if each.get("id") == cell_id)


def insert_after(notebook, cell_id, *cells):
    place = notebook.cells.index(cell(notebook, cell_id)) + 1
    notebook.cells[place:place] = cells


def as_bytes(notebook, encoding="utf-8"):
    return nbformat.v4.writes(notebook).encode(encoding, "replace")


def sheet(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
