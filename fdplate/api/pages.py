"""The report page, to which each design command adds its own section."""

from collections.abc import Sequence
from pathlib import Path

from fdplate.api.result import plain
from fdplate.api.solve import solve_case, sweep_ignored
from fdplate.floor.solution import SolvedFloor
from fdplate.inputs.case import Case
from fdplate.progress import tell
from fdplate.reports.blocks import ReportSection
from fdplate.reports.files import check_output, file_format, write_file
from fdplate.solvers.cpu import Cpu


def check_report_output(case: Case, path: Path, *, force: bool) -> None:
    """Call this before the work, to fail early."""
    file_format(path, ("html", "htm"))
    check_output(path, force=force, inputs=case.files)


def write_report(
    case: Case,
    path: Path,
    sections: Sequence[ReportSection] = (),
    warnings: Sequence[str] = (),
    *,
    force: bool,
    combination: str | None = None,
    pattern: str | None = None,
    envelope: bool = False,
    converge: bool = False,
) -> list[str]:
    """The elastic analysis, then `sections`. Returns all the warnings on the page."""
    from fdplate.reports.floor_report import floor_sections, panel_sections, report_page

    solved = solve_case(case, Cpu(), combination, pattern, envelope, converge)
    notes = list(dict.fromkeys([*sweep_ignored(case), *solved.warnings, *warnings]))
    results, title = plain(solved.to_dict()), Path(case.source).stem
    tell("Drawing")
    if isinstance(solved, SolvedFloor):
        elastic, title = floor_sections(solved, results), solved.model.layout.slab.title or title
    else:
        elastic = panel_sections(solved.forces, results)
    write_file(path, report_page(title, [*elastic, *sections], notes, case.text), force=force)
    return notes
