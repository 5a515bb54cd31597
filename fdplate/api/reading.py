"""A case as every command reads it."""

from fdplate.inputs import case as case_files
from fdplate.inputs.case import Case, CaseSource, naming
from fdplate.inputs.floor import Floor


def read_case(given: CaseSource) -> Case:
    """Any code or law that it names is checked against the registry, whatever the command."""
    case = case_files.read_case(given)
    if isinstance(case.structure, Floor):
        tables = case.structure.tables
        if (tables.design.code, tables.deflection.law) != (None, None):
            from fdplate.standards.registry import check_names

            with naming(case):
                check_names(tables)
    return case
