"""Kills, full disks and rival runs, on real child processes."""

import errno
import os
import signal
import subprocess
import sys
import time

import h5py
import pytest
from support import COMMAND, run

import fdplate
from fdplate.storage import writer

pytestmark = pytest.mark.slow

CASE = """[strip]
divisions = 40
[sweep]
sobol = {count = 12000}
H1 = {from = 0, to = 5}
K = {from = 0.1, to = 5}
"""
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals and limits")


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    (folder / "case.toml").write_text(CASE)
    fdplate.sweep(folder / "case.toml", folder / "out.h5").close()
    return (folder / "out.h5").read_bytes()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "case.toml").write_text(CASE)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def journal_size():
    return os.stat("out.h5.journal").st_size if os.access("out.h5.journal", os.F_OK) else -1  # noqa: PTH116


def started(*flags, until):
    """A sweep in a child process, once its journal has reached a size."""
    command = [*COMMAND, "sweep", "case.toml", "-o", "out.h5", "--workers", "1", *flags]
    child = subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, preexec_fn=_heed_ctrl_c
    )
    while journal_size() < until:
        assert child.poll() is None, child.communicate()
        time.sleep(0.001)
    return child


def _heed_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def break_off(monkeypatch, after=3, **options):
    """A sweep that meets a full disk part of the way through a block."""
    write = writer.Writer.write

    def write_until_full(self, block, arrays):
        if len(self.done) == after:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        write(self, block, arrays)

    with monkeypatch.context() as patch:
        patch.setattr(writer.Writer, "write", write_until_full)
        with pytest.raises(fdplate.FdplateError, match=r"No space left.*--resume"):
            fdplate.sweep("case.toml", "out.h5", **options)


def assert_resumes_to(expected, folder):
    fdplate.sweep("case.toml", "out.h5", resume=True).close()
    assert (folder / "out.h5").read_bytes() == expected
    assert {path.name for path in folder.iterdir()} == {"case.toml", "out.h5"}


@posix_only
def test_repeated_kills(folder, unbroken):
    # Before the header, while the skeleton is written, and between blocks.
    for until in (0, 1, 120, 190):
        child = started("--resume", until=until)
        child.kill()
        child.communicate()
        assert not (folder / "out.h5").exists()
        assert not h5py.is_hdf5("out.h5.partial")
    kept = run("sweep", "case.toml", "-o", "out.h5", "--resume").stdout.split("Resumed: ")[1]
    assert 4500 <= int(kept.split()[0].replace(",", "")) < 12000
    assert (folder / "out.h5").read_bytes() == unbroken


@posix_only
def test_ctrl_c_keeps_the_old_output_and_the_leave_to_replace_it(folder, unbroken):
    (folder / "out.h5").write_text("last week's results")
    child = started("--force", until=120)
    child.send_signal(signal.SIGINT)
    errors = child.communicate()[1]
    assert (child.returncode, errors.count("\n")) == (1, 1)
    assert "--resume" in errors
    assert (folder / "out.h5").read_text() == "last week's results"
    assert_resumes_to(unbroken, folder)


@posix_only
def test_a_second_run_is_turned_away(folder, unbroken):
    child = started(until=100)
    child.send_signal(signal.SIGSTOP)
    try:
        for options in ({"force": True}, {"resume": True}):
            with pytest.raises(fdplate.FdplateError, match="another run"):
                fdplate.sweep("case.toml", "out.h5", **options)
    finally:
        child.send_signal(signal.SIGCONT)
        child.communicate()
    assert (folder / "out.h5").read_bytes() == unbroken


@posix_only
def test_a_limit_on_file_size(folder, unbroken):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(unbroken) // 2,) * 2)

    done = run("sweep", "case.toml", "-o", "out.h5", status=1, preexec_fn=limit)
    assert "cannot be written" in done.stderr
    assert_resumes_to(unbroken, folder)


def test_a_full_disk_then_a_power_cut(folder, unbroken, monkeypatch):
    """The journal lists blocks whose pages never reached the disk, and ends in half an entry."""
    break_off(monkeypatch, after=9)
    with pytest.raises(fdplate.InputError, match="unfinished"):
        fdplate.load("out.h5")
    with (folder / "out.h5.partial").open("r+b") as file:
        file.seek(len(unbroken) // 3)
        file.write(bytes(len(unbroken) // 8))
    with (folder / "out.h5.journal").open("ab") as file:
        file.write(b"\x07\0\0")
    assert_resumes_to(unbroken, folder)


def test_an_unfinished_run_is_not_thrown_away(folder, unbroken, monkeypatch):
    break_off(monkeypatch)
    with pytest.raises(fdplate.InputError, match="--resume to finish"):
        fdplate.sweep("case.toml", "out.h5")
    for old, new in (("to = 5}", "to = 6}"), ("12000", "12000, seed = 1"), ("40", "40\nR = 1")):
        (folder / "case.toml").write_text(CASE.replace(old, new))
        with pytest.raises(fdplate.InputError, match="different case"):
            fdplate.sweep("case.toml", "out.h5", resume=True, force=True)
    (folder / "case.toml").write_text(CASE)
    assert_resumes_to(unbroken, folder)


def test_a_changed_table_is_a_changed_case(folder, monkeypatch):
    (folder / "case.toml").write_text('[strip]\n[sweep]\ntable = "t.csv"')
    (folder / "t.csv").write_text("H1\n" + "1\n" * 2000)
    break_off(monkeypatch)
    (folder / "t.csv").write_text("H1\n" + "1\n" * 1999 + "2\n")
    with pytest.raises(fdplate.InputError, match="different case"):
        fdplate.sweep("case.toml", "out.h5", resume=True)


def test_resuming_nothing_starts_and_resuming_a_whole_file_leaves_it(folder, unbroken):
    assert_resumes_to(unbroken, folder)
    written = (folder / "out.h5").stat().st_mtime_ns
    assert_resumes_to(unbroken, folder)
    assert (folder / "out.h5").stat().st_mtime_ns == written
    (folder / "case.toml").write_text(CASE.replace("40", "20"))
    for options in ({}, {"resume": True}):
        with pytest.raises(fdplate.InputError, match="--force"):
            fdplate.sweep("case.toml", "out.h5", **options)
    assert (folder / "out.h5").read_bytes() == unbroken


def test_an_output_may_not_be_an_input(folder):
    for command in (fdplate.solve, fdplate.sweep):
        with pytest.raises(fdplate.InputError, match="an input of the case"):
            command("case.toml", "case.toml", force=True)
    assert (folder / "case.toml").read_text() == CASE


def test_a_later_format_is_refused(folder):
    fdplate.solve({"panel": {}}, "out.h5")
    with h5py.File("out.h5", "r+") as file:
        file.attrs["format_version"] += 1
    with pytest.raises(fdplate.InputError, match="Upgrade"):
        fdplate.load("out.h5")
