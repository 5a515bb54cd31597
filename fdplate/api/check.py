"""`fdplate.check`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from fdplate.api.comparison import compare_case
from fdplate.api.pages import ReportPart, check_report_output, write_report
from fdplate.api.reading import read_case
from fdplate.api.result import Result
from fdplate.api.solve import warn
from fdplate.api.sweep import Collector
from fdplate.design.check.swept_strip import check_sweep
from fdplate.errors import InputError
from fdplate.inputs.case import Case, CaseSource
from fdplate.reports.blocks import ReportSection
from fdplate.reports.check_tables import sweep_blocks
from fdplate.results import CheckResult, CheckSweepResult
from fdplate.standards.registry import find_standard
from fdplate.storage.reader import open_dataset
from fdplate.sweeps.run import Observer

if TYPE_CHECKING:
    import xarray


def check(
    case: CaseSource,
    code: str,
    output: str | os.PathLike[str] | None = None,
    *,
    force: bool = False,
) -> "Result[CheckResult] | xarray.Dataset":
    """Set a code's moments beside the elastic ones, for a floor, a panel or a strip.

    Args:
        case: the path of a case file, or a dictionary of the same shape.
        code: a standard, such as "aci318-14". `fdplate check --help` lists them.
        output: an HTML report to write; or, for a strip with a `[sweep]`, the HDF5 file.
        force: replace `output` if it exists.

    Returns:
        For one case, a mapping of what `fdplate check --json` prints. For a swept strip, the
        stored dataset; the notes on its limits are then warnings.

    Raises:
        InputError: the case or an argument must be corrected.
        FdplateError: no sound answer could be found or written.
    """
    read, path = read_case(case), None if output is None else Path(output)
    if not is_swept_strip(read):
        result = check_one(read, code, path, force=force)
        warn(result["warnings"])
        return result
    observer = Collector(in_memory=False)
    stored = check_many(read, code, path, observer, force=force)
    warn([*observer.warnings, *stored["notes"]])
    return open_dataset(Path(stored["output"]))


def is_swept_strip(case: Case) -> bool:
    return case.kind == "strip" and case.sweep is not None


def check_one(case: Case, code: str, output: Path | None, *, force: bool) -> Result[CheckResult]:
    if output is not None:
        check_report_output(case, output, force=force)
    result, section = compare_case(case, code, for_report=output is not None)
    if output is not None and section is not None:
        write_report(case, output, [_part(result, section)], force=force)
    return result


def check_many(
    case: Case, code: str, output: Path | None, observer: Observer, *, force: bool
) -> Result[CheckSweepResult]:
    standard = find_standard(code, "strip")
    methods = {name: method.title for name, method in standard.strip_methods.items()}
    if output is None:
        raise InputError(
            f"{case.source}: the check of a [sweep] is stored, not printed. Add -o FILE.h5."
        )
    notes = check_sweep(case, code, output, observer, force=force)
    found = {"code": standard.name, "methods": methods, "output": str(output), "notes": notes}
    return Result(found, sweep_blocks)


def check_part(case: Case, code: str) -> ReportPart:
    result, section = compare_case(case, code, for_report=True)
    assert section is not None
    return _part(result, section)


def _part(result: Result[CheckResult], section: ReportSection) -> ReportPart:
    return ReportPart(section, result["warnings"], result.get("checks", ()))
