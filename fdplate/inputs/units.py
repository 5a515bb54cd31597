"""Quantities as people write them, turned into SI. Nothing in them is ever evaluated."""

import math
import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, core_schema

from fdplate.inputs.text import shown

_LONGEST = 80
_LARGEST = 1e18
_US_UNIT = re.compile(
    r"\b(in|inch|inches|ft|foot|feet|yd|yards?|lb[fs]?|pounds?|kips?|[pk][slc][if])\b"
)
_NUMBER = r"[+-]?(?:\d{1,3}(?: \d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:e[+-]?\d{1,3})?"
_QUANTITY = re.compile(rf"({_NUMBER}) ?([a-z'\"].*)?", re.ASCII)
_FEET_AND_INCHES = re.compile(
    r"(?P<minus>-)?(?:(?P<feet>\d+(?:\.\d+)?) ?(?:'|ft|feet|foot)[ -]*)?"
    r"(?:(?:(?P<inches>\d+(?:\.\d+)?)(?![\d/])[ -]*)?(?:(?P<top>\d+)/(?P<bottom>[1-9]\d*))? ?"
    r"(?<![a-z'])(?:\"|in|inch|inches))?",
    re.ASCII,
)
_FACTOR = re.compile(r" ?([*/.-])? ?([a-z]+)(?:\^?(-?\d)(?!\d))?", re.ASCII)
_SPELLINGS = {
    **dict.fromkeys(("''", "”", "“", "″"), '"'),
    **dict.fromkeys(("’", "‘", "′"), "'"),
    **dict.fromkeys(("−", "–"), "-"),
    **dict.fromkeys(("·", "⋅", "×"), "*"),
    "**": "^",
    "⁄": "/",
    " per ": "/",
}


@dataclass(frozen=True)
class Measure:
    """A kind of quantity. As an annotation, it makes a field read such text into SI."""

    what: str
    unit: str
    example: str
    least: float = -_LARGEST

    @property
    def positive(self) -> "Measure":
        return replace(self, least=1 / _LARGEST)

    @property
    def not_negative(self) -> "Measure":
        return replace(self, least=0.0)

    def __call__(self, value: object) -> float:
        """Raises `ValueError`, with the hint."""
        text = as_text(value)
        if text is None:
            is_number = isinstance(value, int | float) and not isinstance(value, bool)
            fault = "has no unit" if is_number else "is not a quantity"
            raise ValueError(f"{shown(value)} {fault}. {self.hint}")
        try:
            number = _in_si(text, self.unit)
        except ValueError as error:
            raise ValueError(f"{shown(text)} {error}. {self.hint}") from None
        if not self.least <= number <= _LARGEST:
            fault = "is too large" if abs(number) > _LARGEST else "cannot be negative"
            fault = "must be more than zero" if self.least > 0 and number < self.least else fault
            raise ValueError(f"{shown(text)} {fault}. {self.hint}")
        return number + 0.0

    @property
    def hint(self) -> str:
        return f'Give {self.what} with its unit, in quotes, such as "{self.example}".'

    def __get_pydantic_core_schema__(self, _: Any, __: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.__call__)

    def __get_pydantic_json_schema__(self, _: Any, __: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"type": "string", "description": self.hint, "examples": [self.example]}


LENGTH = Measure("a length", "m", "6 m")
PRESSURE = Measure("a force per area", "Pa", "5 kPa")
STRESS = Measure("a stress", "Pa", "30 MPa").positive
MODULUS = Measure("a modulus", "Pa", "30 GPa").positive
FORCE = Measure("a force", "N", "50 kN")
LINE_LOAD = Measure("a force per length", "N/m", "8 kN/m")
UNIT_WEIGHT = Measure("a force per volume", "N/m^3", "25 kN/m^3").positive
INERTIA = Measure("a second moment of area", "m^4", "0.005 m^4").not_negative
SPRING = Measure("a moment per radian", "N*m", "80 MN*m").not_negative
AREA_PER_WIDTH = Measure("an area per width", "m^2/m", "565 mm^2/m").not_negative
MOMENT_PER_WIDTH = Measure("a moment per width", "N*m/m", "40 kN*m/m").not_negative


def as_text(value: object) -> str | None:
    """A string, or a Pint quantity of the user's own as one."""
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        return f"{float(value.magnitude)!r} {value.units:~C}"
    return value if isinstance(value, str) else None


def is_quantity(text: str) -> bool:
    """Whether this is a number with a known unit, however doubtful its decimal mark."""
    try:
        _unit(unit_of(text.replace(",", "")))
    except ValueError:
        return False
    return True


def unit_of(text: str) -> str:
    """The unit that a quantity was written in."""
    return _split(text)[1]


def is_us_customary(unit: str) -> bool:
    return bool(_US_UNIT.search(re.sub(r"\d", " ", unit)))


def size_in_si(unit: str) -> float:
    return float(_unit(unit.casefold()).to_base_units().magnitude)


@lru_cache(maxsize=4096)
def _in_si(text: str, si_unit: str) -> float:
    number, unit = _split(text)
    found, wanted = _unit(unit), _unit(si_unit.casefold())
    if found.dimensionality != wanted.dimensionality:
        raise ValueError("is the wrong kind of quantity")
    # Thirteen figures make 0.3 m of "300 mm", and keep far more than anyone can build to.
    return float(f"{number * found.to_base_units().magnitude:.13g}")


def _split(text: str) -> tuple[float, str]:
    if len(text) > _LONGEST:
        raise ValueError("is too long")
    # A space keeps the 7 of 7½ from joining its fraction.
    text = re.sub(r"(?<=\d)([¼-¾⅐-⅞])", r" \1", text).replace("″", '"')
    if re.search(r"\d[²³¹⁰⁴-⁹]", text):
        raise ValueError("has a power of a number; write it as 1e6")
    text = unicodedata.normalize("NFKC", text).casefold()
    for spelling, plain in _SPELLINGS.items():
        text = text.replace(spelling, plain)
    text = " ".join(text.split())
    imperial = _FEET_AND_INCHES.fullmatch(text)
    if imperial and any(imperial.group("feet", "inches", "top")):
        feet, inches, top = (float(imperial[part] or 0) for part in ("feet", "inches", "top"))
        inches += top / float(imperial["bottom"] or 1)
        sign = -1 if imperial["minus"] else 1
        return (sign * (feet + inches / 12), "ft") if imperial["feet"] else (sign * inches, "in")
    parts = _QUANTITY.fullmatch(text)
    if not parts:
        raise ValueError("is not a number and a unit")
    if not parts[2]:
        raise ValueError("has no unit")
    unit = {"'": "ft", '"': "in"}.get(parts[2], parts[2])
    return _number(parts[1], is_us_customary(unit)), unit


def _number(text: str, us_customary: bool) -> float:
    digits, _, power = text.replace(" ", "").partition("e")
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", digits) and not us_customary and " " not in text:
        # Where feet and pounds are used, a comma is never a decimal mark. Elsewhere it can be.
        meanings = digits.replace(",", "."), digits.replace(",", "")
        raise ValueError(f"is ambiguous: write {meanings[0]} or {meanings[1]}")
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[+-]?[1-9]\d{0,2}(\.\d{3})+,\d+", digits):
        digits = digits.replace(".", "")
    try:
        number = float(f"{digits.replace(',', '.')}e{power or 0}")
    except ValueError:
        raise ValueError("has no readable number") from None
    if not math.isfinite(number):
        raise ValueError("is too large")
    return number


@lru_cache(maxsize=256)
def _unit(text: str) -> Any:
    registry, position, divides = _registry(), 0, False
    product = registry.Quantity(1.0)
    text = re.sub(r"\b(?:sq\.? ?|square )([a-z]+)", r"\1^2", text.removesuffix("."))
    while position < len(text):
        factor = _FACTOR.match(text, position)
        if not factor or factor[2] not in _names():
            raise ValueError(f"has an unknown unit, {shown(factor[2] if factor else text)}")
        if divides and factor[1] != "/":
            raise ValueError("is ambiguous: put every unit that multiplies before the /")
        divides, position = factor[1] == "/", factor.end()
        power = int(factor[3] or 1) * (-1 if divides else 1)
        product = product * registry.Quantity(1.0, registry.get_name(factor[2])) ** power
    return product


@cache
def _definitions() -> list[str]:
    text = files("fdplate.inputs").joinpath("data/units.txt").read_text(encoding="utf-8")
    return [line for line in text.splitlines() if not line.startswith("#")]


@cache
def _names() -> set[str]:
    parts = (line.split(" = ") for line in _definitions())
    return {name for first, _, *others in parts for name in (first, *others)}


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(_definitions())
