"""Which modules hold kernels, and what they import. It is read from the source, since an import would compile."""

import functools
import importlib.util
import re
from collections.abc import Iterable
from itertools import takewhile
from pathlib import Path

_KERNEL = re.compile(r"^@(inner_)?kernel$", re.MULTILINE)
_IMPORT = re.compile(r"^ *(?:from ([\w.]+) import (\([^)]*\)|.*)|import ([\w.]+))", re.MULTILINE)


def path_of(name: str) -> Path:
    """A package's folder, or a module's file without its ending."""
    top, *rest = name.split(".")
    spec = importlib.util.find_spec(top)
    assert spec and spec.origin, f"{top} is not installed"
    return Path(spec.origin).parent.joinpath(*rest)


@functools.cache
def kernel_modules(*modules: str) -> tuple[str, ...]:
    """Those with kernels among these modules and all that they import, each after the ones that it needs."""
    return tuple(module for module in _with_imports(modules) if _read(module)[0])


def kernel_sources(package: Path) -> list[Path]:
    """The files whose functions and constants may be compiled into the kernels in this folder."""
    names = [package.name, *(outer.name for outer in takewhile(_is_package, package.parents))]
    modules = [".".join([*reversed(names), file.stem]) for file in sorted(package.glob("*.py"))]
    return [_file_of(module) for module in _with_imports(module for module in modules if _read(module)[0])]


def modules_in(package: str) -> list[str]:
    folder = path_of(package)
    files = sorted(folder.rglob("*.py"))
    return [".".join([package, *file.relative_to(folder).with_suffix("").parts]) for file in files]


def _is_package(folder: Path) -> bool:
    return (folder / "__init__.py").exists()


def _file_of(module: str) -> Path:
    return path_of(module).with_suffix(".py")


def _with_imports(modules: Iterable[str]) -> list[str]:
    """Each comes after those that it imports."""
    seen: set[str] = set()
    found: list[str] = []

    def visit(module: str) -> None:
        if module not in seen:
            seen.add(module)
            for other in _read(module)[1]:
                visit(other)
            found.append(module)

    for module in modules:
        visit(module)
    return found


@functools.cache
def _read(module: str) -> tuple[bool, list[str]]:
    """Whether it has kernels, and the modules of its own top package that it imports."""
    source, top = _file_of(module).read_text("utf-8"), module.partition(".")[0]
    imported = []
    for origin, names, whole in _IMPORT.findall(source):
        name = origin or whole
        if name.partition(".")[0] != top:
            continue
        is_package = path_of(name).is_dir()
        members = ["__init__", *re.findall(r"\w+", names)]
        imported += [f"{name}.{member}" for member in members] if is_package else [name]
    return bool(_KERNEL.search(source)), [name for name in imported if _file_of(name).exists()]
