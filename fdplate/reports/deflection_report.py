"""The report's section on deflection, with maps of it and of the cracks."""

from collections.abc import Iterator

import numpy as np

from fdplate.design.deflection.history import LoadHistory
from fdplate.design.deflection.results import MEASURES
from fdplate.reports.blocks import Picture, ReportSection
from fdplate.reports.deflection_tables import basis, closing, deflection_tables, hand_tables
from fdplate.reports.floor_drawings import field_maps
from fdplate.reports.solution_tables import Results


def deflection_section(history: LoadHistory, results: Results) -> ReportSection:
    display = history.model.layout.display
    blocks = [
        *basis(results, display),
        *deflection_tables(results, display),
        _deflection_maps(history),
        *_crack_maps(history),
        *hand_tables(results, display),
        *closing(results),
    ]
    return ReportSection("Cracked and long-term deflection", blocks)


def _deflection_maps(history: LoadHistory) -> Picture:
    display = history.model.layout.display
    fields = {
        f"{MEASURES[name].capitalize()} ({display.label('size')})": display.value("size", values)
        for name, values in history.deflections.items()
    }
    caption = "Deflections are positive downward. Each map has its own scale."
    caption += " Each point is under its own worst pattern of live load." * (len(history.runs) > 1)
    return field_maps(history.model.analog.plate, fields, caption, display)


def _crack_maps(history: LoadHistory) -> Iterator[Picture | str]:
    model, points = history.model, history.sections.points
    run = history.governing(model.meshed.solid)
    for settled in dict.fromkeys((run.service, run.last)):
        when = "in the long term" if settled is not run.service else "under the service load"
        when += f" ({run.pattern.name})" * (len(history.runs) > 1)
        if not settled.cracking.any():
            yield f"The slab has no cracks {when}."
            continue
        fields = {
            f"{face} face, bars along {axis}": points.on_cells(np.where(shares > 0, shares, np.nan))
            for face, both in zip(("Bottom", "Top"), settled.cracking, strict=True)
            for axis, shares in zip("xy", both, strict=True)
        }
        caption = (
            f"Cracked zones {when}. The colour is ζ: how far the flexibility has gone from "
            "uncracked (0) to fully cracked (1). Blank is uncracked."
        )
        yield field_maps(model.analog.plate, fields, caption, model.layout.display)
