"""Tables 3.1 to 3.6 and 5.1 to 5.5 of Misic & Simmonds (1970), recomputed."""

from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from fdplate.arrays import Floats
from fdplate.codes import equivalent_frame, frame_members
from fdplate.codes.direct_design import INTERIOR_SPAN
from fdplate.codes.total_moment import static_moment
from fdplate.studies.code_range import from_fixity
from fdplate.studies.comparisons import Comparison, Printed, PrintedTable
from fdplate.studies.report_cases import DIVISIONS, DRAFT, Strips
from fdplate.studies.running import run_table

_STIFFER = np.array([[1.0], [4.0]])
"""The two readings: columns as the text defines them, and four times as stiff."""
_MORE_THAN_ROUNDING = 0.015
_TWO_READINGS = (
    "The printed elastic values fit columns four times as stiff as the text defines, so both "
    "readings are shown."
)


def report_tables(folder: Path) -> list[PrintedTable]:
    return [
        *_slab_beams(),
        _columns(),
        _faces(),
        _clamped_plate(folder),
        _exterior_moment(folder),
        _interior_share(folder, "5.2", "Column strip's share at an interior support"),
        _exterior_share(folder),
        _interior_share(folder, "5.4", "Column strip's share at midspan", section="midspan"),
        _interior_share(folder, "5.5", "Beam's share of the column strip", result="beam_share"),
    ]


def interior_frame_moment(
    l1: ArrayLike, l2: ArrayLike, c: Floats, reduction: Literal["corley", "third"]
) -> Floats:
    """Hogging at the face of a typical interior span under unit pressure; `c` is size / span."""
    size, load = c * np.asarray(l1), np.asarray(l2, dtype=float)
    centre = frame_members.slab_beam(l1, 1, frame_members.SpanEnd(size, c)).start_fixed_moment
    shear = load * np.asarray(l1) / 2
    return -equivalent_frame.face_moment(-load * centre, shear, load, size, reduction, l2=l2)


def _slab_beams() -> list[PrintedTable]:
    printed, sizes = Printed("3-1-to-3-3"), np.arange(11) / 20
    c1, c2 = (grid.ravel() for grid in np.meshgrid(sizes, sizes, indexing="ij"))
    member = frame_members.slab_beam(1, 1, frame_members.SpanEnd(c1, c2))
    rows = np.rint(20 * (11 * printed["c1_over_l1"] + printed["c2_over_l2"])).astype(int)
    about = "Of its 121 entries, those that were transcribed are shown; the CSV file has them all."
    tables = []
    for number, key, title, values in (
        ("3.1", "carry_over", "Carry-over factor", member.carry_over),
        ("3.2", "k", "Stiffness / (E I / l1)", member.start_stiffness),
        ("3.3", "fem", "Fixed-end moment / (q l2 l1²)", member.start_fixed_moment),
    ):
        known = np.full(len(c1), np.nan)
        known[rows] = printed[key]
        inputs, found = (
            {"c1_over_l1": c1, "c2_over_l2": c2},
            Comparison(key, title, known, values, 3),
        )
        tables.append(
            PrintedTable(
                number, f"Slab-beam: {title[0].lower()}{title[1:]}", about, inputs, [found]
            )
        )
    return tables


def _columns() -> PrintedTable:
    printed = Printed("3-4")
    half = printed["t_over_h"] / 2
    found = frame_members.column_stiffness(1, 1, half, half)
    return PrintedTable(
        "3.4",
        "Column stiffness",
        "The column is rigid through half the slab's thickness t at each end.",
        printed.columns("t_over_h"),
        [Comparison("kc", "Stiffness / (E I / h)", printed["kc"], found, 3)],
    )


def _faces() -> PrintedTable:
    printed = Printed("3-5")
    span, c = printed["span_ft"], printed["c_over_l"]
    direct = INTERIOR_SPAN.interior * static_moment(1, span, span * (1 - c))
    return PrintedTable(
        "3.5",
        "Hogging moment at the column face",
        "In kip ft, for a square interior panel under 1 kip/ft². As in the report, the clear "
        "span is not held to 0.65 l1.",
        printed.columns("span_ft", "c_over_l"),
        [
            Comparison(key, title, printed[key], values, 1)
            for key, title, values in (
                ("direct_design", "Direct Design", direct),
                ("frame_corley", "Frame, Corley", interior_frame_moment(span, span, c, "corley")),
                (
                    "frame_vc_over_3",
                    "Frame, V c / 3",
                    interior_frame_moment(span, span, c, "third"),
                ),
            )
        ],
    )


def _clamped_plate(folder: Path) -> PrintedTable:
    printed, name = Printed("3-6"), "sweep-table-3-6"
    heading = (
        f'[panel]\nedges = "clamped"\npoisson = 0.3\ndivisions = {DIVISIONS}\n\n'
        "[[probes]]\nat = [0.5, 0.5]\n\n[[probes]]\nat = [0, 0.5]"
    )
    data = run_table(folder, name, heading, {"aspect": printed["b_over_a"]})
    w, mx = data["w"].values, data["mx"].values
    return PrintedTable(
        "3.6",
        "A clamped plate",
        "Poisson's ratio is 0.3. The printed values are the report's own finite differences.",
        printed.columns("b_over_a"),
        [
            Comparison(
                key, title, printed[f"{key}_report"], values, places,
                printed.misprinted(f"{key}_report"),
            )
            for key, title, values, places in (
                ("w", "Centre w / (q a⁴ / D)", w[:, 0], 5),
                ("m_edge", "Edge mx / (q a²)", mx[:, 1], 4),
                ("m_centre", "Centre mx / (q a²)", mx[:, 0], 4),
            )
        ],
        name,
    )  # fmt: skip


def _exterior_moment(folder: Path) -> PrintedTable:
    printed = Printed("5-1")
    columns = {**printed.columns("aspect", "R"), "K": _STIFFER * from_fixity(printed["fixity"])}
    strips = Strips(folder, "table-5-1", "exterior", **columns)
    return PrintedTable(
        "5.1",
        "Exterior hogging moment / M0",
        f"Point columns, and no beams in bending; fixity is K′ / (1 + K′). {_TWO_READINGS}",
        printed.columns("fixity", "R", "aspect"),
        _compared(printed, strips, "5.1", "moment", "exterior"),
        strips.name,
    )


def _exterior_share(folder: Path) -> PrintedTable:
    printed = Printed("5-3")
    inputs = printed.columns("H1", "H2", "R", "aspect")
    strips = Strips(folder, "table-5-3", "exterior", **inputs, Kc=3 * _STIFFER)
    return PrintedTable(
        "5.3",
        "Column strip's share at the exterior support",
        f"The columns have Kc = 3 Ks, and the edge beam is H2 / 2. {_TWO_READINGS}",
        inputs,
        _compared(printed, strips, "5.3", "column_share", "exterior"),
        strips.name,
    )


def _interior_share(
    folder: Path, number: str, title: str, result: str = "column_share", section: str = "interior"
) -> PrintedTable:
    name = number.replace(".", "-")
    printed = Printed(name)
    inputs = printed.columns("H1", "H2", "aspect")
    strips = Strips(folder, f"table-{name}", "interior", **inputs)
    about = "A typical interior panel. The column strip includes its beam."
    comparisons = _compared(printed, strips, number, result, section)
    return PrintedTable(number, title, about, inputs, comparisons, strips.name)


def _compared(
    printed: Printed, strips: Strips, number: str, result: str, section: str
) -> list[Comparison]:
    def rule(key: str, title: str, method: str) -> Comparison:
        inside, anyway = (
            np.atleast_2d(strips.rule(method, result, section, regardless=regardless))[0]
            for regardless in (False, True)
        )
        values = np.where(np.isnan(printed[key]), inside, anyway)
        astray = np.abs(values - printed[key]) > _MORE_THAN_ROUNDING
        return Comparison(
            key, title, printed[key], values, 2, astray, "does not follow from the rule"
        )

    readings = np.atleast_2d(strips.elastic(result, section))
    names = {"elastic": "Elastic"}
    if len(readings) > 1:
        names = {"elastic": "Elastic, as defined", "elastic_4k": "Columns × 4"}
    return [
        *(
            Comparison(key, title, printed["elastic"], values, 2, printed.misprinted("elastic"))
            for (key, title), values in zip(names.items(), readings, strict=True)
        ),
        rule("aci_318_71", "ACI 318-71", DRAFT),
        rule(f"eq_{number.replace('.', '_')}", f"Equation {number}", "suggested"),
    ]
