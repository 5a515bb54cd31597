"""The study of the Direct Design Method, on a thinned range with values off the fitted grid."""

import re
from math import prod

import numpy as np
import pytest
from support import read_rows

import fdplate
from fdplate.codes import refitted
from fdplate.studies import ddm
from fdplate.studies.code_range import FAMILIES, CodeRange, SolvedFamily
from fdplate.studies.refit import EQUATIONS

pytestmark = pytest.mark.slow

SMALL = CodeRange(
    divisions=32, aspects=(0.55, 1.9), columns=(0.0625, 0.1875), beam_powers=(-4, 0, 5),
    ratio_powers=(-3, 1, 3), edge_beams=(0, 3), torsion_count=5, column_count=6,
)  # fmt: skip


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("ddm")
    with pytest.MonkeyPatch.context() as patch:
        every = ddm.studied_rules()
        one = {"aci318-14": every["aci318-14"]}
        patch.setattr(ddm, "studied_rules", lambda mapped_only=False: one if mapped_only else every)
        ddm.run(path, SMALL)
    return path


@pytest.fixture(scope="module")
def errors(folder):
    rows = read_rows(folder / "errors.csv")
    return {(row["rule"], row["floor"], row["section"], row["strip"]): row for row in rows}


def test_the_whole_range_has_a_million_cases_and_meets_the_limits():
    span = CodeRange()
    axes = (
        span.aspects,
        span.columns,
        span.beam_powers,
        span.ratio_powers,
        *span.restraints.values(),
    )
    assert prod(map(len, axes)) * (1 + len(span.edge_beams) / len(axes[2]) / len(axes[3])) > 1e6
    assert [(axis[0], axis[-1]) for axis in axes[:2]] == [(0.5, 2), (0.05, 0.2)]


def test_a_stored_case_is_the_strip_that_it_names(folder):
    one = fdplate.load(folder / "beams-end.h5").isel(aspect=1, c1=0, beams=2, ratio=0, R=1, K=3)
    strip = {name: one[name].item() for name in ("aspect", "c1", "c2", "H1", "H2", "R", "K")}
    assert strip["H1"] * strip["aspect"] ** 2 / strip["H2"] == pytest.approx(0.2)
    solved = fdplate.solve({"strip": {**strip, "divisions": SMALL.divisions}})
    assert one["beam_share"].values == pytest.approx(list(solved["beam_share"].values()), rel=1e-5)
    figure = fdplate.chart(folder / "beams-end.h5", x="beams", y="beam_share", code="aci318-14")
    (rule,) = (line for line in figure.axes[0].lines if line.get_linewidth() == 1.15)
    assert rule.get_ydata() == pytest.approx([0.85 * 5 ** (-4 / 3), 0.85, 0.85])


def test_the_shares_of_the_range_by_counting(folder, errors):
    short = -fdplate.load(folder / "beams-end.h5")["moment"].values[..., 2] - 0.70
    short[..., -1, -1] += 0.05  # A rigid column and edge beam are the fully restrained edge.
    row = errors["aci318-14", "beams on all sides", "first interior support", "total"]
    assert row["least"] == pytest.approx(-short.max(), abs=1e-5)
    assert 0 < row["short_by_010"] == pytest.approx(np.mean(short > 0.1), abs=1e-5)


@pytest.mark.parametrize(("rule", "method"), [("aci318-71", "ddm"), ("suggested", "suggested")])
def test_the_worst_case_can_be_checked_alone(errors, rule, method):
    row = errors[rule, "all", "exterior support", "column"]
    strip = dict(pair.split(" = ") for pair in row["worst_case"].replace("c1 = ", "").split(", "))
    case = {"strip": {**strip, "c1": strip["c2"], "divisions": SMALL.divisions}}
    found = fdplate.check(case, "aci318-71")["rows"][1]
    assert found["elastic"] - found[method] == pytest.approx(row["least"], abs=1e-3)


def test_the_shipped_constants_halve_the_error_on_cases_that_they_never_saw(folder):
    solved = [
        SolvedFamily(family, fdplate.load(folder / f"{family.name}.h5")) for family in FAMILIES
    ]
    for equation in EQUATIONS:
        own = [one for one in solved if equation.covers(one.family)]
        before, after = (
            max(np.abs(equation.error(one.values, one.elastic, constants)).max() for one in own)
            for constants in (None, refitted.CONSTANTS[equation.number])
        )
        assert after <= min(before / 2, refitted.WORST_ERRORS[equation.number]), equation.number


def test_the_page_is_whole_and_the_refit_improves(folder):
    page = (folder / "index.html").read_text(encoding="utf-8")
    assert "not in itself a failure" in page
    assert all((folder / link).is_file() for link in re.findall(r'href="([^"#:]+)"', page))
    fits = read_rows(folder / "refit.csv")
    assert [fit["worst"] < fit["worst_before"] <= 1 for fit in fits] == [True] * 5
