"""`audit` on a log of 10 million rows, against DuckDB counting the distinct rows of it."""

import tempfile
import time
from pathlib import Path

import duckdb
import numpy as np
from harness import Measurement, Row, best_run, best_seconds, report, sidehush_command

ROWS = 10_000_000
CHUNK = 1_000_000


def write_padded_lengths(path: Path) -> None:
    """The paper's two message lengths, padded as TensorFlow Federated does at epsilon = 1."""
    random = np.random.default_rng(1)
    with path.open("w") as log:
        log.write("input,length\n")
        for _ in range(ROWS // CHUNK):
            second = random.integers(0, 2, CHUNK)
            padding = np.maximum(0, 5140 + random.laplace(0, 540, CHUNK).round()).astype(int)
            lengths = 190 + 27 * second + padding
            rows = zip(second.tolist(), lengths.tolist(), strict=True)
            log.write("".join([f"{'ios' if ios else 'android'},{n}\n" for ios, n in rows]))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "lengths.csv"
        write_padded_lengths(log)
        ours = best_run([sidehush_command(), "audit", log, "--epsilon", "1", "--delta", "1e-4"])

        def count() -> object:
            query = "SELECT input, length, count(*) FROM read_csv(?) GROUP BY ALL"
            return duckdb.connect().execute(query, [str(log)]).fetchall()

        report(
            Measurement("audit", ours.wall_seconds, "s"),
            Measurement("audit CPU", ours.cpu_seconds, "s"),
            Measurement("audit memory", ours.peak_megabytes, "MB"),
            Measurement("duckdb", best_seconds(count, time.perf_counter), "s"),
            Measurement("duckdb CPU", best_seconds(count), "s"),
            Row("`audit` of 10 million rows against DuckDB's count", "audit", "duckdb", 1.5),
            Row("The same, in CPU time", "audit CPU", "duckdb CPU"),
            Row("The same, peak memory", "audit memory", at_most=100),
        )


if __name__ == "__main__":
    main()
