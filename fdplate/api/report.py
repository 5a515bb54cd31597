"""`fdplate.report`."""

import os
from pathlib import Path

from fdplate.api import strength
from fdplate.api.check import check_section
from fdplate.api.deflect import deflect_section
from fdplate.api.pages import check_report_output, write_report
from fdplate.api.reading import read_case
from fdplate.api.solve import warn
from fdplate.inputs.case import CaseSource


def report(
    case: CaseSource,
    output: str | os.PathLike[str],
    *,
    combination: str | None = None,
    pattern: str | None = None,
    envelope: bool = False,
    converge: bool = False,
    code: str | None = None,
    reinforce: bool = False,
    collapse: bool = False,
    deflect: bool = False,
    force: bool = False,
) -> Path:
    """Write one offline HTML page on a case: its plan, fields, diagrams and tables.

    The first options are those of `solve`. `code`, `reinforce`, `collapse` and `deflect` each add
    the section of that command, run with its own defaults and loads. Returns the page's path.
    """
    read, path = read_case(case), Path(output)
    check_report_output(read, path, force=force)
    added = [check_section(read, code)] if code else []
    added += [strength.report_section(read, "reinforce")] if reinforce else []
    added += [strength.report_section(read, "collapse")] if collapse else []
    added += [deflect_section(read)] if deflect else []
    sections, notes = [section for section, _ in added], [n for _, own in added for n in own]
    notes = write_report(
        read, path, sections, notes, force=force, combination=combination, pattern=pattern,
        envelope=envelope, converge=converge,
    )  # fmt: skip
    warn(notes)
    return path
