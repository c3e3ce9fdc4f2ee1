"""Rewords the program's messages for someone who gave objects and keywords, not files and flags."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .options import KEYWORDS

_QUOTED = r'"(?:[^"\\]|\\.)*"'
_CHOICES = "negate|as-cost|as-profit|point|comma|level|cost"
_FLAG = re.compile(rf"{_QUOTED}|(?<![\w-])--(?P<flag>[a-z][a-z-]*)(?: (?P<choice>{_CHOICES})\b)?")
_LINE = re.compile(rf"{_QUOTED}|\bline (?P<line>\d+)")


@dataclass(frozen=True)
class Source:
    """What a temporary input file was made from."""

    title: str = ""
    """Stands in place of the file's name. Without it, the place is left out."""
    noun: str = "item"
    labels: Sequence[object] = ()
    """The user's label for each line of data."""
    first_line: int = 1

    def place(self, line: int) -> str:
        k = line - self.first_line
        if k < 0:
            return "the header"
        return f"{self.noun} {self.labels[k]!r}" if k < len(self.labels) else f"line {line}"


def reword(message: str, sources: Mapping[str, Source]) -> str:
    """Put the user's labels for files and lines, and keywords for flags. Quoted names stay as they are."""
    for file, source in sources.items():
        if start := re.match(rf"{re.escape(file)}(, line \d+)?: ", message):
            place = f"{source.title}{start[1] or ''}: " if source.title else ""
            message = _relabel(place + message[start.end() :], source)
            break
    return _FLAG.sub(_keyword, message)


def _relabel(message: str, source: Source) -> str:
    return _LINE.sub(lambda found: source.place(int(found["line"])) if found["line"] else found[0], message)


def _keyword(found: re.Match[str]) -> str:
    keyword = KEYWORDS.get(found["flag"] or "")
    if not keyword:
        return found[0]
    return f'{keyword}="{found["choice"]}"' if found["choice"] else f"`{keyword}`"
