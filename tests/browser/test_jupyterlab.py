import subprocess
import sys

import pytest
from browsing import (
    cell_with,
    jupyterlab,
    open_notebook,
    private_jupyter,
    run_all,
    stop_kernels,
    wait_for_kernel,
)
from ipywidgets import RadioButtons
from playwright.sync_api import expect
from support import LESSONS, ROOT, explorer_names, make_explorer, pictures_in

PICTURES = ".jp-OutputArea img[src^='data:image/png'][alt]"


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def lab(browser, home):
    with jupyterlab(home) as address:
        yield address


def assert_no_errors(page):
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
    expect(page.locator("[data-mime-type='application/vnd.jupyter.error']")).to_have_count(0)
    expect(page.get_by_text("Error displaying widget")).to_have_count(0)
    expect(page.get_by_text("Loading widget")).to_have_count(0)
    expect(page.locator("mjx-merror")).to_have_count(0)


def move_quickly(cell, twin):
    """Make 51 moves of the first control, ending one step up. Set the twin to the same."""
    name, control = next(iter(twin.controls.items()))
    if isinstance(control, RadioButtons):
        for move in range(1, 52):
            cell.get_by_role("radio").nth(move % 2).dispatch_event("click")
    else:
        cell.locator(".noUi-handle").first.focus()
        for key in ["ArrowLeft", "ArrowRight"] * 25 + ["ArrowRight"]:
            cell.page.keyboard.press(key)
    if hasattr(control, "index"):
        control.index += 1
    else:
        twin.set(**{name: round(control.value + control.step, 10)})


def test_the_command_opens_on_lesson_01(page, lab):
    url, token = lab
    page.goto(f"{url}?token={token}")
    expect(page.get_by_role("heading", name="1. Why inspect?")).to_be_visible()


def test_binders_workspace_opens_on_lesson_01(page, browser, tmp_path):
    lab = [sys.executable, "-m", "jupyterlab"]
    workspace = str(ROOT / "binder/workspace.json")
    subprocess.run(
        [*lab, "workspaces", "import", workspace], env=private_jupyter(tmp_path), check=True
    )
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "notebooks" / LESSONS[0].name).write_bytes(LESSONS[0].read_bytes())
    with jupyterlab(tmp_path, [*lab, str(tmp_path)]) as (url, token):
        page.goto(f"{url}lab?token={token}")
        expect(page.get_by_role("heading", name="1. Why inspect?")).to_be_visible()
        wait_for_kernel(page)


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_reads_unrun_and_then_comes_to_life(page, lab, lesson):
    pictures = len(pictures_in(lesson))
    open_notebook(page, *lab, lesson.name)
    expect(page.locator(PICTURES)).to_have_count(pictures)
    assert page.locator(PICTURES).evaluate_all("all => all.every(img => img.naturalWidth > 0)")
    assert_no_errors(page)

    run_all(page)
    assert explorer_names(lesson)
    for name in explorer_names(lesson):
        cell, twin = cell_with(page, f"explore.{name}()"), make_explorer(name)
        sentence = cell.get_by_role("status")
        expect(sentence).to_have_text(twin.sentence)
        labels = cell.locator(".widget-label")
        assert labels.evaluate_all("all => all.every(each => each.scrollWidth <= each.clientWidth)")

        cell.get_by_role("button", name="Reset").click()
        twin.reset()
        move_quickly(cell, twin)
        expect(sentence).to_have_text(twin.sentence)
        expect(cell.locator("img")).to_have_count(1)
        if twin.forget is None:  # a trail depends on which of the quick moves were merged
            expect(cell.locator("img")).to_have_attribute("src", twin.view.value.split('"')[1])
    expect(page.locator(PICTURES)).to_have_count(pictures)
    assert_no_errors(page)
    stop_kernels(page)
