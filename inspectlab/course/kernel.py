"""Start a kernel on the Python that is running now."""

from typing import Any

from jupyter_client.kernelspec import KernelSpecManager


def this_python() -> dict[str, Any]:
    """Options for a kernel manager, so that it ignores kernels installed for other environments."""
    return {"kernel_name": "python3", "kernel_spec_manager": KernelSpecManager(kernel_dirs=[])}
