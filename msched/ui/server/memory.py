"""What a server that visitors share needs from the libraries under it."""

import ctypes
import functools
import os
import platform

from starlette.formparsers import MultiPartParser

from msched.model.limits import MAX_FILE_BYTES

_GLIBC = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
_M_MMAP_THRESHOLD, _M_ARENA_MAX = -3, -8


def keep_uploads_in_memory() -> None:
    """The web server would pass an upload of over 1 MB through a temporary file."""
    MultiPartParser.spool_max_size = 2 * MAX_FILE_BYTES


@functools.cache
def keep_memory_low() -> None:
    """Every run of a page has a thread, and by default the allocators hoard what each thread has freed."""
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    if _GLIBC is not None:
        _GLIBC.mallopt(_M_ARENA_MAX, 2)
        _GLIBC.mallopt(_M_MMAP_THRESHOLD, 4 * 2**20)


def return_freed_memory() -> None:
    if _GLIBC is not None:
        _GLIBC.malloc_trim(0)
