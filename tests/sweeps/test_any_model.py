"""The engine, on a model that is no plate: labels that come and go, and what resuming keeps."""

import errno
import subprocess
import sys
import threading
from concurrent.futures import CancelledError

import numpy as np
import pytest
from test_fingerprints import CASES

import fdplate
from fdplate.floor.swept import SweptFloor
from fdplate.inputs.case import read_case
from fdplate.models.base import Size
from fdplate.models.quantities import Quantity
from fdplate.models.whole import CaseResult, WholeModel
from fdplate.progress import tell
from fdplate.storage.writer import Writer
from fdplate.sweeps.run import Observer, run_sweep

LETTERS = {1: "cb", 2: "ab", 3: "bxa", 4: "x", 5: "db"}


class Letters(WholeModel):
    """Each aspect has letters of its own, and a letter's result is its code times the aspect."""

    kind, length, identity, size = "panel", "a", "Letters", Size(2, 2, 0)
    quantities = {"code": Quantity("code", dims=("letter",))}
    label_meanings = {"letter": "letter"}
    parameters = property(lambda self: self.case.parameters)
    coordinates = property(lambda self: {"letter": np.array(list(LETTERS[self.case.aspect]))})
    plate = None
    solved = []

    def at(self, geometry):
        return type(self)(self.case.with_geometry(geometry), swept=self.swept)

    def affordable_workers(self):
        return 2

    def check_sweep(self, sweep, method):
        pass

    def seconds_per_case(self, size, cases_per_geometry):
        return {"direct": 1.0}

    def evaluate(self, values, backend):
        self.solved.append(values["aspect"])
        labels = self.at(values).coordinates
        codes = [values["aspect"] * ord(letter) for letter in labels["letter"]]
        return CaseResult({"code": np.array(codes)}, labels)


def sweep(path, aspects=(3, 1, 2, 4, 5), kind=Letters, workers=1, resume=False):
    case = read_case({"panel": {"aspect": 2}, "sweep": {"aspect": list(aspects)}})
    Letters.solved.clear()
    return run_sweep(
        case, path, Observer(), method="auto", backend="cpu", workers=workers, scheduler=None,
        force=False, resume=resume, model=kind(case.structure, swept=("aspect",)),
    )  # fmt: skip


def break_off(monkeypatch, run, after=2):
    write = Writer.write

    def write_until_full(self, block, arrays):
        if len(self.done) == after:
            raise OSError(errno.ENOSPC, "No space left")
        write(self, block, arrays)

    with monkeypatch.context() as patch:
        patch.setattr(Writer, "write", write_until_full)
        with pytest.raises(fdplate.FdplateError, match="--resume"):
            run()


def test_results_go_by_label_and_none_is_dropped_silently(tmp_path):
    (warning,) = sweep(tmp_path / "out.h5").warnings
    assert warning.startswith("in 2 of the cases")
    assert "left out: letter x." in warning
    with fdplate.load(tmp_path / "out.h5") as data:
        assert data.attrs["warnings"] == warning
        assert data.letter.values.tolist() == list("abcd")
        for aspect, own in LETTERS.items():
            expected = [aspect * ord(letter) if letter in own else np.nan for letter in "abcd"]
            np.testing.assert_array_equal(data.code.sel(aspect=aspect), expected)
        assert not data.status.any()


@pytest.mark.parametrize("loses_notes", [False, True])
def test_a_resumed_run_still_counts_what_the_first_left_out(loses_notes, tmp_path, monkeypatch):
    path, whole = tmp_path / "out.h5", tmp_path / "whole.h5"
    warnings = sweep(whole).warnings
    break_off(monkeypatch, lambda: sweep(path), after=4)
    if loses_notes:
        (tmp_path / "out.h5.notes").write_text('\n0 [{"case":0,"val')
    summary = sweep(path, resume=True)
    assert summary.kept == 5 - len(Letters.solved)
    assert {3, 4} <= set(Letters.solved) if loses_notes else summary.kept == 4
    assert path.read_bytes() == whole.read_bytes()
    assert set(tmp_path.iterdir()) == {path, whole}
    assert summary.warnings == sweep(path, resume=True).warnings == warnings
    assert not Letters.solved


def test_a_run_whose_labels_are_torn_starts_again(tmp_path, monkeypatch):
    path = tmp_path / "out.h5"
    break_off(monkeypatch, lambda: sweep(path))
    with (tmp_path / "out.h5.partial").open("r+b") as file:
        file.write(bytes(64))
    assert sweep(path, resume=True).kept == 0


def test_floors_with_other_labels_are_not_mixed(tmp_path, monkeypatch):
    path, coordinates = tmp_path / "out.h5", SweptFloor.coordinates.fget
    case = CASES["floor"] | {"sweep": {"thickness": ["200 mm", "250 mm"]}}
    case["floor"] = case["floor"] | {"mesh": "40 mm"}
    break_off(monkeypatch, lambda: fdplate.sweep(case, path), after=1)

    def reversed_labels(self):
        return {dim: labels[::-1] for dim, labels in coordinates(self).items()}

    with monkeypatch.context() as patch:
        patch.setattr(SweptFloor, "coordinates", property(reversed_labels))
        with pytest.raises(fdplate.InputError, match="other labels along support"):
            fdplate.sweep(case, path, resume=True)
    with fdplate.sweep(case, path, resume=True) as data:
        np.testing.assert_allclose(data.reaction, 20e3)


def test_a_long_case_ends_when_the_run_does(tmp_path):
    begun, ended = threading.Event(), []

    class Endless(Letters):
        def evaluate(self, values, backend):
            if values["aspect"] == 1:
                assert begun.wait(30)
                raise KeyboardInterrupt
            begun.set()
            try:
                for _ in range(3000):
                    tell("iterating")
                    threading.Event().wait(0.01)
            except CancelledError:
                ended.append(values["aspect"])
                raise

    with pytest.raises(KeyboardInterrupt):
        sweep(tmp_path / "out.h5", (1, 2), Endless, workers=2)
    assert ended == [2]


def test_a_sweep_of_strips_does_not_load_floors():
    program = (
        "import sys, fdplate; fdplate.sweep({'strip': {}, 'sweep': {'H1': [0, 1]}}); "
        "sys.exit('fdplate.floor' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
