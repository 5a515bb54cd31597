import itertools
import tomllib

import h5py
import numpy as np
import pytest
import xarray
from support import CASES, assert_same_results

import fdplate
from fdplate.solvers.cpu import kernels

INF = float("inf")
WIDE = [0, 1e-3, 1, 1e4, 1e12, INF]
FINITE = [0.01, 1, 100]


@pytest.fixture
def unrefined(monkeypatch):
    """Refinement would hide a fast path that gives nonsense."""
    monkeypatch.delattr("fdplate.sweeps.geometry.Geometry.refine")


def both_methods(case, tolerance=1e-8):
    condensed, direct = (fdplate.sweep(case, method=method) for method in ("condensed", "direct"))
    assert (condensed.method, direct.method) == ("condensed", "direct")
    assert not condensed.status.any()
    assert_same_results(condensed, direct, tolerance)
    return condensed


def assert_matches_solve(data, fixed, swept, count=6):
    rng = np.random.default_rng(0)
    for _ in range(count):
        one = data.isel({dim: rng.integers(data.sizes[dim]) for dim in data.status.dims})
        keys = {name: one[name].item() for name in swept}
        solved = fdplate.solve({"strip": fixed | keys}).to_xarray()
        for name in set(solved.data_vars) & set(data.data_vars):
            np.testing.assert_allclose(one[name], solved[name], 1e-8, 1e-8, err_msg=name)


@pytest.mark.usefixtures("unrefined")
@pytest.mark.parametrize("kernel", kernels())
def test_condensed_equals_direct_on_the_limits(kernel, monkeypatch):
    monkeypatch.setenv("FDPLATE_KERNEL", kernel)
    data = both_methods(CASES / "limits.toml")
    assert data.moment.dims == ("aspect", "H1", "H2", "R", "Kc", "section")
    assert_matches_solve(data, {}, data.status.dims)


@pytest.mark.usefixtures("unrefined")
@pytest.mark.parametrize(
    ("fixed", "axes"),
    [
        ({"divisions": 40}, {"K": FINITE, "R": FINITE, "H1": FINITE, "H2": FINITE}),
        ({"c1": 0.13, "c2": 0.2, "poisson": 0.2}, {"H1": WIDE, "H2": WIDE, "R": WIDE, "K": WIDE}),
        ({"H1": INF, "H2": 1}, {"H2_edge": WIDE, "R_interior": WIDE, "K": WIDE}),
        ({"K": 2}, {"load_exterior": [0, 2], "H1": WIDE, "load_interior": [0.5, 1]}),
        ({}, {"Kc": WIDE}),
        ({"R": 1}, {"H1": [1], "panel": ["interior", "exterior"], "divisions": [4, 10], "K": WIDE}),
        ({"H1": 1}, {"aspect": [0.5, 1, 2]}),
        ({"H1": 1}, {"c1": [0, 0.1], "poisson": [0, 0.2]}),
    ],
    ids=lambda keys: ",".join(keys),
)
def test_a_strip_sweep_is_many_solves(fixed, axes):
    assert_matches_solve(both_methods({"strip": fixed, "sweep": axes}), fixed, axes)


@pytest.mark.usefixtures("unrefined")
@pytest.mark.parametrize("x0", ["clamped", {"H": 1}], ids=str)
def test_a_panel_sweep_is_many_solves(x0):
    def case(h, r, own):
        edges = {"x0": x0, "x1": {"H": own, "R": r}, "y0": {"H": h, "R": r}, "y1": {"H": h, "R": r}}
        if x0 != "clamped":
            edges["x0"] = edges["y0"]
        corners = "free" if x0 == "clamped" else "supported"
        panel = {"edges": edges, "corners": corners, "poisson": 0.3, "divisions": 10, "aspect": 1.3}
        return {"panel": panel, "probes": [{"at": [0.9, 0.35]}]}

    data = both_methods(case(1, 1, 1) | {"sweep": {"H": WIDE, "R": WIDE, "edges.x1.H": WIDE}})
    for h, r, own in itertools.product([1, INF], [0, 1e12], [1e4, INF]):
        expected = fdplate.solve(case(h, r, own))["probes"][0]
        for name in ("w", "mx", "my", "mxy"):
            found = data[name].sel(H=h, R=r, H_x1=own).item()
            assert found == pytest.approx(expected[name], abs=1e-9)


@pytest.mark.usefixtures("unrefined")
@pytest.mark.parametrize("name", ["table", "sample"])
def test_scattered_cases(name):
    data = both_methods(CASES / f"{name}.toml")
    swept = [key for key in ("aspect", "H1", "H2", "H2_edge", "R", "K") if key in data]
    assert_matches_solve(data, {"c1": 0.1, "c2": 0.1}, swept)
    assert data.moment.dims == ("case", "section")
    np.testing.assert_array_equal(data["case"], np.arange(data.sizes["case"]))


def test_a_sample_is_seeded_and_even():
    def draw(seed):
        ranges = {"H1": {"from": 0, "to": 8}, "K": {"from": 0.01, "to": 100, "scale": "log"}}
        sweep = {
            "sobol": {"count": 1024, "seed": seed},
            "panel": ["exterior", "interior"],
            **ranges,
        }
        return fdplate.sweep({"strip": {"divisions": 4}, "sweep": sweep})

    data = draw(1)
    xarray.testing.assert_identical(data, draw(1))
    assert (data.H1 != draw(2).H1).all()
    assert set(np.histogram(data.H1, 8, (0, 8))[0]) == {128}
    assert set(np.histogram(np.log10(data.K), 4, (-2, 2))[0]) == {256}
    assert (data.panel == "interior").sum() == 512


@pytest.mark.usefixtures("unrefined")
def test_fields_are_those_of_solve():
    axes = {"H1": [0, 2], "c1": [0, 0.2], "R_interior": [0, INF]}
    fixed = {"divisions": 10, "poisson": 0.2}
    data = both_methods({"strip": fixed, "sweep": {**axes, "fields": True}})
    assert data.mx_field.dims == (*axes, "x", "y")
    assert_matches_solve(data, fixed, axes)
    assert data.x_line.sel(c1=0.2, H1=0, R_interior=0, x=1) == pytest.approx(0.1)


def test_chosen_results_in_single_precision():
    case = {"strip": {}, "sweep": {"H1": FINITE}}
    whole = fdplate.sweep(case)
    case["sweep"] |= {"results": ["deflection"], "storage": "float32"}
    data = fdplate.sweep(case)
    assert list(data.data_vars) == ["deflection", "status"]
    np.testing.assert_array_equal(data.deflection, whole.deflection.astype("float32"), strict=True)


def test_auto_picks_the_cheaper_method():
    many = {name: {"from": 0, "to": 9, "count": 40} for name in ("H1", "R")}
    assert fdplate.sweep({"strip": {}, "sweep": many}).method == "condensed"
    assert fdplate.sweep({"strip": {}, "sweep": {"aspect": [1, 2]}}).method == "direct"


def test_uneven_blocks_and_long_axes():
    axes = {"R": [0, 1, 2], "H1": {"from": 0, "to": 7, "count": 70_001}}
    data = fdplate.sweep({"strip": {"divisions": 6}, "sweep": axes})
    assert data.H1[3000] == 0.3
    assert_matches_solve(data, {"divisions": 6}, axes)
    assert_matches_solve(data.isel(H1=[-1]), {"divisions": 6}, axes, 1)


@pytest.mark.parametrize("method", ["condensed", "direct"])
def test_ill_conditioned_cases_are_refined(method):
    edges = {"x0": "clamped", "x1": {"R": 1}, "y0": "free", "y1": "free"}
    case = {"panel": {"edges": edges}, "probes": [{"at": [0, 0.5]}]}
    data = fdplate.sweep(case | {"sweep": {"aspect": [0.002, 0.02, 1], "R": [0, 1]}}, method=method)
    np.testing.assert_allclose(data.mx, -0.5, rtol=1e-6)


def test_a_failed_case_costs_no_other():
    case = {"panel": {}, "sweep": {"edges": ["simple", "free", "clamped"], "aspect": [1, 2]}}
    with pytest.warns(fdplate.FdplateWarning, match="2 lacks support"):
        data = fdplate.sweep(case)
    assert data.status.values.tolist() == [[0, 0], [1, 1], [0, 0]]
    np.testing.assert_array_equal(data.w.isnull()[..., 0], data.status > 0)


def test_a_case_that_fails_its_statics_is_never_stored(monkeypatch):
    monkeypatch.setattr("fdplate.sweeps.geometry._UNREFINED_LIMIT", -1)
    monkeypatch.setattr("fdplate.models.solution.EQUILIBRIUM_LIMIT", -1)
    data = fdplate.sweep({"strip": {}, "sweep": {"H1": [1, 2]}})
    assert data.status.values.tolist() == [2, 2]
    assert data.moment.isnull().all()


def test_the_file_describes_itself(tmp_path):
    case = {"strip": {"aspect": 1.5}, "sweep": {"R": [0, INF], "H1": np.array([1.0, 2.0])}}
    fdplate.sweep(case, tmp_path / "out.h5").close()
    with h5py.File(tmp_path / "out.h5") as file:
        assert (file.attrs["format_version"], file.attrs["backend"]) == (1, "cpu")
        assert file.attrs["fdplate_version"] == fdplate.__version__
        assert tomllib.loads(file.attrs["case"])["sweep"] == {"R": [0, INF], "H1": [1, 2]}
        assert file["moment"].chunks
        assert [dim[0].name for dim in file["moment"].dims] == ["/R", "/H1", "/section"]
        assert all({"long_name", "units", "sign"} <= set(d.attrs) for d in file.values())
    with xarray.open_dataset(tmp_path / "out.h5", engine="h5netcdf") as data:
        assert data.moment.sel(R=INF, H1=2, section="midspan") > 0


def test_the_point_column_warning_follows_the_rows_of_a_table(tmp_path):
    case = {"strip": {}, "sweep": {"table": str(tmp_path / "t.csv")}}
    (tmp_path / "t.csv").write_text("H1,R\n0,1\n1,0\n")
    assert not fdplate.sweep(case).attrs["warnings"]
    (tmp_path / "t.csv").write_text("H1,R\n0,0\n1,1\n")
    assert "point column" in fdplate.sweep(case).attrs["warnings"]
