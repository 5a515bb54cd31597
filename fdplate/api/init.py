"""`fdplate.init`."""

import os
from importlib.resources import files
from pathlib import Path

from fdplate.reports.files import write_file


def init(output: str | os.PathLike[str] = "floor.toml", *, force: bool = False) -> Path:
    """Write a commented floor to start from, and return its path."""
    text = files("fdplate.api").joinpath("templates/floor.toml").read_text(encoding="utf-8")
    write_file(Path(output), text, force=force)
    return Path(output)
