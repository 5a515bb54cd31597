"""`fdplate study misic-simmonds`, run once as a user would."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from support import ROOT, read_rows, run

import fdplate
from fdplate.studies.claims import Claim, Trial

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "new" / "report"
    assert run("study", "misic-simmonds", "-o", path).stderr == ""
    return path


@pytest.mark.parametrize(
    ("table", "column", "tolerance"),
    [
        ("3-1", "carry_over", 0.0005),
        ("3-2", "k", 0.002),
        ("3-3", "fem", 0.0005),
        ("3-4", "kc", 0.0005),
        ("3-5", "direct_design", 0.1),
        ("3-5", "frame_corley", 0.1),
        ("3-5", "frame_vc_over_3", 0.1),
        ("3-6", "w", 1e-5),
        ("3-6", "m_edge", 1.5e-4),
        ("3-6", "m_centre", 1e-4),
        ("5-1", "elastic_4k", 0.044),
        ("5-1", "aci_318_71", 0.0051),
        ("5-2", "elastic", 0.011),
        ("5-2", "aci_318_71", 0.0051),
        ("5-3", "elastic_4k", 0.055),
        ("5-4", "elastic", 0.018),
        ("5-5", "elastic", 0.034),
        ("5-5", "aci_318_71", 0.0051),
    ],
)
def test_every_printed_value(folder, table, column, tolerance):
    rows = [
        r for r in read_rows(folder / f"table-{table}.csv") if r[f"{column}_printed"] is not None
    ]
    assert len(rows) >= 9
    for row in rows:
        difference = row[f"{column}_recomputed"] - row[f"{column}_printed"]
        assert row[f"{column}_difference"] == pytest.approx(difference, abs=1e-7)
        assert (abs(difference) > tolerance) == (f"{column}: misprint" in (row["note"] or ""))


@pytest.mark.parametrize("number", ["1", "2", "3", "4", "5"])
def test_rows_keep_the_order_of_the_report_and_its_equations_fit(folder, number):
    name = f"table-5-{number}.csv"
    printed, rows = read_rows(ROOT / "fdplate/studies/data" / name), read_rows(folder / name)
    assert [(r["aspect"], r["elastic"]) for r in printed] == [
        (r["aspect"], r["elastic_printed"]) for r in rows
    ]
    errors = np.abs(np.array([row[f"eq_5_{number}_difference"] for row in rows], dtype=float))
    # Most of the values printed for 5.4 do not follow from it, and are marked so.
    assert np.nanmedian(errors) < 0.01 or number == "4"
    assert [f"eq_5_{number}:" in (row["note"] or "") for row in rows] == list(errors > 0.015)


def test_the_page_is_whole_and_offline(folder):
    page = (folder / "index.html").read_text(encoding="utf-8")
    figures = ["figure-2-1", *(f"figure-5-{k}" for k in range(1, 18))]
    for link in re.findall(r'(?:href|src)="([^"]*)"', page):
        here = f'id="{link[1:]}"' in page if link[0] == "#" else link.startswith("data:")
        assert here or (folder / link).is_file(), link
    for name in figures:
        assert f'id="{name}"' in page
        assert ElementTree.parse(folder / f"{name}.svg").find(".//{*}text") is not None
    assert page.count("<img") == len(figures)


def test_the_verdicts_follow_the_numbers(folder):
    rows = read_rows(folder / "claims.csv")
    assert {row["claim"] for row in rows} == {1, 2, 3, 4, 5}
    # With H1 = H2 = 1 the curvature is uniform across the panel, so the beam takes 1 / (1 + 1/2).
    beam = next(row for row in rows if row["claim"] == 4)
    assert (beam["found"], beam["verdict"]) == (pytest.approx(2 / 3, abs=1e-6), "Partly confirmed")
    met, missed = Trial("", 1, most=2), Trial("", 1, least=2)
    verdicts = [Claim("", trials, []).verdict for trials in ([met], [met, missed], [missed])]
    assert verdicts == ["Confirmed", "Partly confirmed", "Refuted"]


def test_a_case_left_in_the_folder_gives_its_results_again(folder):
    again = fdplate.sweep(folder / "sweep-table-5-5.toml")["beam_share"].sel(section="interior")
    expected = [row["elastic_recomputed"] for row in read_rows(folder / "table-5-5.csv")]
    assert again.values == pytest.approx(expected, abs=1e-7)


def test_an_unknown_study_lists_the_others(tmp_path):
    with pytest.raises(fdplate.InputError, match="misic-simmonds, ddm"):
        fdplate.study("efm", tmp_path)
