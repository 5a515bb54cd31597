"""Bar ends, uplift, pins, singular points and self-weight, against statics."""

import pytest
from cracking_floors import bars

import fdplate
from fdplate.api.reading import read_case
from fdplate.design.collapse import find_collapse
from fdplate.design.factored_loads import one_load
from fdplate.design.limit_analysis.capacities import given_capacities
from fdplate.design.load_effects import LoadEffects
from fdplate.design.model import design_model, for_limit_analysis
from fdplate.design.steel import given_steel
from fdplate.design.uplift import uplift_checks
from fdplate.floor.model import floor_model

approx = pytest.approx
COLUMNS = {"at": "all", "size": "400 mm", "height_above": "3 m", "height_below": "3 m"}


def floor(x, y, live=5, slab=None, **tables):
    return {
        "floor": {
            "x_spans": [f"{span} m" for span in x], "y_spans": [f"{span} m" for span in y],
            "thickness": "200 mm", "E": "30 GPa", "unit_weight": "24 kN/m^3", "fc": "30 MPa",
            "fy": "420 MPa", "mesh": "375 mm", **(slab or {}),
        },
        "loads": [{"case": "live", "pressure": f"{live} kPa"}] * bool(live),
        **tables,
    }  # fmt: skip


def said(result, words):
    return [note for note in result["warnings"] if words in note]


def uplift(case):
    model = design_model(read_case(case))
    return uplift_checks(model, LoadEffects(model))


def resists(area):
    """Nominal, in kN·m/m, at a depth of 170 mm."""
    return area * 420 * (170 - area * 420 / (1.7 * 30e3)) / 1e6


def banded(band):
    steel = bars(["bottom_x"], 300) + bars(["bottom_y", "top_y"], 1500, 155) + bars(["top_x"], 1500)
    steel += bars(["bottom_x"], 1500, y=[f"{at} m" for at in band])
    return floor([6], [6], walls=[{"on": ["A", "B"]}], reinforcement=steel)


@pytest.mark.parametrize("mesh", ["375 mm", "700 mm"])
def test_a_cantilever_folds_where_its_bars_stop(mesh):
    steel = bars(["bottom_x"], 2500) + bars(["bottom_y", "top_y"], 400, 155) + bars(["top_x"], 150)
    steel += bars(["top_x"], 1500, x=["0 m", "7 m"])
    slab = {"overhang": {"x1": "2 m"}, "mesh": mesh}
    case = floor([6], [6], 5, slab, walls=[{"on": ["A", "B"]}], reinforcement=steel)
    assert fdplate.collapse(case)["load_factor"] == approx(resists(150) / (9.8 / 2), rel=1e-4)


@pytest.mark.parametrize("band", [(2.25, 3.75), (2.4, 3.6)])
def test_a_band_of_bars_has_its_real_width(band):
    share, found = (band[1] - band[0]) / 6, fdplate.collapse(banded(band))
    fold = (share * resists(1500) + (1 - share) * resists(300)) / (9.8 * 6**2 / 8)
    assert found["load_factor"] == approx(fold, rel=1e-4)
    assert said(found, "fails in flexure")
    model = floor_model(read_case(banded(band)))
    areas, y = given_steel(model).area[0, 3], model.mesh.grid.y
    total = (areas[1:] + areas[:-1]) / 2 @ (y[1:] - y[:-1])
    assert total == approx(6e-6 * (share * 1500 + (1 - share) * 300))


def test_bars_that_start_at_a_fixed_wall_act_there():
    steel = bars(["top_x"], 1000, x=["0 m", "3 m"]) + bars(["top_x"], 100, x=["-0.3 m", "0 m"])
    walls = [{"on": "A", "support": "fixed"}]
    case = floor([3], [1], 5, {"overhang": {"x0": "300 mm"}}, walls=walls, reinforcement=steel)
    assert fdplate.collapse(case)["load_factor"] == approx(resists(1000) / (9.8 * 4.5), rel=1e-4)


@pytest.mark.parametrize("area", [100, 800, 1200])
@pytest.mark.parametrize("combination", [None, "strength"])
def test_collapse_is_judged_at_the_codes_factors(area, combination):
    case = floor([6], [1], walls=[{"on": ["A", "B"]}], reinforcement=bars(["bottom_x"], area))
    case["combinations"] = [{"name": "strength", "factors": {"dead": 1.2, "live": 1.6}}]
    model = for_limit_analysis(design_model(read_case(case)), at_bar_ends=True)
    capacities = given_capacities(model, None, False)[0]
    (check,) = find_collapse(model, capacities, [one_load(model, combination, None)]).checks
    assert check.ratio == approx((1.2 * 4.8 + 1.6 * 5) * 4.5 / (0.9 * resists(area)), abs=1e-3)


def test_a_wall_that_pulls_is_named_by_every_command():
    slab = {"poisson": 0, "unit_weight": "25 kN/m^3", "mesh": "250 mm"}
    case = floor([2, 7], [4], 3, slab, walls=[{"on": ["A", "B", "C"]}])
    hogging = 8 * (2**3 + 7**3) / (8 * 9)
    (note,) = said(fdplate.solve(case), "pulls")
    assert float(note.split("wall A with ")[1].split()[0]) == approx(
        4 * (hogging / 2 - 8), rel=0.01
    )
    case["floor"]["mesh"] = "500 mm"
    results = fdplate.reinforce(case), fdplate.deflect(case), fdplate.check(case, "aci318")
    for result in (*results, fdplate.collapse(case, design="elastic")):
        assert said(result, "wall A with")
    assert [(check.place, check.status) for check in uplift(case)] == [("wall A", "not checked")]


def test_a_support_that_pulls_only_under_a_pattern_is_found():
    case = floor([4], [2], 5, {"overhang": {"x1": "3 m"}}, walls=[{"on": ["A", "B"]}])
    assert not said(fdplate.solve(case), "pulls")
    assert said(fdplate.solve(case, envelope=True), "pulls")
    pull = 2 * (13.76 * 3**2 / 2 / 4 - 5.76 * 2)
    assert f"{pull:.2f} kN" in uplift(case)[0].note


def test_soil_that_pulls_is_no_pass():
    case = floor([8], [8], 0, {"thickness": "400 mm", "foundation": "80 MN/m^3", "mesh": "500 mm"})
    patch = ["3.75 m", "4.25 m"]
    case["loads"] = [{"pressure": "6000 kPa", "x": patch, "y": patch}]
    assert said(fdplate.reinforce(case), "Soil cannot pull")
    assert [(check.place, check.status) for check in uplift(case)] == [("the soil", "not checked")]


def test_the_soils_pull_under_a_stiff_pad_is_that_of_statics():
    """P / A (1 - 6 e / B) = -80 kPa, over 2/9 of the base."""
    case = floor([4], [4], 0, {"thickness": "1200 mm", "foundation": "20 MN/m^3"})
    del case["floor"]["unit_weight"]
    case["loads"] = [{"force": "1600 kN", "at": ["3.2 m", "2 m"]}]
    (note,) = said(fdplate.solve(case), "Soil cannot pull")
    assert float(note.split("up to ")[1].split()[0]) == approx(80, rel=0.04)


CORE = [
    *({"x": f"{at} m", "from": "7.5 m", "to": "10.5 m"} for at in (7.5, 10.5)),
    *({"y": f"{at} m", "from": "7.5 m", "to": "10.5 m"} for at in (7.5, 10.5)),
]


@pytest.mark.parametrize(
    "case",
    [
        floor([4], [12], walls=[{"on": "all"}]),
        floor([6], [6], walls=[{"on": "all"}], columns=[COLUMNS]),
        floor([6, 6], [6], slab={"overhang": "200 mm"}, walls=[{"on": "all"}]),
        floor([6, 6], [6, 6], slab={"overhang": "1.5 m"}, columns=[COLUMNS]),
        floor(
            [9, 9], [9, 9], 3, {"mesh": "750 mm"}, columns=[COLUMNS | {"except": "B2"}], walls=CORE
        ),
    ],
)
def test_an_ordinary_floor_raises_no_alarm(case):
    assert uplift(case) == []
    assert [
        note
        for note in fdplate.solve(case)["warnings"]
        if "pull" in note or "pins" in note or "run on" in note
    ] == []


def test_columns_with_no_height_are_said_to_be_pins():
    column = {"at": "all", "size": "400 mm"}
    assert said(fdplate.solve(floor([6], [6], columns=[column])), "pins")
    real = column | {"stiffness": "0 kN*m"}
    assert not said(fdplate.solve(floor([6], [6], columns=[real])), "pins")


def test_walls_that_run_on_under_a_balcony_are_named():
    slab = {"overhang": {"x1": "2 m"}}
    assert said(fdplate.solve(floor([5], [4], 4, slab, walls=[{"on": "all"}])), "wall 1; wall 2")
    walls = [{"on": ["A", "B"]}, {"on": ["1", "2"], "from": "A", "to": "B"}]
    assert not said(fdplate.solve(floor([5], [4], 4, slab, walls=walls)), "run on")


def test_singular_probes_are_marked():
    places = {
        (4.2, 4.2): True,
        (4.2, 4): False,
        (2, 2): True,
        (6, 2): True,
        (2, 6): True,
        (6, 6): False,
    }
    case = floor(
        [4, 4], [4, 4], slab={"mesh": "200 mm"}, columns=[COLUMNS | {"at": "B2"}],
        walls=[{"on": ["A", "C", "1", "3"]}, {"x": "2 m", "from": "0 m", "to": "2 m"}],
        openings=[{"x": ["6 m", "7 m"], "y": ["1 m", "2 m"]}],
        probes=[{"at": [f"{x} m", f"{y} m"]} for x, y in places],
    )  # fmt: skip
    case["loads"].append({"force": "10 kN", "at": ["2 m", "6 m"]})
    found = fdplate.solve(case)
    assert [probe["singular"] for probe in found["probes"]] == list(places.values())
    assert said(found, "no limit")
    assert "singular" in found._repr_html_()


@pytest.mark.parametrize(("overhang", "slab_side"), [(0, 6), (0.1, 6.2), (0.2, 6.4)])
def test_edge_beams_have_their_whole_weight(overhang, slab_side):
    beams = [{"on": "all", "width": "400 mm", "depth": "600 mm"}]
    case = floor([6], [6], 0, {"overhang": f"{overhang} m"}, columns=[COLUMNS], beams=beams)
    section = 0.4 * 0.6 - (0.2 + overhang) * 0.2
    assert fdplate.solve(case)["balance"]["load"] == approx(
        24e3 * (slab_side**2 * 0.2 + 24 * section)
    )


def test_in_check_uplift_does_not_cancel_live_load():
    slab = {"thickness": "240 mm", "overhang": "250 mm"}
    case = floor([6] * 3, [6] * 3, 3, slab, columns=[COLUMNS | {"size": "500 mm"}])
    case["loads"].append({"case": "dead", "pressure": "1.5 kPa"})
    case["loads"].append({"case": "wind", "kind": "live", "pressure": "-2.5 kPa"})
    place = {"frame": "2", "span": "A-B", "section": "end", "strip": "total"}
    (row,) = [r for r in fdplate.check(case, "aci318")["rows"] if place.items() <= r.items()]
    assert row["elastic"] == approx(-223e3, rel=0.002)
    assert row["ddm"] == approx(-0.7 * (1.2 * 7260 + 1.6 * 3000) * 6 * 5.5**2 / 8)


@pytest.mark.parametrize("divisions", [20, 60])
def test_a_panel_shows_its_grids_error(divisions):
    """Timoshenko and Woinowsky-Krieger give -0.0571 for this edge."""
    panel = {"aspect": 2, "poisson": 0.3, "edges": "clamped", "divisions": divisions}
    found = fdplate.solve({"panel": panel, "probes": [{"at": [0.5, 0]}]})
    assert found["probes"][0]["my"] + found["grid_error"][0]["my"] == approx(-0.0570, abs=2e-4)
    assert bool(said(found, "grid is coarse")) == (divisions == 20)
