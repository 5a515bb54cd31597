"""The study that sets the panel tables of four methods beside the analog, after Hassan (1989)."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure

from fdplate.progress import steps
from fdplate.reports.figures import COLOURS, INK, MARKERS, data_uri, drawing, figure_bytes
from fdplate.reports.page import render
from fdplate.reports.spreadsheets import Sheet, write_sheets
from fdplate.standards.base import PanelTable
from fdplate.standards.registry import panel_tables
from fdplate.studies.panels_elastic import (
    BANDS,
    CASES,
    LIGHT,
    LIVE_TO_DEAD,
    MOMENTS,
    POISSON,
    ElasticPanels,
)

RATIOS = (1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.75, 2.0)
DIVISIONS = 64
_MIDDLE = "middle_three_quarters"
_ANALYSES = {
    "uniform": ("Uniform load", False, False),
    "pattern": ("Pattern load", True, False),
    "uniform_wood_armer": ("Uniform load, Wood-Armer", False, True),
    "pattern_wood_armer": ("Pattern load, Wood-Armer", True, True),
}
_Key = tuple[int, float, str]
"""Case, ratio and moment."""
_Elastic = dict[str, dict[_Key, dict[str, float]]]


class _Spread(NamedTuple):
    least: float
    greatest: float


def run(folder: Path) -> list[str]:
    """Fills `folder`, and returns the main findings."""
    elastic, rules = _solve(RATIOS, DIVISIONS), panel_tables()
    coarse = _solve(RATIOS[-1:], DIVISIONS // 2)
    change = max(
        abs(value - elastic[name][key][band])
        for name, table in coarse.items()
        for key, bands in table.items()
        for band, value in bands.items()
    )
    keys = sorted(elastic["uniform"], key=lambda key: (key[0], MOMENTS.index(key[2]), key[1]))
    codes = {name: {key: _coefficient(rule, key) for key in keys} for name, rule in rules.items()}
    spreads = dict(_spreads(elastic, codes))
    _write_tables(folder, keys, elastic, codes)
    pictures = {}
    for moment in steps(MOMENTS, "Drawing"):
        svg = figure_bytes(_chart(moment, RATIOS, elastic, codes))
        (folder / f"{moment.replace('_', '-')}.svg").write_bytes(svg)
        pictures[moment] = data_uri(svg)
    page = render(
        "panels.html", "Panel coefficients beside the elastic plate", package="fdplate.studies",
        cases=CASES, ratios=RATIOS, moments=MOMENTS, analyses=_ANALYSES, rules=rules, band=_MIDDLE,
        elastic=elastic, codes=codes, spreads=spreads, pictures=pictures, divisions=DIVISIONS,
        change=change, poisson=POISSON, live=LIVE_TO_DEAD, light=LIGHT,
    )  # fmt: skip
    (folder / "index.html").write_text(page, encoding="utf-8")
    return [
        f"{len(CASES) * len(RATIOS)} panels at {DIVISIONS} divisions; "
        f"halving them changes a coefficient by up to {change:.4f}",
        *(
            f"{rule.title} / elastic, uniform load: "
            + ", ".join(
                f"{place.replace('_', ' ')} {s.least:.2f} to {s.greatest:.2f}"
                for place in MOMENTS
                for s in [spreads[name, place, "uniform"]]
            )
            for name, rule in rules.items()
        ),
    ]


def _solve(ratios: tuple[float, ...], divisions: int) -> _Elastic:
    elastic: _Elastic = {name: {} for name in _ANALYSES}
    for ratio in steps(ratios, "Solving the panels"):
        panels = ElasticPanels(ratio, divisions)
        for case, (name, (_, pattern, design)) in product(CASES, _ANALYSES.items()):
            for moment, bands in panels.coefficients(case, pattern=pattern, design=design).items():
                elastic[name][case, ratio, moment] = bands
    return elastic


def _coefficient(rule: PanelTable, key: _Key) -> float:
    case, ratio, moment = key
    span, place = moment.split("_")
    return abs(getattr(rule.moments(ratio, CASES[case], LIVE_TO_DEAD)[span == "long"], place))


def _spreads(
    elastic: _Elastic, codes: dict[str, dict[_Key, float]]
) -> Iterator[tuple[tuple[str, str, str], _Spread]]:
    """Each rule over the elastic mean across the band that it is meant for."""
    for name, place, analysis in product(panel_tables(), MOMENTS, _ANALYSES):
        ratios = [
            value / elastic[analysis][key][panel_tables()[name].band(place)]
            for key, value in codes[name].items()
            if key[2] == place
        ]
        yield (name, place, analysis), _Spread(min(ratios), max(ratios))


def _write_tables(
    folder: Path, keys: list[_Key], elastic: _Elastic, codes: dict[str, dict[_Key, float]]
) -> None:
    columns = {
        name.replace("_", "-"): {band: {k: table[k][band] for k in keys} for band in BANDS}
        for name, table in elastic.items()
    }
    for name, table in (columns | {"codes": codes}).items():
        headings = ["case", "long_edges_continuous", "short_edges_continuous", "moment", "ratio"]
        rows = [
            [k[0], *CASES[k[0]], k[2], k[1], *(round(column[k], 5) for column in table.values())]
            for k in keys
        ]
        write_sheets(folder / f"{name}.csv", {name: Sheet([*headings, *table], rows)}, force=False)


def _chart(
    moment: str, ratios: tuple[float, ...], elastic: _Elastic, codes: dict[str, dict[_Key, float]]
) -> Figure:
    cases = [case for case in CASES if (case, ratios[0], moment) in elastic["uniform"]]
    rows = len(cases) // 3
    with drawing(9, 2.3 * rows + 1.2) as figure:
        panes = figure.subplots(rows, 3, sharex=True, sharey=True)
        for axes, case in zip(panes.flat, cases, strict=True):
            keys = [(case, ratio, moment) for ratio in ratios]
            for name, (title, pattern, design) in _ANALYSES.items():
                values = [elastic[name][key][_MIDDLE] for key in keys]
                colour, style = "#8b96a3" if design else INK, "--" if pattern else "-"
                axes.plot(ratios, values, style, color=colour, label=title, zorder=2 - design)
            for k, (name, rule) in enumerate(panel_tables().items(), start=1):
                values = [codes[name][key] for key in keys]
                axes.plot(
                    ratios, values, marker=MARKERS[k], color=COLOURS[k], linewidth=0.7,
                    markersize=3.5, label=rule.title,
                )  # fmt: skip
            axes.set_title("Case {}: {} long, {} short continuous".format(case, *CASES[case]))
        axes.set_ylim(bottom=0)
        figure.legend(handles=axes.lines, loc="outside upper center", ncols=4)
        figure.supxlabel("ly / lx")
        figure.supylabel(f"{moment.replace('_', ' span, ')}: moment / q lx²")
        return figure
