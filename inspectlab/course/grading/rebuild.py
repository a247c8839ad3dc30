"""Put a student's own cells into the released notebook, so that other damage costs nothing."""

from collections import defaultdict
from dataclasses import dataclass

from nbgrader.utils import is_solution

from inspectlab.course.grading.assignment import Assignment, grade_id, is_test, is_written
from inspectlab.course.grading.collect import UngradableError
from inspectlab.course.grading.parse import Cell, find_id, read_cells


@dataclass(frozen=True)
class Step:
    """Some code to run. If it is a `test`, that is its index among the assignment's cells."""

    code: str
    shown: bool = False  # part of an answer, and so on the feedback page
    test: int | None = None


@dataclass(frozen=True)
class Rebuilt:
    """A submission made ready to run, with its `written` answers by question."""

    student_id: str
    steps: list[Step]
    written: dict[str, str]


def rebuild(assignment: Assignment, content: bytes) -> Rebuilt:
    """Rebuild a submitted file, or raise an UngradableError that says why not."""
    cells, released, id_cell = read_cells(content), assignment.released.cells, assignment.id_cell
    own = _place(assignment, cells)
    student_id = find_id(x.source for x in [*own[id_cell], *cells] if x.kind == "code")

    steps, written = [Step(x.source) for x in own[-1] if x.kind == "code"], {}
    for index, cell in enumerate(released):
        if cell.cell_type == "code" and not is_solution(cell) and index != id_cell:
            steps.append(Step(cell.source, test=index if is_test(cell) else None))
        steps += [Step(x.source, shown=index != id_cell) for x in own[index] if x.kind == "code"]
        if index == id_cell:
            steps.append(Step(f"STUDENT_ID = {student_id!r}"))
        if is_written(cell):
            # An answer that lost its ids sits after the question, which is the cell before.
            before = own[index - 1] if index and not is_written(released[index - 1]) else []
            written[grade_id(cell)] = "\n\n".join(x.source for x in before + own[index]).strip()
    return Rebuilt(student_id, steps, written)


def _place(assignment: Assignment, cells: list[Cell]) -> dict[int, list[Cell]]:
    """The student's own cells, under the index of the released cell that they fill or follow."""
    released = assignment.released.cells
    by_grade_id = {grade_id(cell): i for i, cell in enumerate(released) if grade_id(cell)}
    by_cell_id = {cell.id: i for i, cell in enumerate(released) if "id" in cell}
    texts = [cell.source.strip() for cell in released]
    editable = {i for i, cell in enumerate(released) if is_solution(cell)} | {assignment.id_cell}
    # Every assignment has the same "YOUR ANSWER HERE", so a blank answer identifies nothing.
    by_text = {
        text: i
        for i, text in enumerate(texts)
        if texts.count(text) == 1 and not is_solution(released[i])
    }
    intact = {by_cell_id[cell.cell_id] for cell in cells if cell.cell_id in by_cell_id}

    own: dict[int, list[Cell]] = defaultdict(list)
    found: set[int] = set()
    place = -1
    for cell in cells:
        text = cell.source.strip()
        index = by_grade_id.get(cell.grade_id, by_cell_id.get(cell.cell_id, by_text.get(text)))
        # A pasted copy keeps the grade id, and gets a new cell id. It stays where it was put.
        copied = index in found or (index in intact and by_cell_id.get(cell.cell_id) != index)
        if index is not None and not copied:
            place = index
            found.add(index)
        if (index is None or index in editable) and text not in texts:
            own[place].append(cell)
    if not any(grade_id(released[i]) and (i in editable or is_test(released[i])) for i in found):
        raise UngradableError("another assignment")
    return own
