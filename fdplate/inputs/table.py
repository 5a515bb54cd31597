"""A table of cases: a column for each parameter, a row for each case."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, product
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from fdplate.errors import InputError
from fdplate.inputs.parameters import Parameter, to_number
from fdplate.inputs.text import loosely, read_text, shown, suggest
from fdplate.inputs.units import is_quantity
from fdplate.inputs.workbook import is_workbook, workbook_text

MOST_BYTES = 500 * 10**6
_DELIMITERS = ",;\t|"
_LINES_BEFORE_HEADER = 50
_LABELS = {"#", "label", "name", "id", "case", "no", "note", "notes", "comment", "description"}
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_NUMBER_LIKE = re.compile(r"[+-]?\d[\d ]*(?:[.,]\d+)? ?(?:%|/ ?\d+)?")
_UNIT_IN_HEADING = re.compile(r"[(\[].+[)\]]$")

_Rows = list[tuple[int, list[str]]]


@dataclass(frozen=True, eq=False)
class CaseTable:
    columns: dict[str, NDArray[np.generic]]
    labels: dict[str, list[str]]
    """Columns of text, carried into the results."""

    @property
    def count(self) -> int:
        return len(next(iter(self.columns.values())))


def read_table(path: Path, parameters: Mapping[str, Parameter]) -> CaseTable:
    text = workbook_text(path) if is_workbook(path) else read_text(path, MOST_BYTES)
    try:
        header_line, delimiter, header = _find_header(path, text, parameters)
        names = _parameter_names(path, header, parameters)
        body = "".join(text.split("\n", header_line)[header_line:])
        if not body.strip():
            raise InputError(f"{path}: there are no cases below the header. Add a row for each.")
        plain = _plain_numbers(body, names, parameters) if delimiter == "," else None
        if plain is not None:
            return plain
        rows = list(_rows(body, delimiter, header_line, starts_with_label=not names[0]))
    except csv.Error as error:
        raise InputError(f"{path}: this is not a table ({error}). Save it as CSV.") from None
    return _from_cells(path, header, names, rows, parameters, delimiter)


def _find_header(
    path: Path, text: str, parameters: Mapping[str, Parameter]
) -> tuple[int, str, list[str]]:
    """The line, below any title, that names the most parameters."""
    known = set(map(loosely, parameters))
    best: tuple[int, int, str, list[str]] = (0, 0, ",", [])
    first: list[str] = []
    for number, line in enumerate(islice(io.StringIO(text), _LINES_BEFORE_HEADER), start=1):
        if line.startswith("#") and line[1:2] not in _DELIMITERS:
            continue
        for delimiter in _DELIMITERS:
            cells = [cell.strip() for cell in next(_reader([line], delimiter), [])]
            first = first or list(filter(None, cells))
            found = sum(loosely(cell) in known for cell in cells)
            if found > best[0]:
                best = (found, number, delimiter, cells)
    if not first:
        raise InputError(f"{path}: the table is empty. Add a header and a row for each case.")
    if not best[0]:
        raise InputError(
            f"{path}: no header names a parameter; the first cell is {shown(first[0])}. "
            + _heading_cure(first[0], parameters)
        )
    return best[1:]


def _reader(lines: Iterator[str] | list[str], delimiter: str) -> "csv._reader":  # type: ignore[name-defined]
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _parameter_names(
    path: Path, header: list[str], parameters: Mapping[str, Parameter]
) -> list[str | None]:
    by_spelling = {loosely(name): name for name in parameters}
    names = [by_spelling.get(loosely(cell)) for cell in header]
    for name in filter(None, names):
        if names.count(name) > 1:
            raise InputError(f"{path}: two columns are headed {name}. Keep one.")
    return names


def _is_bare_number(parameter: Parameter) -> bool:
    return not parameter.choices and parameter.unit == "1"


def _plain_numbers(
    body: str, names: list[str | None], parameters: Mapping[str, Parameter]
) -> CaseTable | None:
    """The quick way, for a clean table. Anything doubtful is left to be read cell by cell."""
    known = [name for name in names if name and _is_bare_number(parameters[name])]
    if len(known) < len(names):
        return None
    try:
        values = np.loadtxt(io.StringIO(body), delimiter=",", comments=None, ndmin=2)
    except ValueError:
        return None
    if values.shape[1] != len(known):
        return None
    columns: dict[str, NDArray[np.generic]] = {}
    for name, column in zip(known, values.T, strict=True):
        if not parameters[name].allows(column).all():
            return None
        columns[name] = column.astype(np.int64) if parameters[name].whole else column + 0.0
    return CaseTable(columns, {})


def _rows(
    body: str, delimiter: str, lines_before: int, *, starts_with_label: bool
) -> Iterator[tuple[int, list[str]]]:
    """`#3` in a column of labels is a label, and `# 3` starts a comment."""
    reader = _reader(io.StringIO(body), delimiter)
    for row in reader:
        cells = [cell.strip() for cell in row]
        mark = "# " if starts_with_label and any(cells[1:]) else "#"
        if any(cells) and not cells[0].startswith(mark):
            yield lines_before + reader.line_num, cells


def _from_cells(
    path: Path,
    header: list[str],
    names: list[str | None],
    rows: _Rows,
    parameters: Mapping[str, Parameter],
    delimiter: str,
) -> CaseTable:
    if not rows:
        raise InputError(f"{path}: there are no cases below the header. Add a row for each.")
    for line, cells in rows:
        if any(cells[len(header) :]):
            raise InputError(
                f"{path}: row {line} has more cells than the header. "
                "If a comma is its decimal mark, use points, or put semicolons between cells."
            )
        cells += [""] * (len(header) - len(cells))
    numeric = [k for k, name in enumerate(names) if name and _is_bare_number(parameters[name])]
    decimal_comma = _has_decimal_commas(path, header, numeric, rows, delimiter)
    table = CaseTable({}, {})
    for k, name in enumerate(names):
        cells = [row[k] for _, row in rows]
        if name is None:
            if any(cells):
                _require_label(path, header[k], cells, parameters, is_first=not any(names[:k]))
                table.labels[header[k] if header[k] not in table.labels else f"column {k + 1}"] = (
                    cells
                )
            continue
        spelled = (
            [cell.replace(",", ".") for cell in cells] if decimal_comma and k in numeric else cells
        )
        try:
            table.columns[name] = parameters[name].check_all(spelled)
        except ValueError as error:
            fault, bad = error.args
            fault = fault if cells[bad] else f"the cell is empty. {parameters[name].hint}"
            raise InputError(f"{path}: row {rows[bad][0]}, column {name}: {fault}") from None
    return table


def _has_decimal_commas(
    path: Path, header: list[str], numeric: list[int], rows: _Rows, delimiter: str
) -> bool:
    """Decided from cells that can be read only one way. `1,500` alone could be 1.5 or 1500."""
    certain: set[str] = set()
    doubtful: dict[str, tuple[int, int, str]] = {}
    for line, cells in rows:
        for k, mark in product(numeric, ",."):
            if mark in cells[k] and _MAYBE_THOUSANDS.fullmatch(cells[k]):
                doubtful.setdefault(mark, (line, k, cells[k]))
            elif mark in cells[k]:
                certain.add(mark)
    usual = set() if delimiter == ";" or "," in doubtful else {"."}
    for mark, (line, k, cell) in doubtful.items():
        if (certain or usual) != {mark}:
            raise InputError(
                f"{path}: row {line}, column {header[k]}: {shown(cell)} is ambiguous: its mark "
                "could be decimal, or part the thousands. Write it with no mark for thousands, "
                "and with two or four decimals."
            )
    return "," in certain


def _require_label(
    path: Path,
    heading: str,
    cells: list[str],
    parameters: Mapping[str, Parameter],
    *,
    is_first: bool,
) -> None:
    """Numbers or choices under an unknown heading are a misspelt parameter, not labels.

    Under no heading, they may count the rows only if they come before the parameters.
    """
    word = loosely(heading)
    if (word in _LABELS or word.startswith("label")) if word else is_first:
        return
    choices = {choice for parameter in parameters.values() for choice in parameter.choices}
    values = sum(
        cell.casefold() in choices
        or not np.isnan(to_number(cell.replace(",", ".")))
        or bool(_NUMBER_LIKE.fullmatch(cell))
        or is_quantity(cell)
        for cell in cells[:1000]
    )
    if 2 * values >= sum(map(bool, cells[:1000])) > 0:
        if not word:
            raise InputError(
                f"{path}: a column of numbers has no heading. Give it one or, if a comma is "
                "the decimal mark, use points, or put semicolons between cells."
            )
        raise InputError(
            f"{path}: unknown column {shown(heading)}. {_heading_cure(heading, parameters)} "
            'To keep it as labels, start its heading with "label".'
        )


def _heading_cure(heading: str, parameters: Mapping[str, Parameter]) -> str:
    name = _UNIT_IN_HEADING.sub("", heading)
    return suggest(name, parameters) + " A unit goes in each cell." * (name != heading)
