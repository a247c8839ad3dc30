"""Open JupyterLab on the first lesson."""

import os
from collections.abc import Sequence
from pathlib import Path


def open_lab(folder: Path, first: str, arguments: Sequence[str]) -> int:
    """Serve `folder` until the user stops it, starting at the notebook `first` within it."""
    from jupyterlab.labapp import main

    os.chdir(folder)
    chosen = any("default_url" in argument for argument in arguments)
    main([*([] if chosen else [f"--LabApp.default_url=/lab/tree/{first}"]), *arguments])
    return 0
