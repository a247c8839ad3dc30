import doctest
import re

import pytest
from support import LESSONS, ROOT

PAGES = [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)


@each_page
def test_every_python_example_runs(page):
    text = page.read_text(encoding="utf-8")
    assert text.count("```python\n") == text.count("```python\n>>> ")
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0


@each_page
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target


def test_the_readme_lists_every_lesson_in_order():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert re.findall(r"\| \[.*\]\(notebooks/(.*?)\)", readme) == [each.name for each in LESSONS]
