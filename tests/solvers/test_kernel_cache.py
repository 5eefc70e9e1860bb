import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import grimp
import pytest
from numba.extending import is_jitted

from msched.problems import families
from msched.solvers import kernel_cache
from msched.solvers.compiler import Compiler
from msched.solvers.kernel_cache import is_compiled, mark_compiled
from msched.solvers.kernel_modules import kernel_modules, kernel_sources, modules_in, path_of
from tests.solvers.toy_package import toy_package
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
    return toy_package(tmp_path, monkeypatch, constants="STEP = 1", moves=KERNEL)


def in_new_process(package):
    """The kernel's answer, and whether it came from the cache."""
    code = "from toy.moves import advance; print(advance(1), bool(advance.stats.cache_hits))"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(package.parent), str(ROOT)])}
    return subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).split()


def test_a_kernel_compiled_elsewhere_is_loaded_until_a_constant_beside_it_changes(package):
    stale = package / "__pycache__" / "kernels-of-earlier-source"
    stale.mkdir(parents=True)
    with Compiler() as compiler:
        assert compiler.compile("toy.moves")
    assert "toy.moves" not in sys.modules
    assert is_compiled("toy.moves")
    assert not stale.exists()
    assert in_new_process(package) == ["2", "True"]
    (package / "constants.py").write_text("STEP = 40")
    assert in_new_process(package) == ["41", "False"]


@pytest.mark.parametrize(
    ("line", "file"),
    [
        ("from toy.shared.turns import STEP", "shared/turns.py"),
        ("from toy.shared.turns import STEP", "constants.py"),
        ("from toy.shared import turns", "constants.py"),
        ("from toy.shared import STEP", "shared/__init__.py"),
        ("import toy.shared.turns", "shared/turns.py"),
    ],
)
def test_the_folder_changes_with_whatever_a_kernel_imports_and_with_nothing_else(package, line, file):
    sources = {
        "shared/__init__.py": "STEP = 1\n",
        "shared/turns.py": "from toy.constants import STEP\n",
        "line/__init__.py": "",
        "line/moves.py": f"{line}\n@kernel\ndef f(): ...\n",
        "line/wording.py": "",
    }
    for name, source in sources.items():
        (package / name).parent.mkdir(exist_ok=True)
        (package / name).write_text(source)
    before = folder_of(package / "line")
    (package / "line" / "wording.py").write_text("TITLE = 'A line'")
    assert folder_of(package / "line") == before
    (package / file).write_text((package / file).read_text() + "\nSTEP = 40\n")
    assert folder_of(package / "line") != before


def test_no_import_of_a_kernels_module_is_missed():
    """The source is read with a pattern, and here once more by import-linter's parser."""
    graph = grimp.build_graph("msched", cache_dir=None)
    for module in {module for family in families().values() for module in family.all_kernels()}:
        paths = map(path_of, {module, *graph.find_upstream_modules(module)})
        files = {path / "__init__.py" if path.is_dir() else path.with_suffix(".py") for path in paths}
        assert files - set(kernel_sources(path_of(module).parent)) == set(), module


def test_the_child_loads_libraries_with_a_standard_input_that_no_thread_waits_on(package):
    """On Windows, NumPy and SciPy would hang on the pipe from the parent."""
    check = "import os, stat; assert not stat.S_ISFIFO(os.fstat(0).st_mode); assert os.read(0, 1) == b''"
    (package / "library.py").write_text(check)
    with Compiler() as compiler:
        assert compiler.compile("toy.library")


@pytest.mark.parametrize(
    "change",
    [
        lambda patch: patch.setattr(kernel_cache.metadata, "version", lambda name: "0.1"),
        lambda patch: patch.setattr(sys.implementation, "cache_tag", "cpython-399"),
        lambda patch: patch.setattr("llvmlite.binding.get_host_cpu_name", lambda: "another"),
        lambda patch: patch.setenv("NUMBA_CPU_NAME", "generic"),
    ],
    ids=["numba", "python", "processor", "setting"],
)
def test_what_makes_numba_ignore_its_files_voids_the_marker(package, monkeypatch, change):
    monkeypatch.setattr(kernel_cache, "_toolchain", kernel_cache._toolchain.__wrapped__)
    mark_compiled("toy.moves")
    assert is_compiled("toy.moves")
    with monkeypatch.context() as patch:
        change(patch)
        assert not is_compiled("toy.moves")


def test_stale_folders_go_and_those_of_another_copy_stay(package, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "shared"))
    other = shutil.copytree(package, tmp_path / "elsewhere" / "toy")
    stale, others = folder_of(package), folder_of(other)
    (package / "constants.py").write_text("STEP = 40")
    current = folder_of(package)
    kernel_cache.remove_stale_folders(package)
    assert [Path(folder).exists() for folder in (stale, others, current)] == [False, True, True]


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


def test_kernels_are_found_through_each_kind_of_import_and_callees_come_first(tmp_path, monkeypatch):
    kernel = "@inner_kernel\ndef f(): ...\n"
    toy_package(
        tmp_path,
        monkeypatch,
        entry="from toy import (\n    plain,\n    upper as other,\n)\ndef g():\n    from toy.late import f\n",
        plain="from pathlib import Path\nfrom toy.entry import g\n",
        upper=f"from toy.lower import f\n{kernel}",
        lower=kernel,
        late=kernel,
        unused=kernel,
    )
    assert kernel_modules("toy.entry") == ("toy.lower", "toy.upper", "toy.late")


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_modules_to_compile_are_those_in_which_numba_has_kernels(name):
    family = families()[name]
    package = family.model.__module__.rpartition(".")[0]
    modules = [importlib.import_module(module) for module in modules_in(package) if "__" not in module]
    kernels = [each for module in modules for each in vars(module).values() if is_jitted(each)]
    assert kernels
    assert {each.py_func.__module__ for each in kernels} <= set(family.all_kernels())
    assert family.kernels_of(method for method in family.methods if method.pace == "instant") == ()


def test_the_shop_compiles_all_its_kernels_without_loading_or_tools():
    code = f"import sys, {', '.join(families()['shop'].all_kernels())}; print('ortools' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split() == ["False"]
