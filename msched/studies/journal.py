"""An experiment's folder: its definition, and its rows as they finish."""

import json
import os
from os import PathLike
from pathlib import Path
from typing import Any, Self

from filelock import FileLock, Timeout

from msched.catalog.experiment_design import Row
from msched.files.disk import write_bytes
from msched.model.errors import InputError

FORMAT = 1
DEFINITION, ROWS, LOCK = "experiment.json", "rows.jsonl", ".lock"
_ROW_KEYS = {"setting", "jobs", "replicate", "method", "status"}


class Journal:
    """Without a folder, the rows are only kept in memory."""

    def __init__(self, folder: str | PathLike[str] | None, definition: dict[str, Any]) -> None:
        self._folder = None if folder is None else Path(folder)
        self._definition = json.loads(json.dumps({"format": FORMAT, **definition}))
        self._lock = None if self._folder is None else FileLock(self._folder / LOCK, timeout=0)
        self.rows: list[Row] = []

    def __enter__(self) -> Self:
        if self._folder is None or self._lock is None:
            return self
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            self._require_own(self._folder)
            self._lock.acquire()
            self._claim(self._folder)
            self._read_rows(self._folder / ROWS)
        except Timeout:
            raise InputError(
                f"Another run is writing to '{self._folder}'. Wait for it, or use another folder."
            ) from None
        except OSError as error:
            self._lock.release()
            raise InputError(f"Cannot use the folder '{self._folder}': {error.strerror}.") from None
        except InputError:
            self._lock.release()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        if self._lock is not None:
            self._lock.release()

    def append(self, row: Row) -> None:
        if self._folder is not None:
            with (self._folder / ROWS).open("ab") as file:
                file.write(json.dumps(row).encode() + b"\n")
                file.flush()
                os.fsync(file.fileno())
        self.rows.append(row)

    def _require_own(self, folder: Path) -> None:
        if not (folder / DEFINITION).exists():
            if any(not entry.name.startswith(".") for entry in folder.iterdir()):
                raise InputError(f"The folder '{folder}' holds other files. Use a new or empty folder.")
            return
        try:
            found = dict(json.loads((folder / DEFINITION).read_bytes()))
        except (ValueError, TypeError):
            raise InputError(f"'{folder / DEFINITION}' is damaged. Use a new folder.") from None
        if differing := [
            f"{key} is {found.get(key, 'not set')} there and {self._definition.get(key, 'not set')} here"
            for key in self._definition | found
            if found.get(key) != self._definition.get(key)
        ]:
            raise InputError(
                f"The folder '{folder}' holds a different experiment: {'; '.join(differing)}. "
                "Repeat its command, or use a new folder."
            )

    def _claim(self, folder: Path) -> None:
        if not (folder / DEFINITION).exists():
            write_bytes(folder / DEFINITION, f"{json.dumps(self._definition, indent=1)}\n".encode())

    def _read_rows(self, path: Path) -> None:
        content = path.read_bytes() if path.exists() else b""
        whole = content[: content.rfind(b"\n") + 1]
        for number, line in enumerate(whole.splitlines(), 1):
            try:
                row = dict(json.loads(line))
            except (ValueError, TypeError):
                row = {}
            if not row.keys() >= _ROW_KEYS:
                raise InputError(f"Line {number} of '{path}' is damaged. Delete that line to run it again.")
            self.rows.append(row)
        if len(whole) < len(content):  # A crash cut the last row short.
            os.truncate(path, len(whole))
