import ast
import importlib
import re

import pytest
from support import LESSONS, read

from inspectlab.course import check

each_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)


def exercises_of(lesson):
    module = importlib.import_module(f"inspectlab.course.exercises.lesson{lesson.name[:2]}")
    return {f"{int(lesson.name[:2])}{letter}": each for letter, each in module.EXERCISES.items()}


def run(code, namespace):
    """Run a cell, and return the value of its last line."""
    tree = ast.parse(code)
    last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, "<cell>", "exec"), namespace)
    return last and eval(compile(ast.Expression(last.value), "<cell>", "eval"), namespace)


@each_lesson
def test_each_exercise_starts_blank_and_its_solution_is_right(lesson):
    namespace, blank, solved = {}, [], []
    for cell in read(lesson).cells:
        if cell.cell_type == "code":
            value = run(cell.source, namespace)
            if names := re.findall(r'check\("(\w+)"', cell.source):
                assert value.status == "not answered yet", names
                blank += names
        elif "<summary>Solution</summary>" in cell.source:
            assert "<summary>Hint</summary>" in cell.source
            code = re.search(r"```python\n(.*?)```", cell.source, re.DOTALL)[1]
            assert run(code, dict(namespace)).status == "right", code
            solved += re.findall(r'check\("(\w+)"', code)
    assert blank == solved == list(exercises_of(lesson))
    assert len(solved) >= 3


@each_lesson
def test_each_typical_mistake_gets_its_own_nudge(lesson):
    for name, exercise in exercises_of(lesson).items():
        assert exercise.mistakes
        for mistake, nudge in exercise.mistakes:
            verdict = check(name, mistake)
            assert (verdict.status, verdict.remark) == ("not yet", nudge), name
