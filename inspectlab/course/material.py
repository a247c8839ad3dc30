"""Find the course's notebooks, and copy them to a working folder."""

import shutil
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the notebooks inside the package; a checkout has them beside it.
ROOT = PACKAGE / "material" if (PACKAGE / "material").is_dir() else PACKAGE.parent


def lessons() -> list[Path]:
    """The lessons, in order."""
    return sorted((ROOT / "notebooks").glob("[0-9][0-9]_*.ipynb"))


def copy_course(folder: Path) -> tuple[list[Path], list[Path]]:
    """Copy whatever notebooks `folder` lacks. No file that is already there is touched.

    Returns
    -------
    copied, kept : list of Path
        The new files, and the existing ones that differ from the course's.
    """
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file: name a folder to copy the course into")
    copied, kept = [], []
    for source, target in [(lesson, folder / lesson.name) for lesson in lessons()]:
        if target.exists() or target.is_symlink():
            if not target.is_file() or target.read_bytes() != source.read_bytes():
                kept.append(target)
            continue
        target.parent.mkdir(parents=True, exist_ok=True)
        # Half a notebook would pass for a student's edit next time, so rename it once whole.
        partial = target.with_name(f".{target.name}.partial")
        shutil.copyfile(source, partial)
        copied.append(partial.rename(target))
    return copied, kept
