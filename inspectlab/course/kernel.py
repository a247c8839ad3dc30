"""Start kernels on the Python that is running now, and know how many fit."""

import os
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager


def this_python() -> dict[str, Any]:
    """Options for a kernel manager, so that it ignores kernels installed for other environments."""
    return {"kernel_name": "python3", "kernel_spec_manager": KernelSpecManager(kernel_dirs=[])}


def usable_cores() -> int:
    """How many cores this process may use, which on a shared machine is not all of them."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
