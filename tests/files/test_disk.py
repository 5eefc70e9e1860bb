"""No write costs the file that was there."""

import errno
import os
import shutil
import signal
import stat
import subprocess
import sys
from pathlib import Path

import pytest

import msched
from msched.files.disk import write_bytes
from tests.support import POSIX_ONLY, ROOT, run, sample

pytestmark = POSIX_ONLY
NOT_AS_ROOT = pytest.mark.skipif(
    sys.platform != "win32" and os.geteuid() == 0, reason="root may write anywhere"
)
LISTED = ["week.json", "--method", "listed"]


@pytest.fixture
def old(tmp_path):
    (tmp_path / "plan.json").write_bytes(b"old")
    return tmp_path / "plan.json"


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.mark.parametrize(
    "words",
    [
        *(["solve", *LISTED, "--out", f"old.{ending}"] for ending in ("json", "csv", "xlsx", "html", "ics")),
        ["solve", *LISTED, "--out", "week.json"],
        ["solve", *LISTED, "--jobs-out", "old.csv"],
        ["compare", *LISTED, "--out", "old.csv"],
        ["sweep", *LISTED, "--vary", "duration=0.5,1", "--out", "old.csv"],
    ],
    ids=" ".join,
)
def test_a_disk_that_fills_up_leaves_every_output_as_it_was(words, tmp_path):
    import resource

    shutil.copy(ROOT / "sample_data" / "flexible_periodic_week.json", tmp_path / "week.json")
    words = [tmp_path / word if word.startswith(("old.", "week.")) else word for word in words]
    run(*words)
    before, limits = contents(tmp_path), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        refused = run(*words, status=2)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert f"Cannot write '{words[-1]}'" in refused.stderr
    assert contents(tmp_path) == before


def test_a_process_that_is_killed_while_saving_leaves_the_old_file(old):
    code = """import msched, resource, signal, sys
problem = msched.generate("due-dates")
signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
msched.save(sys.argv[1], problem)"""
    ended = subprocess.run([sys.executable, "-B", "-c", code, old], cwd=ROOT, check=False)
    assert (ended.returncode, old.read_bytes()) == (-signal.SIGXFSZ, b"old")


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_file_keeps_its_permissions_and_gets_a_new_date(old, mode):
    old.chmod(mode)
    os.utime(old, (0, 0))
    write_bytes(old, b"new")
    assert (contents(old.parent), stat.S_IMODE(old.stat().st_mode)) == ({old.name: b"new"}, mode)
    assert old.stat().st_mtime > 0


def test_a_new_file_of_the_longest_name_has_the_usual_permissions(old):
    new = old.with_name("n" * 255)
    write_bytes(new, b"new")
    assert (new.read_bytes(), new.stat().st_mode) == (b"new", old.stat().st_mode)


@pytest.mark.parametrize("name", ["plan.json", "not yet there.json"])
def test_a_link_stays_and_its_file_is_written(old, name):
    link = old.parent / "inner" / "latest.json"
    link.parent.mkdir()
    link.symlink_to(f"../{name}")
    msched.save(link, sample("due-dates"))
    assert (link.is_symlink(), msched.load(old.with_name(name))) == (True, sample("due-dates"))


def test_a_pipe_and_an_open_file_are_written_in_place(old):
    os.mkfifo(pipe := old.with_name("pipe"))
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader, old.open("rb") as held:
        (link := old.with_name("output.csv")).symlink_to(f"/dev/fd/{held.fileno()}")
        write_bytes(pipe, b"piped")
        write_bytes(link, b"new")
        assert (reader.read(), held.read()) == (b"piped", b"new")


@NOT_AS_ROOT
def test_a_protected_file_is_refused(old):
    old.chmod(0o444)
    with pytest.raises(msched.InputError, match="Permission denied"):
        write_bytes(old, b"new")
    assert contents(old.parent) == {old.name: b"old"}


@pytest.mark.parametrize(("step", "cause"), [("touch", errno.EACCES), ("replace", errno.EBUSY)])
def test_a_file_that_cannot_be_replaced_is_written_in_place(old, monkeypatch, step, cause):
    def refuse(*_, **__):
        raise OSError(cause, os.strerror(cause))

    monkeypatch.setattr(Path, step, refuse)
    write_bytes(old, b"new")
    assert contents(old.parent) == {old.name: b"new"}
