"""Refusing a model before any time or memory is spent on it."""

from fdplate.errors import InputError
from fdplate.machine import free_memory, in_bytes
from fdplate.models.base import Size


def require_memory(size: Size, needed: int, where: str, hint: str = "Use fewer divisions.") -> int:
    """Returns how many times over the need can be met."""
    free = free_memory()
    if needed > free:
        raise InputError(
            f"{where}: a grid of {size.long:,} x {size.short:,} nodes is too large: it needs about "
            f"{in_bytes(needed)} of memory, and {in_bytes(free)} is free. {hint}"
        )
    return free // needed
