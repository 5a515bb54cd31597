"""A case as the text that a sweep's fingerprint is made from."""

from collections.abc import Iterable


def call_text(name: str, arguments: Iterable[tuple[str, object]]) -> str:
    """`name(key=value, ...)`. The name is given, so that a class can be renamed."""
    return f"{name}({', '.join(f'{key}={value}' for key, value in arguments)})"


def record_text(name: str, fields: Iterable[tuple[str, object]]) -> str:
    """As `call_text`, for plain numbers and words."""
    return call_text(name, ((key, repr(value)) for key, value in fields))
