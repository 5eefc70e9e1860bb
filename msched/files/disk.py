"""Reading and writing files, with plain messages and within the size limit."""

import contextlib
import errno
import os
import re
import secrets
import shutil
import stat
import sys
from os import PathLike
from pathlib import Path

from msched.model.errors import InputError
from msched.model.limits import MAX_FILE_BYTES, check_file_size

_DESCRIPTOR_FOLDER = re.compile(r"/dev/fd|/proc/.+/fd")
_NOT_REPLACEABLE = (errno.EACCES, errno.EPERM, errno.EBUSY, errno.EROFS)
"""A file may be writable while its folder is not, or be mounted into a container by itself."""


def write_bytes(path: str | PathLike[str], content: bytes) -> None:
    """If the write fails or is killed, a file that was there stays whole."""
    try:
        if _is_stream(Path(path)) or not _replace(Path(os.path.realpath(path)), content):
            Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write '{path}': {error.strerror}.") from None


def _is_stream(path: Path) -> bool:
    """A pipe, a device, or an open file by its descriptor, such as /dev/stdout."""
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            return True
    except FileNotFoundError:
        return False
    while not _DESCRIPTOR_FOLDER.fullmatch(os.path.realpath(path.parent)):
        if not path.is_symlink():
            return False
        path = path.parent / path.readlink()
    return True


def _replace(target: Path, content: bytes) -> bool:
    """Writes beside the target, and then renames. Returns False where the system does not allow that."""
    is_there = target.exists()
    if is_there:
        os.close(os.open(target, os.O_WRONLY))  # A rename would go over a file that is protected.
    draft = target.with_name(f".msched-{secrets.token_hex(8)}.tmp")
    try:
        draft.touch(0o600 if is_there else 0o666, exist_ok=False)
        if is_there:
            _copy_permissions(target, draft)
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        if error.errno in _NOT_REPLACEABLE:
            return False
        raise
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
    return True


def _copy_permissions(source: Path, target: Path) -> None:
    """As far as this user and the file system can."""
    if sys.platform != "win32":
        status = source.stat()
        for owner in ((-1, status.st_gid), (status.st_uid, -1)):
            with contextlib.suppress(OSError):
                os.chown(target, *owner)
    with contextlib.suppress(OSError):
        shutil.copystat(source, target)


def read_bytes(path: str | PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot open '{path}': {error.strerror}.") from None
    check_file_size(len(content))
    return content
