import os
import subprocess
import sys
from types import SimpleNamespace

import psutil
import pytest

from msched.solvers import kernel_cache
from msched.studies import warming
from tests.solvers.toy_package import toy_package
from tests.support import AMPLE, POSIX_ONLY, ROOT, run

STAND_IN = "kernel = lambda f: f\n@kernel\ndef f(): ...\n"


@pytest.fixture
def toy(tmp_path, monkeypatch):
    """The only problem. Its kernels are stand-ins, which spares the tests Numba's import."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    family = SimpleNamespace(all_kernels=lambda: ("toy.moves", "toy.bounds"))
    monkeypatch.setattr(warming, "families", lambda: {"toy": family, "its twin": family})
    monkeypatch.setattr(warming, "usual_workers", lambda: 1)
    return toy_package(tmp_path, monkeypatch, moves=f"{STAND_IN}print('noise')", bounds=STAND_IN)


def test_warm_compiles_each_module_once_and_again_after_a_change(toy, tmp_path):
    kept = f"The solvers are compiled, and kept in {tmp_path / 'cache'}."
    lines = run("warm").stdout.splitlines()
    assert [line.partition(",")[0] for line in lines[1:3]] == ["[ 1/2] moves", "[ 2/2] bounds"]
    assert lines[4:] == [kept]
    assert run("warm").stdout.splitlines() == [kept]
    (toy / "bounds.py").write_text(f"{STAND_IN}raise SystemExit(3)")
    kernel_cache.cache_folder.cache_clear()
    failed = run("warm", status=1)
    assert "toy.bounds could not be compiled" in failed.stderr
    assert kept not in failed.stdout
    assert warming.parts_to_compile() == [["toy.bounds"]] * 2


def test_warm_without_a_writable_folder_names_the_remedy(toy, monkeypatch):
    (toy / "__pycache__").touch()
    for name in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(toy / "__pycache__"))
    assert "Set NUMBA_CACHE_DIR" in run("warm", status=2).stderr


@POSIX_ONLY
def test_a_child_in_the_middle_of_a_module_ends_with_a_parent_that_is_killed(toy):
    (toy / "moves.py").write_text("import os, time\nprint(os.getpid(), flush=True)\ntime.sleep(600)")
    code = "from msched.solvers.compiler import Compiler; Compiler().compile('toy.moves')"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(toy.parent), str(ROOT)])}
    command = [sys.executable, "-c", code]
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE) as parent:
        child = psutil.Process(int(parent.stderr.readline()))
        assert child.ppid() == parent.pid
        parent.kill()
        parent.communicate(timeout=AMPLE)  # The child holds the same pipe for as long as it lives.
