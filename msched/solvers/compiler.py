"""Filling the kernel cache from a child process.

Compiling holds the GIL for seconds, which would stall every other thread of a server, and takes memory that
only the end of a process gives back.
"""

import contextlib
import gc
import importlib
import os
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import IO, Self

from msched.solvers.kernel_cache import mark_compiled, remove_stale_folders
from msched.solvers.kernel_modules import path_of

_RETIRES_AT_MEGABYTES = 240
"""A child grows with each kernel, while a new one costs two seconds."""
_POLL_SECONDS = 0.1
_LEAN_PROCESS = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}


class CompileFailed(RuntimeError):
    """The child ended before its module was compiled."""


class Compiler:
    """Keeps one child for module after module. The child ends with this process, however that ends."""

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None
        self._replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def compile(self, module: str, niceness: int = 0, gives_up: Callable[[], bool] = lambda: False) -> bool:
        """Returns False if it gave up. Numba saves each kernel as it goes, so a later call goes on from there."""
        child = self._child or self._spawn()
        assert child.stdin is not None
        _lower_priority(child.pid, niceness)
        with contextlib.suppress(OSError):  # A child that has ended shows in the reply.
            child.stdin.write(f"{module}\n".encode())
        while (reply := self._reply()) is None:
            if gives_up():
                self.close()
                return False
        if not reply:
            status = child.wait()
            self.close()
            if status < 0:
                cause = f"its process was ended by signal {-status}. Check that 400 MB of memory are free"
            else:
                cause = "see the error above"
            raise CompileFailed(f"{module} could not be compiled: {cause}.")
        if resident_megabytes(child.pid) > _RETIRES_AT_MEGABYTES:
            self.close()
        return True

    def close(self) -> None:
        child, self._child = self._child, None
        if child and child.stdin:
            child.kill()
            child.wait()
            child.stdin.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _spawn(self) -> subprocess.Popen[bytes]:
        path = os.pathsep.join([str(Path(__file__).parents[2]), *sys.path])
        try:
            self._child = subprocess.Popen(
                [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _LEAN_PROCESS | {"PYTHONPATH": path},
            )
        except OSError as refusal:
            raise CompileFailed(f"No process could be started to compile in: {refusal}.") from refusal
        self._replies = queue.SimpleQueue()
        threading.Thread(target=_pass_on, args=(self._child.stdout, self._replies), daemon=True).start()
        return self._child

    def _reply(self) -> bytes | None:
        try:
            return self._replies.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            return None


def _pass_on(pipe: IO[bytes], lines: queue.SimpleQueue[bytes]) -> None:
    """An empty line follows the last."""
    with pipe:
        for line in pipe:
            lines.put(line)
    lines.put(b"")


def _lower_priority(pid: int, niceness: int) -> None:
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, pid, max(niceness, os.getpriority(os.PRIO_PROCESS, pid)))


def resident_megabytes(pid: int) -> float:
    """0 where the system does not say."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            pages = int(Path(f"/proc/{pid}/statm").read_text("ascii").split()[1])
            return pages * os.sysconf("SC_PAGE_SIZE") / 2**20
    return 0


def serve() -> None:
    """The child: it compiles each module that it is sent, and replies with a line."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C reaches it too, and needs no second traceback.
    channel = os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)  # Whatever a module prints must stay out of the channel.
    # On Windows, loading NumPy or SciPy looks at standard input, and so waits for a thread that is reading it.
    source = os.fdopen(os.dup(0), "rb", buffering=0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        _pass_on(source, requests)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    gc.set_threshold(50_000)  # Numba makes millions of objects, and most of them stay.
    _free_pass_managers()
    while module := requests.get().decode().strip():
        importlib.import_module(module)
        mark_compiled(module)
        remove_stale_folders(path_of(module).parent)
        channel.write(b"done\n")


def _free_pass_managers() -> None:
    """llvmlite makes one for each function and never frees it, since one base class hides the other's `_dispose`.

    They come to a fifth of the memory that the shop takes to compile.
    """
    with contextlib.suppress(ImportError, AttributeError):
        passes = importlib.import_module("llvmlite.binding.newpassmanagers")
        for manager in (passes.FunctionPassManager, passes.ModulePassManager):
            if manager._dispose is passes.ffi.ObjectRef._dispose:
                manager._dispose = passes.NewPassManager._dispose
