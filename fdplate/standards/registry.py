"""The table of codes. A new code is one module that makes a `Code`, and one entry here."""

from fdplate.errors import InputError
from fdplate.inputs.text import shown
from fdplate.standards import classical, cp114
from fdplate.standards.aci318 import editions, method3
from fdplate.standards.bs8110 import standard
from fdplate.standards.context import Code

CODES: dict[str, Code] = {
    "aci318-14": editions.CODE_2014,
    "aci318-83": editions.CODE_1983,
    "aci318-71": editions.CODE_1971,
    "aci318-63": method3.CODE,
    "bs8110": standard.CODE,
    "cp114": cp114.CODE,
    "classical": classical.CODE,
}


def find_code(name: object, kind: str) -> Code:
    """The code of this name, if it has methods for a "floor" or a "panel"."""
    known = {key: code for key, code in CODES.items() if kind == "floor" or code.panel_methods}
    key = str(name).casefold()
    if key not in known:
        fault = f"has no methods for a [{kind}]" if key in CODES else "is unknown"
        raise InputError(f"code: {shown(name)} {fault}. Use one of: {', '.join(known)}.")
    return known[key]
