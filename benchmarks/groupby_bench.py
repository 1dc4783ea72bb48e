"""`aggregate` against DuckDB's plain GROUP BY, on the same CSV file and number of threads."""

import os
import tempfile
import time
from pathlib import Path

import duckdb
from harness import Measurement, Row, Usage, best_run, best_seconds, report, sidehush_command

THREADS = os.cpu_count() or 1


def write_sessions(path: Path, rows: int) -> None:
    """About ten rows a client, scattered through the file, in 1,000 groups."""
    duckdb.sql(f"""
        COPY (SELECT 'u' || hash(i, 1) % {rows // 10} AS client,
                     'app' || hash(i, 2) % 500 AS app,
                     if(hash(i, 3) % 2 = 0, 'android', 'iOS') AS platform,
                     hash(i, 4) % 1200 / 10 AS minutes
              FROM range({rows}) AS numbers(i)) TO '{path}'""")


def run_aggregate(path: Path) -> Usage:
    query = "--user client --by app,platform --sum minutes:0:120 --count --max-groups 8"
    budget = f"--epsilon 1 --delta 1e-6 --threads {THREADS}"
    return best_run([sidehush_command(), "aggregate", path, *query.split(), *budget.split()])


def run_duckdb(path: Path) -> object:
    with duckdb.connect(config={"threads": THREADS}) as database:
        query = f"SELECT app, platform, sum(minutes), count(*) FROM '{path}' GROUP BY ALL"
        return database.sql(query).fetchall()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sessions.csv"
        write_sessions(path, 1_000_000)
        small = run_aggregate(path)
        write_sessions(path, 10_000_000)
        large = run_aggregate(path)
        duckdb_wall = best_seconds(lambda: run_duckdb(path), time.perf_counter)
        duckdb_cpu = best_seconds(lambda: run_duckdb(path))
    report(
        Measurement("aggregate", large.wall_seconds, "s"),
        Measurement("aggregate CPU", large.cpu_seconds, "s"),
        Measurement("aggregate memory", large.peak_megabytes, "MB"),
        Measurement("aggregate 1M", small.wall_seconds, "s"),
        Measurement("aggregate 1M memory", small.peak_megabytes, "MB"),
        Measurement("duckdb", duckdb_wall, "s"),
        Measurement("duckdb CPU", duckdb_cpu, "s"),
        Row("`aggregate` against DuckDB, 10 million rows", "aggregate", "duckdb", at_most=2),
        Row("The same, CPU time", "aggregate CPU", "duckdb CPU"),
        Row("10 million rows against 1 million, time", "aggregate", "aggregate 1M", at_most=10),
        Row("The same, peak memory", "aggregate memory", "aggregate 1M memory", at_most=10),
    )


if __name__ == "__main__":
    main()
