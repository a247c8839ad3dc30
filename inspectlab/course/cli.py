"""The ``inspectlab`` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from inspectlab.course import material

DEFAULT_FOLDER = "inspectlab-course"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="inspectlab", description="A course on inspection games.")
    commands = parser.add_subparsers(dest="command", required=True)

    lab = commands.add_parser(
        "lab",
        help="copy the course to a folder and open it in JupyterLab",
        usage="inspectlab lab [DIR] [JupyterLab's options]",
        description=f"Copy what DIR lacks (default: ./{DEFAULT_FOLDER}), then open lesson 01.",
    )
    lab.set_defaults(run=_lab)

    copy = commands.add_parser("copy", help="copy the course to a folder, overwriting nothing")
    copy.add_argument("folder", metavar="DIR", type=_path)
    copy.set_defaults(run=lambda options: _copy(options.folder))

    refresh = commands.add_parser("refresh", help="rerun notebooks and store them clean")
    refresh.add_argument("notebooks", nargs="*", type=_path, help="default: every lesson")
    refresh.set_defaults(run=_refresh)
    return parser


def _path(text: str) -> Path:
    return Path(text).expanduser()  # Windows shells leave ~ to the program


def _copy(folder: Path) -> int:
    copied, kept = material.copy_course(folder)
    print(f"Copied {len(copied)} notebooks to {folder.resolve()}")
    for path in kept:
        print(f"Kept your {path.name}. For a fresh one, rename yours and run this again.")
    return 0


def _lab(options: argparse.Namespace) -> int:
    from inspectlab.course.lab import open_lab

    # Only a first word can be the folder: a later one may be the value of a JupyterLab option.
    words = options.extra
    folder = _path(words.pop(0) if words and not words[0].startswith("-") else DEFAULT_FOLDER)
    first = material.lessons()[0]
    if folder.resolve() == material.ROOT:
        return open_lab(folder, f"notebooks/{first.name}", words)
    _copy(folder)
    return open_lab(folder, first.name, words)


def _refresh(options: argparse.Namespace) -> int:
    from inspectlab.course.refresh import refresh

    for path in options.notebooks or material.lessons():
        print(f"Running {path.name}", flush=True)
        refresh(path)
    return 0


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    parser = _parser()
    options, extra = parser.parse_known_args(arguments)
    if extra and options.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    options.extra = extra
    try:
        return int(options.run(options))
    except (OSError, ValueError) as error:
        print(f"inspectlab: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
