"""Where compiled kernels are kept, and which modules are in there."""

import contextlib
import functools
import hashlib
import importlib
import os
import shutil
import sys
import tempfile
from importlib import metadata
from pathlib import Path

from msched.solvers.kernel_modules import kernel_sources, path_of

ROOM_FOR_FILES = 140
"""The characters that Numba adds to the folder's path: a subfolder, a kernel's name and a temporary ending."""
_NUMBA_SETTINGS = ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES", "NUMBA_ENABLE_AVX", "NUMBA_DISABLE_JIT")


@functools.cache
def cache_folder(package: Path) -> str | None:
    """A writable folder named after the package's place and all that its kernels import, or None.

    Numba notices a change to a kernel's own file only, and would keep stale copies of its callees and constants.
    """
    name = _prefix(package) + _source_digest(package)
    for root in _roots(package):
        folder = root / name
        if len(str(folder.absolute())) + ROOM_FOR_FILES > _longest_path():
            continue
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return str(folder)
    return None


def is_compiled(module: str) -> bool:
    """Whether importing the module would find all its own kernels in the cache."""
    marker = _marker(module)
    try:
        return marker is not None and marker.read_text("utf-8") == _toolchain()
    except OSError:
        return False


def mark_compiled(module: str) -> None:
    if marker := _marker(module):
        marker.write_text(_toolchain(), "utf-8")


def folder_of(module: str) -> Path | None:
    folder = cache_folder(path_of(module).parent)
    return Path(folder) if folder else None


def remove_stale_folders(package: Path) -> None:
    """Those of the package's earlier source. In a shared place, other copies' folders stay."""
    current = _source_digest(package)
    for root in _roots(package):
        own = "kernels-*" if root == package / "__pycache__" else f"{_prefix(package)}*"
        with contextlib.suppress(OSError):
            for folder in list(root.glob(own)):
                if not folder.name.endswith(current):
                    shutil.rmtree(folder, ignore_errors=True)


def _marker(module: str) -> Path | None:
    folder = folder_of(module)
    return folder / f"{module}.{sys.implementation.cache_tag}.done" if folder else None


@functools.cache
def _toolchain() -> str:
    """Numba ignores the files that were made with any other."""
    llvm = importlib.import_module("llvmlite.binding")  # A tenth of the time that Numba takes to import.
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on some systems.
        features = ""
    settings = [f"{name}={os.environ.get(name, '')}" for name in _NUMBA_SETTINGS]
    processor = [llvm.get_process_triple(), llvm.get_host_cpu_name(), features]
    return "\n".join([f"numba {metadata.version('numba')}", *processor, *settings])


def _source_digest(package: Path) -> str:
    return _digest(b"".join(path.read_bytes() for path in kernel_sources(package)))


def _prefix(package: Path) -> str:
    """Tells the folders of this copy of the package from those of another one that is installed."""
    return f"kernels-{_digest(os.fsencode(package.absolute()))}-"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:8]


def _roots(package: Path) -> list[Path]:
    """The places for the cache, in order of preference."""
    chosen = [Path(os.environ["NUMBA_CACHE_DIR"])] if os.environ.get("NUMBA_CACHE_DIR") else []
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (Path raises without a home)
    return [*chosen, package / "__pycache__", Path(user_cache, "msched")]


def _longest_path() -> int:
    return 259 if sys.platform == "win32" else 1023
