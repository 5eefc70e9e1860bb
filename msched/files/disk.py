"""Reading and writing files, with plain messages and within the size limit."""

from os import PathLike
from pathlib import Path

from msched.model.errors import InputError
from msched.model.limits import MAX_FILE_BYTES, check_file_size


def write_bytes(path: str | PathLike[str], content: bytes) -> None:
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write '{path}': {error.strerror}.") from None


def read_bytes(path: str | PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot open '{path}': {error.strerror}.") from None
    check_file_size(len(content))
    return content
