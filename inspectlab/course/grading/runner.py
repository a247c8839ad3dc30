"""Run a submission's cells in a process and a scratch folder of its own, within limits."""

import os
import subprocess
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from queue import Empty
from typing import Any, Self

from jupyter_client.manager import KernelManager
from nbformat import NotebookNode
from nbformat.v4 import output_from_msg

from inspectlab.course.kernel import this_python

TIMED_OUT, KERNEL_DIED, OUT_OF_MEMORY = "timed out", "kernel died", "out of memory"
CELL_LIMITS_PER_SUBMISSION = 10
SECONDS_TO_OBEY = 2
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
PREPARE = """
def _prepare():
    get_ipython().ask_exit = lambda: None  # a stray exit() must not end the run
    try:
        import resource
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000_000,) * 2)
        resource.setrlimit(resource.RLIMIT_DATA, ({memory},) * 2)
    except (ImportError, OSError, ValueError):
        pass  # this system has no such limits
    import inspectlab.course.homework  # slow to load, so keep it off the student's clock
_prepare()
"""


@dataclass(frozen=True)
class Limits:
    """The `seconds` that one cell may run, and the `megabytes` that one submission may hold."""

    seconds: float = 30
    megabytes: int = 2000


@dataclass(frozen=True)
class Outcome:
    """A cell's result or error, and the limit that it hit, if any. What it prints is dropped."""

    outputs: list[NotebookNode] = field(default_factory=list)
    trouble: str = ""

    @property
    def error(self) -> str:
        """What went wrong, in a line or two, or ""."""
        errors = [f"{x.ename}: {x.evalue}"[:600] for x in self.outputs if x.output_type == "error"]
        return self.trouble or "".join(errors[:1])


class Runner:
    """A kernel that outlives bad cells: if it must be replaced, the good cells are run again."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._survived: list[str] = []
        self._client: Any = None
        self._time_left = limits.seconds * CELL_LIMITS_PER_SUBMISSION

    def __enter__(self) -> Self:
        self._scratch = tempfile.TemporaryDirectory(prefix="grade", ignore_cleanup_errors=True)
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()
        self._scratch.cleanup()

    def run(self, code: str) -> Outcome:
        """Run one cell, after the ones before it."""
        if self._time_left <= 0:
            return Outcome(trouble=TIMED_OUT)
        if self._client is None:
            self._start()
            for earlier in self._survived:
                self._timed(earlier)
        outcome = self._timed(code)
        # A cell that fails late may still have defined an answer, so errors are replayed too.
        if self._client and outcome.trouble != TIMED_OUT:
            self._survived.append(code)
        return outcome

    def _timed(self, code: str) -> Outcome:
        if self._client is None:  # it died again on a replayed cell
            return Outcome(trouble=KERNEL_DIED)
        began = time.monotonic()
        outcome = self._execute(code, min(self.limits.seconds, self._time_left))
        self._time_left -= time.monotonic() - began
        return outcome

    def _execute(self, code: str, seconds: float) -> Outcome:
        request = self._client.execute(code, allow_stdin=False, stop_on_error=False)
        outputs: list[NotebookNode] = []
        if self._wait(request, seconds, outputs):
            starved = any(x.get("ename", "").endswith("MemoryError") for x in outputs)
            return Outcome(outputs, OUT_OF_MEMORY if starved else "")
        if not self._manager.is_alive():
            self._stop()
            return Outcome(trouble=KERNEL_DIED)
        self._manager.interrupt_kernel()
        if not self._wait(request, SECONDS_TO_OBEY, outputs):
            self._stop()
        return Outcome(trouble=TIMED_OUT)

    def _wait(self, request: str, seconds: float, outputs: list[NotebookNode]) -> bool:
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            try:
                message = self._client.get_iopub_msg(timeout=0.2)
            except Empty:
                if not self._manager.is_alive():
                    break
                continue
            if message["parent_header"].get("msg_id") != request:
                continue
            if message["msg_type"] in ("error", "execute_result") and len(outputs) < 5:
                outputs.append(output_from_msg(message))
            elif message["content"].get("execution_state") == "idle":
                return True
        return False

    def _start(self) -> None:
        scratch = Path(self._scratch.name)
        (scratch / "work").mkdir(exist_ok=True)
        options = {"connection_file": str(scratch / "kernel.json"), **this_python()}
        if (
            os.name != "nt"
        ):  # files in the scratch folder: no ports for parallel kernels to race for
            options |= {"transport": "ipc", "ip": str(scratch / "k")}
        self._manager = KernelManager(**options)
        self._manager.start_kernel(
            cwd=str(scratch / "work"),
            env={**os.environ, **ONE_THREAD, "IPYTHONDIR": str(scratch / "ipython")},
            extra_arguments=["--HistoryManager.enabled=False"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self._client = self._manager.client()
        self._client.start_channels(hb=False)
        self._client.wait_for_ready(timeout=120)
        prepared = self._execute(PREPARE.format(memory=self.limits.megabytes * 1_000_000), 120)
        if prepared.error:
            raise RuntimeError(f"the kernel could not start within the limits: {prepared.error}")

    def _stop(self) -> None:
        if self._client is not None:
            self._client.stop_channels()
            with suppress(RuntimeError):
                self._manager.shutdown_kernel(now=True)
            self._client = None
