"""sidehush.dask on one worker against two. The workers already run, and hold the rows."""

import time
from collections.abc import Callable, Iterator
from functools import partial

import dask.dataframe as dd
import numpy as np
import pandas as pd
from distributed import Client, LocalCluster, wait
from harness import Measurement, Row, best_seconds, report

import sidehush
import sidehush.dask

PARTITIONS = 8
ROWS = 2_000_000
TRIALS = 500_000


def partition(number: int) -> pd.DataFrame:
    """Ten rows a client on average, in 10,000 groups."""
    random = np.random.default_rng(number)
    rows = ROWS // PARTITIONS
    return pd.DataFrame(
        {
            "user": random.integers(0, ROWS // 10, rows).astype(str),
            "app": random.integers(0, 10_000, rows).astype(str),
            "minutes": random.integers(0, 6000, rows) / 100,
        }
    )


def query(leaves: int) -> sidehush.Query:
    return sidehush.Query(
        user="user",
        by="app",
        sums={"minutes": (0, 120)},
        max_groups=4,
        max_key_bytes=32,
        epsilon=1,
        delta=1e-6,
        leaves=leaves,
    )


def padded_length(padding: sidehush.Padding, length: int) -> int:
    return length + padding.draw()


def measure(workers: int) -> Iterator[Measurement]:
    mechanism = partial(padded_length, sidehush.Padding(epsilon=1, delta=1e-4, sensitivity=27))
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": quiet}
    with LocalCluster(n_workers=workers, threads_per_worker=1, **local) as cluster, Client(cluster):
        frame = dd.from_map(partition, range(PARTITIONS)).persist()
        wait(frame)
        jobs: dict[str, Callable[[], object]] = {
            "query": partial(sidehush.dask.aggregate, frame, query(leaves=8)),
            "audit": partial(
                sidehush.dask.audit, mechanism, 198, 225, epsilon=1, delta=1e-4, samples=TRIALS
            ),
        }
        if workers == 2:
            jobs["wide query"] = partial(sidehush.dask.aggregate, frame, query(leaves=1000))
        for name, job in jobs.items():
            yield Measurement(f"{name} on {workers}", best_seconds(job, time.perf_counter), "s")


def main() -> None:
    rows = pd.concat(map(partition, range(PARTITIONS)))
    alone = best_seconds(partial(sidehush.aggregate, rows, query(leaves=8)), time.perf_counter)
    report(
        *measure(1),
        *measure(2),
        Measurement("query alone", alone, "s"),
        Row("Query on 2 million rows: two workers against one", "query on 2", "query on 1"),
        Row("The same on two workers, against no Dask", "query on 2", "query alone"),
        Row("The same on two workers: 1,000 leaves against 8", "wide query on 2", "query on 2"),
        Row("Audit of a million runs: two workers against one", "audit on 2", "audit on 1"),
    )


if __name__ == "__main__":
    main()
