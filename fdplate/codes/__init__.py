"""Design rules as pure functions on numbers and arrays, a module for each standard or method."""

from importlib import import_module as _import_module
from pkgutil import iter_modules as _iter_modules
from types import ModuleType as _ModuleType


def __dir__() -> list[str]:
    return [module.name for module in _iter_modules(__path__) if not module.name.startswith("_")]


def __getattr__(name: str) -> _ModuleType:
    """Each module is imported on first use."""
    if name not in __dir__():
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _import_module(f"{__name__}.{name}")
