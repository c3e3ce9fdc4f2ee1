"""Finds and runs the `enqueue` program."""

import errno
import functools
import importlib.metadata
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Self

from .errors import Error, InputError, warn
from .messages import Source, reword
from .progress import Progress

PROGRAM = "enqueue.exe" if sys.platform == "win32" else "enqueue"
EXIT_BAD_INPUT = 2
EXIT_UNANSWERED = 3
NOT_INHERITED = ("LPSCREEN_DECIMAL", "LPSCREEN_ENCODING")  # they would apply to the files written here too
SECONDS_TO_STOP = 3  # from asking the child to stop until it is killed


def find_program() -> str:
    """Return LPSCREEN_ENQUEUE if it is set, and otherwise the program that came with this package."""
    if chosen := os.environ.get("LPSCREEN_ENQUEUE"):
        return os.path.abspath(shutil.which(chosen) or chosen)
    return _shipped_program()


@functools.cache
def _shipped_program() -> str:
    for place in _places():
        if place.is_file():
            return str(place.absolute())
    raise Error(f"{PROGRAM} was not found: install lpscreen's wheel again, or set LPSCREEN_ENQUEUE to its path")


def _places() -> Iterator[Path]:
    # The PATH comes last: a notebook's kernel often runs without its environment on it.
    site = Path(__file__).parent.parent
    for distribution in importlib.metadata.distributions(name="lpscreen", path=[str(site)]):
        yield site / "bin" / PROGRAM  # pip install --target, whose record of files is wrong
        yield from (Path(file.locate()) for file in distribution.files or () if file.name == PROGRAM)
    if (site.parent / "go.mod").is_file():
        yield site.parent / "bin" / PROGRAM  # a checkout, after `make build`
    if found := shutil.which(PROGRAM):
        yield Path(found)


class Run:
    """Calls of the program, with a private folder for their files that is removed on leaving."""

    def __init__(
        self,
        progress: bool | None,
        *,
        threads: int | None = None,
        servers: Mapping[str, str] | None = None,
        known: Collection[str] = (),
    ) -> None:
        """`servers` is given for a command that uses them. Warnings in `known` are not repeated."""
        self._progress = progress
        self._inside = servers is None
        self._settings = {**(servers or {}), "LPSCREEN_PROGRESS": "lines"}
        if threads is not None:
            self._settings["LPSCREEN_THREADS"] = str(threads)
        self._warned = set(known)
        self._sources: dict[str, Source] = {}

    def __enter__(self) -> Self:
        self._scratch = tempfile.TemporaryDirectory(prefix="lpscreen-")
        self.folder = Path(self._scratch.name)
        self.output = self.folder / "output"
        return self

    def __exit__(self, *exception: object) -> None:
        self._scratch.cleanup()

    def add(self, name: str, content: bytes, source: Source | None = None) -> str:
        """Write an input file, and return the argument that names it."""
        (self.folder / name).write_bytes(content)
        # The program runs inside the folder, so that reports name no temporary path. With
        # servers it runs where the caller does, since a URL may name a certificate there.
        argument = name if self._inside else str(self.folder / name)
        if source:
            self._sources[argument] = source
        return argument

    def call(self, command: str, flags: Sequence[str], arguments: Sequence[str], *, partial: bool = True) -> None:
        """Run a command with its standard output in `output`. With `partial`, failed parts are only warned of."""
        status, lines = self._wait_for([*command.split(), *flags, "--", *arguments])
        for line in lines:
            if line.startswith("warning: "):
                self._warn(line.removeprefix("warning: "))
        if status == 0:
            return
        start = next((k for k, line in enumerate(lines) if line.startswith("enqueue: ")), 0)
        said = [line.removeprefix("enqueue: ") for line in lines[start:] if not line.startswith("See 'enqueue")]
        message = "\n".join(reword(line, self._sources) for line in said)
        if status == EXIT_UNANSWERED and partial:
            self._warn(message)
        elif status == EXIT_BAD_INPUT and lines and lines[start].startswith("enqueue: "):  # a Go panic also gives 2
            raise InputError(message)
        else:
            raise Error(message or f"enqueue ended with status {status}")

    def text(self) -> str:
        """Return what the program wrote to standard output."""
        return self.output.read_text(encoding="utf-8")

    def _warn(self, warning: str) -> None:
        if warning not in self._warned:
            self._warned.add(warning)
            warn(reword(warning, self._sources))

    def _wait_for(self, arguments: Sequence[str]) -> tuple[int, list[str]]:
        lines = []
        with self._start(arguments) as child, Progress(self._progress) as progress:
            try:
                if "--format=csv" in arguments:
                    importlib.import_module("pandas")  # needed for the answer, and there is time for it now
                for line in child.stderr or ():
                    if line.startswith("progress: "):
                        progress.show(line.removeprefix("progress: ").rstrip())
                    else:
                        lines.append(line.rstrip("\n"))
                return child.wait(), lines
            finally:
                _stop(child)

    def _start(self, arguments: Sequence[str]) -> subprocess.Popen[str]:
        program = find_program()
        inherited = {name: value for name, value in os.environ.items() if name not in NOT_INHERITED}
        try:
            with self.output.open("wb") as output:
                return subprocess.Popen(
                    [program, *arguments],
                    cwd=self.folder if self._inside else None,
                    env=inherited | self._settings,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=subprocess.PIPE,
                    encoding="utf-8",
                    errors="replace",
                )
        except ValueError as error:  # such as a NUL in a name
            raise InputError(f"a name or option cannot be passed on: {error}") from None
        except OSError as error:
            if error.errno == errno.E2BIG:
                raise InputError("too many rows and columns are named one by one: use a pattern") from None
            raise Error(f"cannot run {program}: {error.strerror}") from error


def _stop(child: subprocess.Popen[str]) -> None:
    """End a child that is still running, even if Ctrl-C comes again meanwhile."""
    try:
        child.terminate()
        child.wait(SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        child.kill()
        child.wait()
