"""A solved model, and the questions that can be put to it."""

from __future__ import annotations

import functools
import json
import os
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Unpack

from . import adapters
from .adapters.adapter import Adapter
from .answers import Choice, Curve, Explanation, Report
from .batches import servers
from .decode import choice_from, curve_from, explanation_from, no_optimum_from
from .errors import InputError
from .inputs import Candidates, FilePath, Inputs, Measures, absolute
from .messages import Source
from .options import (
    ChooseOptions,
    FileOptions,
    MethodOptions,
    ScreenOptions,
    SubmitOptions,
    check_options,
    flags,
)
from .program import Run
from .scenario import Scenario
from .tables import from_records, read_csv, without_helpers

if TYPE_CHECKING:
    import pandas as pd

MAX_FILE_NAME = 50


class Base:
    """A linear program, solved once, against which candidates are judged.

    `model` is a PuLP, Pyomo, linopy, highspy or COBRApy model, or the path of an MPS file, an LP file
    or a saved base. It is read now: later changes to it do not reach the base. The solved base is held
    in memory, so there is nothing to close, and threads may share it.

    `threads` is one for each core by default. `progress` is shown by default in terminals and notebooks.
    """

    objective: float
    maximize: bool
    name: str
    warnings: list[str]
    """How the model was read, such as integer columns relaxed."""

    def __init__(self, model: object, *, threads: int | None = None, progress: bool | None = None) -> None:
        self._threads = threads
        self._progress = progress
        with Run(progress, threads=threads) as run:
            if isinstance(model, str | os.PathLike):
                self._adapter, file = Adapter(), absolute(model)
                self.name = os.path.basename(file)
            else:
                arrays, self._adapter = adapters.read(model)
                self.name, file = arrays.name, run.add("model", arrays.encode(), Source())
            saved = run.folder / "solved"
            try:
                run.call("solve", [f"--save={saved}", "--format=json"], [file], partial=False)
            except InputError:
                if answer := run.text():
                    raise no_optimum_from(json.loads(answer)) from None
                raise
            solved = json.loads(run.text())
            self.objective, self.maximize = float(solved["objective"]), solved["maximize"]
            self.warnings = solved["warnings"] or []
            self._saved = saved.read_bytes()

    def __repr__(self) -> str:
        return f"<Base {self.name!r}: {'maximum' if self.maximize else 'minimum'} {self.objective:,.10g}>"

    def save(self, path: FilePath) -> None:
        """Write the solved base. `Base(path)` and the commands read it without solving it again."""
        Path(path).write_bytes(self._saved)

    @property
    def columns(self) -> pd.DataFrame:
        """The name, level and reduced cost of each column."""
        return self._values["column"].copy()

    @property
    def rows(self) -> pd.DataFrame:
        """The name, activity and dual of each row."""
        return self._values["row"].copy()

    @functools.cached_property
    def _values(self) -> dict[str, pd.DataFrame]:
        with self._run({}, ()) as (run, base, _):
            run.call("solve", ["--values", "--format=json"], [base])
            solved = json.loads(run.text())
        return {
            kind: without_helpers(from_records(solved[f"{kind}_values"], [kind]), kind) for kind in ("row", "column")
        }

    def screen(
        self,
        candidates: Candidates,
        *,
        watch: object = None,
        measures: Measures | None = None,
        cases: Candidates | None = None,
        **options: Unpack[ScreenOptions],
    ) -> pd.DataFrame:
        """Judge each candidate alone against the base, under each case, and return a row for each.

        `watch` lists rows, columns, `Price(rows)` and named expressions. Each gets a column of the
        result, as does each of the `measures`. The options are the flags of `enqueue screen`.
        """
        with self._run(options, ScreenOptions.__optional_keys__) as (run, base, inputs):
            study = inputs.study(watch, measures, cases)
            run.call("screen", ["--format=csv", *study, *flags(**options)], [base, inputs.candidates(candidates)])
            return read_csv(run.output)

    def report(
        self,
        candidates: Candidates,
        *,
        watch: object = None,
        measures: Measures | None = None,
        cases: Candidates | None = None,
        **options: Unpack[ScreenOptions],
    ) -> Report:
        """Screen as `screen` does, and also make the HTML page."""
        with self._run(options, ScreenOptions.__optional_keys__) as (run, base, inputs):
            page = run.folder / "page.html"
            study = [f"--report={page}", *inputs.study(watch, measures, cases)]
            run.call("screen", ["--format=csv", *study, *flags(**options)], [base, inputs.candidates(candidates)])
            return Report(page.read_text(encoding="utf-8"), read_csv(run.output))

    def explain(
        self,
        candidates: Candidates,
        name: object = None,
        *,
        watch: object = None,
        measures: Measures | None = None,
        case: Scenario | None = None,
        **options: Unpack[MethodOptions],
    ) -> Explanation:
        """Tell why a scenario, or the one called `name` among some candidates, gets its result."""
        with self._run(options, MethodOptions.__optional_keys__) as (run, base, inputs):
            subject = [base, inputs.candidates(candidates), _name_of(candidates, name)]
            asked = [*inputs.study(watch, measures, case), *flags(**options)]
            run.call("explain", ["--format=json", *asked], subject)
            return explanation_from(json.loads(run.text()))

    def ranges(self, rows: object = None, columns: object = None) -> pd.DataFrame:
        """Return the slopes of the objective on both sides of right-hand sides and costs, and how far each holds.

        Without a selection, all rows and columns are ranged.
        """
        selection = [] if rows is None else [f"--row={name}" for name in self._adapter.names(rows, "row")]
        selection += [] if columns is None else [f"--column={name}" for name in self._adapter.names(columns, "column")]
        with self._run({}, ()) as (run, base, _):
            run.call("ranges", ["--format=csv", *selection], [base])
            return without_helpers(read_csv(run.output), "name")

    def curve(
        self,
        candidates: Candidates | None = None,
        name: object = None,
        *,
        over: Literal["level", "cost"] | None = None,
        rhs: object = None,
        cost: object = None,
        start: float | None = None,
        stop: float | None = None,
        **options: Unpack[FileOptions],
    ) -> Curve:
        """Return the exact objective along a candidate's level or cost, a row's `rhs`, or a column's `cost`.

        Without `start` and `stop`, the range shows every kink.
        """
        if sum(given is not None for given in (candidates, rhs, cost)) != 1:
            raise InputError("a curve runs along one thing: give a candidate, rhs=row or cost=column")
        with self._run(options, FileOptions.__optional_keys__) as (run, base, inputs):
            subject = [base]
            if candidates is not None:
                subject += [inputs.candidates(candidates), _name_of(candidates, name)]
                over = over or "level"
            row = None if rhs is None else self._adapter.name(rhs, "row")
            column = None if cost is None else self._adapter.name(cost, "column")
            asked = flags(over=over, rhs=row, cost=column, start=start, stop=stop, **options)
            run.call("curve", ["--format=json", *asked], subject, partial=False)
            return curve_from(json.loads(run.text()))

    def choose(
        self,
        candidates: Candidates,
        *,
        at_most: int | None = None,
        budget: float | None = None,
        **options: Unpack[ChooseOptions],
    ) -> Choice:
        """Return the best set of candidates under a count and a budget; at the time limit, the best so far."""
        with self._run(options, ChooseOptions.__optional_keys__) as (run, base, inputs):
            asked = flags(at_most=at_most, budget=budget, **options)
            run.call("choose", ["--format=json", *asked], [base, inputs.candidates(candidates)], partial=False)
            return choice_from(json.loads(run.text()))

    def submit(
        self,
        base: str,
        candidates: Candidates,
        *,
        name: str | None = None,
        watch: object = None,
        measures: Measures | None = None,
        cases: Candidates | None = None,
        database_url: str | None = None,
        redis_url: str | None = None,
        **options: Unpack[SubmitOptions],
    ) -> str:
        """Store this base under the name `base`, queue a batch against it, and return the batch's name.

        The servers are DATABASE_URL and REDIS_URL by default. `lpscreen.results` waits for the results.
        """
        with self._run(options, SubmitOptions.__optional_keys__, servers(database_url, redis_url)) as (
            run,
            saved,
            inputs,
        ):
            asked = [*inputs.study(watch, measures, cases), *flags(name=name, **options)]
            file = inputs.candidates(candidates)
            run.call("base add", [], [base, saved])
            run.call("submit", asked, [base, file])
            return run.text().strip()

    @contextmanager
    def _run(
        self, options: Mapping[str, object], allowed: Collection[str], addresses: dict[str, str] | None = None
    ) -> Iterator[tuple[Run, str, Inputs]]:
        """Prepare a question. Yields the run, the argument for the saved base, and a writer of further inputs."""
        check_options(options, allowed)
        with Run(self._progress, threads=self._threads, servers=addresses, known=self.warnings) as run:
            file = re.sub(r"[^\w.-]+", "_", self.name)[:MAX_FILE_NAME] + ".base"  # reports call a base after its file
            inputs = Inputs(run, self._adapter, decimal_comma=options.get("decimal") == "comma")
            yield run, run.add(file, self._saved, Source()), inputs


def _name_of(candidates: Candidates, name: object) -> str:
    named = candidates if name is None else name
    if isinstance(named, Scenario):
        return named.name
    if name is None:
        raise InputError("give one Scenario, or the name of one of the candidates")
    return str(name)
