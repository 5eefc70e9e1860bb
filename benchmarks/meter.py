"""The memory and processor use of a server."""

import contextlib
import threading
import time
from typing import Any

import psutil


class Meter:
    """Samples the memory of the server and its children, counting shared pages once."""

    def __init__(self, process: Any) -> None:
        self._server, self._over = psutil.Process(process.pid), threading.Event()
        self.megabytes: list[float] = []

    def _total(self, figure: Any) -> float:
        total = 0.0
        for process in [self._server, *self._server.children(recursive=True)]:
            with contextlib.suppress(psutil.Error):
                total += figure(process)
        return total

    def __enter__(self) -> "Meter":
        def sample() -> None:
            while not self._over.wait(0.5):
                self.megabytes.append(self._total(lambda process: process.memory_full_info().pss) / 2**20)

        threading.Thread(target=sample, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._over.set()

    def seconds_until_idle(self) -> float:
        """Until the start of the first 0.2 s in which the server uses under a quarter of a core."""
        started = time.monotonic()
        while (waited := time.monotonic() - started) < 20:
            before = self._total(lambda process: sum(process.cpu_times()[:4]))
            time.sleep(0.2)
            if self._total(lambda process: sum(process.cpu_times()[:4])) - before < 0.05:
                break
        return waited
