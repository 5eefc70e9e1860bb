import importlib
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from msched.problems import families
from msched.solvers import kernel_cache
from tests.support import PROBLEMS, ROOT

folder_of = kernel_cache.cache_folder.__wrapped__
KERNEL = """from msched.solvers.kernels import kernel
from toy.constants import STEP

@kernel
def advance(number: int) -> int:
    return number + STEP
"""


@pytest.fixture
def package(tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user"))
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "toy").mkdir()
    for name, source in {"__init__": "", "constants": "STEP = 1", "moves": KERNEL}.items():
        (tmp_path / "toy" / f"{name}.py").write_text(source)
    yield tmp_path / "toy"
    sys.modules.pop("toy", None)


def in_new_process(package):
    """The kernel's answer, and whether it came from the cache."""
    code = "from toy.moves import advance; print(advance(1), bool(advance.stats.cache_hits))"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(package.parent), str(ROOT)])}
    return subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).split()


def test_a_kernel_compiled_elsewhere_is_loaded_until_a_constant_beside_it_changes(package):
    kernel_cache.compile_elsewhere("toy.moves")
    assert "toy.moves" not in sys.modules
    assert in_new_process(package) == ["2", "True"]
    (package / "constants.py").write_text("STEP = 40")
    assert in_new_process(package) == ["41", "False"]


def test_a_module_that_fails_to_compile_is_not_marked_as_done(package):
    (package / "moves.py").write_text("raise SystemExit(1)")
    kernel_cache.compile_elsewhere("toy.moves")
    assert list(Path(folder_of(package)).iterdir()) == []


def test_the_first_writable_place_is_taken(package, tmp_path, monkeypatch):
    assert Path(folder_of(package)).parent == package / "__pycache__"
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "chosen"))
    assert Path(folder_of(package)).parent == tmp_path / "chosen"


def test_places_that_cannot_be_written_are_passed_over(package, tmp_path, monkeypatch):
    (package / "__pycache__").touch()
    assert Path(folder_of(package)).parent == tmp_path / "user" / "msched"
    monkeypatch.setenv("XDG_CACHE_HOME", str(package / "__pycache__"))
    assert folder_of(package) is None


def test_a_deep_checkout_on_windows_caches_in_the_users_folder(package, tmp_path_factory, monkeypatch):
    user, deep = tmp_path_factory.mktemp("u"), package / ("d" * 72)
    deep.mkdir()
    monkeypatch.setenv("XDG_CACHE_HOME", str(user))
    monkeypatch.setattr(kernel_cache, "sys", SimpleNamespace(platform="win32"))
    assert Path(folder_of(deep)).parent == user / "msched"


@pytest.mark.parametrize("name", PROBLEMS)
def test_numbas_file_names_fit_the_room_that_is_left_for_them(name):
    family = families()[name]
    module = importlib.import_module(family.module_of(family.method("best")))
    folder = Path(kernel_cache.cache_folder(Path(module.__file__).parent))
    longest = max(len(str(file)) for file in folder.rglob("*.nbc")) + len(".tmp.0123456789abcdef")
    assert longest - len(str(folder)) <= kernel_cache.ROOM_FOR_FILES


def test_the_shop_compiles_all_its_kernels_without_loading_or_tools():
    family = families()["shop"]
    module = family.module_to_compile(family.method("best"))
    code = f"import sys, {module}; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split())
    with_kernels = {
        f"msched.problems.shop.{path.stem}"
        for path in (ROOT / "msched/problems/shop").glob("*.py")
        if "kernel\ndef " in path.read_text(encoding="utf-8")
    }
    assert with_kernels
    assert with_kernels <= loaded
    assert "ortools" not in loaded
