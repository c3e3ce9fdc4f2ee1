"""Shows the program's progress on one line of a terminal or a notebook."""

import shutil
import sys
import time
from typing import Self

QUIET_SECONDS = 1  # a shorter run shows nothing


class Progress:
    """A line on standard error that is redrawn in place, and erased on leaving."""

    def __init__(self, wanted: bool | None) -> None:
        if wanted is None:
            wanted = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._wanted = wanted
        self._started = time.monotonic()
        self._width = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._width:
            self._draw("", end="\r")

    def show(self, line: str) -> None:
        if self._wanted and time.monotonic() - self._started >= QUIET_SECONDS:
            self._draw(line[: shutil.get_terminal_size().columns - 1])  # a wrapped line could not be erased

    def _draw(self, line: str, end: str = "") -> None:
        # Spaces erase the old line, since notebooks know no escape code for that.
        print("\r" + line.ljust(self._width), end=end, file=sys.stderr, flush=True)
        self._width = len(line)
