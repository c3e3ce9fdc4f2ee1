"""The results of batches that went through the queue."""

from __future__ import annotations

from typing import TYPE_CHECKING, Unpack

from .options import RankingOptions, check_options, flags
from .program import Run
from .tables import read_csv

if TYPE_CHECKING:
    import pandas as pd


def servers(database_url: str | None, redis_url: str | None) -> dict[str, str]:
    """Return the addresses as environment variables: a command line would show their passwords."""
    return {name: url for name, url in (("DATABASE_URL", database_url), ("REDIS_URL", redis_url)) if url is not None}


def results(
    batch: str,
    *,
    wait: bool = True,
    database_url: str | None = None,
    progress: bool | None = None,
    **options: Unpack[RankingOptions],
) -> pd.DataFrame:
    """Return the results of a batch, as `Base.screen` does: when it is done, or without `wait` those so far."""
    check_options(options, RankingOptions.__optional_keys__)
    with Run(progress, servers=servers(database_url, None)) as run:
        if wait:
            run.call("status", ["--wait"], [batch])
        run.call("results", ["--format=csv", *flags(**options)], [batch])
        return read_csv(run.output)
