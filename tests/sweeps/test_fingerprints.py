"""A run that version 0.1.0 left unfinished resumes only while its fingerprint stays the same."""

import pytest

import fdplate

FLOOR = {
    "floor": {
        "x_spans": ["4 m"],
        "y_spans": ["4 m"],
        "thickness": "200 mm",
        "E": "30 GPa",
        "mesh": "1 m",
    },
    "columns": [{"at": "all", "size": "0 m"}],
    "loads": [{"case": "dead", "pressure": "5 kPa"}],
}
EDGES = {"x0": {"H": 1, "R": "inf"}, "x1": "clamped", "y0": "simple", "y1": "free"}
CASES = {
    "strip": {"strip": {"c1": 0.1, "K": 2}, "sweep": {"H1": [0, 1, "inf"], "aspect": [1, 2]}},
    "panel": {
        "panel": {"edges": EDGES},
        "probes": [{"at": [0.25, 0.5]}],
        "sweep": {"H_x0": [1, 2], "results": ["w"], "fields": True, "storage": "float32"},
    },
    "table": {"strip": {}, "sweep": {"table": "cases.csv"}},
    "sample": {
        "strip": {},
        "sweep": {"sobol": {"count": 8, "seed": 3}, "H1": {"from": 0, "to": 2}, "R": [0, 1]},
    },
    "floor": FLOOR | {"sweep": {"thickness": ["200 mm", "250 mm"], "combination": "dead"}},
}
RELEASED = {
    "strip": "a3cca758bd1ce08de436bf5acb060889411d82935dad481a7a95b1ef930b91e6",
    "panel": "71ba9f43378ff7b1545f2c5853fb7d9ef8b802b39945a6dad62f79335cca6bfa",
    "table": "1c8bef2bcec275303a4d9d4bd2b22e0c8fbfa5e35a87b02d51a0af600632ff40",
    "sample": "dcc126d5c4ae4e9b22d845bb661be161f2087d7abf757b63c753357dc985cf1e",
    "floor": "101f1c2b72892410ab684a52c28e7f451bf3e0e6c6b8e50508d0b83474f92aee",
}


@pytest.mark.parametrize("name", CASES)
def test_the_released_fingerprints(name, tmp_path, monkeypatch):
    monkeypatch.setattr("fdplate.sweeps.fingerprint.VERSION", "0.1.0")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cases.csv").write_text("name,H1,panel\na,0,exterior\nb,1.5,interior\n")
    assert fdplate.sweep(CASES[name], backend="cpu").attrs["fingerprint"] == RELEASED[name]
