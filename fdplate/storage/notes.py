"""A line of text for any block that has more to say than its arrays, kept beside the journal."""

from contextlib import suppress
from pathlib import Path


class NoteFile:
    """It is made by the first note. The journal's checksums say which lines can be trusted."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def read(self) -> dict[int, str]:
        if not self._path.exists():
            return {}
        lines = self._path.read_text(encoding="ascii", errors="replace").split("\n")
        entries = (line.partition(" ") for line in lines)
        return {int(block): text for block, _, text in entries if block.isdecimal()}

    def add(self, block: int, text: str) -> None:
        # The break comes first, to end any line that a kill cut short.
        with self._path.open("a", encoding="ascii") as file:
            file.write(f"\n{block} {text}")

    def remove(self) -> None:
        with suppress(OSError):
            self._path.unlink()
