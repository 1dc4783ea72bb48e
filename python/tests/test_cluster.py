"""Runs on worker processes on loopback, and kills some of them."""

import os
import pickle
import signal
import subprocess
import sys
from collections import defaultdict
from contextlib import contextmanager
from pathlib import Path

import cloudpickle
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import sidehush
import sidehush.dask

cloudpickle.register_pickle_by_value(sys.modules[__name__])

SETTINGS = {"user": "user", "by": "app", "sums": {"minutes": (0, 1000)}, "count": True}
SETTINGS |= {"count_rows": 100, "max_key_bytes": 16, "delta": 1e-4, "leaves": 4, "parts": 2}
EXACT = sidehush.Query(**SETTINGS, max_groups=6, epsilon=1e20)
NOISY = sidehush.Query(**SETTINGS, max_groups=2, epsilon=8)


@contextmanager
def two_workers(**options):
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": quiet}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster, **options) as connected,
    ):
        yield connected


@pytest.fixture(scope="module")
def client():
    with two_workers() as connected:
        yield connected


@pytest.fixture
def doomed():
    """A cluster for one test, since a worker that is still restarting would upset the next."""
    with two_workers(set_as_default=False) as connected:
        yield connected


def die_once(marker):
    """Kills the worker process that calls it, unless one has died for this marker."""
    try:
        marker.touch(exist_ok=False)
    except FileExistsError:
        return
    os.kill(os.getpid(), signal.SIGKILL)


class Watcher(WorkerPlugin):
    """Records each task's output, and kills the first worker to finish each of `fatal` tasks."""

    name = "watcher"

    def __init__(self, folder, fatal):
        self.folder, self.fatal = Path(folder), fatal

    def setup(self, worker):
        self.worker = worker

    def transition(self, key, start, finish, **_):
        if (start, finish) != ("executing", "memory") or not isinstance(key, tuple):
            return
        kind = key[0].removeprefix("sidehush-").split("-")[0]
        if kind in ("leaf", "root"):
            needs = {str(task.key).split("-")[1] for task in self.needs(key) if kind == "root"}
            with (self.folder / f"{os.getpid()}.outputs").open("ab") as file:
                pickle.dump(((kind, key[1]), self.worker.data[key], needs), file)
        if kind in self.fatal:
            die_once(self.folder / f"{kind}.died")

    def needs(self, key):
        return self.worker.state.tasks[key].dependencies


def run_watched(client, folder, frame, query, fatal):
    """The result, and each leaf's and root's outputs and the kinds of task that fed it."""
    client.register_plugin(Watcher(folder, fatal))
    result = sidehush.dask.aggregate(dd.from_pandas(frame, npartitions=5), query, scheduler=client)
    assert {path.stem for path in folder.glob("*.died")} == set(fatal)
    runs = defaultdict(list)
    for path in folder.glob("*.outputs"):
        with path.open("rb") as file:
            while file.peek():
                task, *record = pickle.load(file)
                runs[task].append(record)
    return result, runs


def true_totals(usage):
    groups = usage.groupby("app")
    totals = groups.agg(
        minutes=("minutes", "sum"), rows=("user", "size"), count=("user", "nunique")
    )
    return totals.round(2).reset_index().to_numpy().tolist()


@pytest.mark.spec("CLUSTER-ROUTING", "RETRY-SAME-OUTPUT")
def test_the_result_does_not_depend_on_the_partitions(client, usage):
    one = sidehush.dask.aggregate(dd.from_pandas(usage, npartitions=1), NOISY, seed=1)
    mixed = dd.from_pandas(usage.sample(frac=1, random_state=2), npartitions=7, sort=False)
    assert len(one) == 6
    assert sidehush.dask.aggregate(mixed, NOISY, seed=1, scheduler=client).equals(one)
    assert not sidehush.dask.aggregate(mixed, NOISY).equals(sidehush.dask.aggregate(mixed, NOISY))


@pytest.mark.parametrize("leaves", [1, 9])
def test_it_agrees_with_one_process_even_on_missing_cells_and_empty_leaves(client, leaves):
    frame = pd.DataFrame(
        {
            "user": [1, 2, None, 1, 2],
            "app": [7, 7, 7, None, None],
            "minutes": [1.005, None, 1, 2, 3],
        }
    )
    query = sidehush.Query(**SETTINGS | {"leaves": leaves}, max_groups=2, epsilon=1e20)
    for rows in (frame, frame[:0]):
        spread = dd.from_pandas(rows, npartitions=3)
        result = sidehush.dask.aggregate(spread, query, scheduler=client.scheduler.address)
        pd.testing.assert_frame_equal(result, sidehush.aggregate(rows, query))


@pytest.mark.spec("RETRY-SAME-OUTPUT", "CLUSTER-ROOTS")
def test_killed_workers_lose_nothing_and_count_nothing_twice(doomed, usage, tmp_path):
    fatal = ["shuffle", "leaf"]
    result, _ = run_watched(doomed, tmp_path, usage, EXACT, fatal)
    assert result.to_numpy().tolist() == true_totals(usage)


@pytest.mark.spec("RETRY-SAME-OUTPUT", "CLUSTER-MESSAGES")
def test_tasks_that_dask_retries_repeat_their_noisy_output(doomed, usage, tmp_path):
    result, runs = run_watched(doomed, tmp_path, usage, NOISY, ["leaf", "root"])
    assert len(result) == 6
    assert len(runs) == 4 + 2
    assert {kind for (kind, _), records in runs.items() if len(records) > 1} == {"leaf", "root"}
    for (kind, _), records in runs.items():
        assert all(record == records[0] for record in records)
        output, needs = records[0]
        if kind == "root":
            assert needs == {"job", "message"}
            continue
        assert [type(message) for message in output] == [bytes, bytes]
        assert all(len(message) > 1000 for message in output)
        assert not any(text in message for message in output for text in (b"notes", bytes(16)))


def leaky(value):
    return value + np.random.default_rng().geometric(0.5)


@pytest.mark.spec("CLUSTER-AUDIT")
def test_trials_are_counted_once_though_a_worker_dies(doomed, tmp_path):
    def dying(argument):
        if argument == [1]:
            die_once(tmp_path / "died")
        return leaky(*argument)

    result = sidehush.dask.audit(dying, [0], [1], epsilon=1, samples=4003, scheduler=doomed)
    assert (tmp_path / "died").exists()
    assert result.details["rows"] == {"a": 4003, "b": 4003}
    assert result.verdict == "violation"  # Half the outputs for 0 are impossible for 1.


@pytest.mark.spec("CLUSTER-AUDIT")
def test_a_generator_that_is_copied_to_every_task_is_refused(client):
    shared = np.random.default_rng(1)
    with pytest.raises(ValueError, match="not independent"):
        sidehush.dask.audit(lambda x: x + shared.laplace(), 0, 1, epsilon=1, samples=4001)
    ragged = sidehush.dask.audit(lambda x: [-0.0] * x, 1, 3, epsilon=1, samples=4000)
    local = sidehush.audit_function(lambda x: [-0.0] * x, 1, 3, epsilon=1, samples=4000)
    assert ragged.details == local.details


@pytest.mark.spec("CLUSTER-AUDIT")
def test_logs_are_counted_as_on_one_machine(client, tmp_path):
    paths = [tmp_path / f"{number}.csv" for number in range(6)]
    for number, path in enumerate(paths):
        values = sidehush.sample(2000, scale=1, seed=number) + number % 2 * 2
        pd.DataFrame({"input": "ab"[number % 2], "length": values}).to_csv(path, index=False)
    result = sidehush.dask.audit(paths, epsilon=1)
    assert result.verdict == "violation"
    assert result.details == sidehush.audit_log(paths, epsilon=1).details
    with pytest.raises(FileNotFoundError):
        sidehush.dask.audit([*paths, tmp_path / "absent.csv"], epsilon=1)


def test_with_no_scheduler_it_starts_a_cluster_on_loopback():
    script = """
import psutil, sidehush.dask

def addresses(_):
    processes = [parent := psutil.Process().parent(), *parent.children()]
    sockets = [s for process in processes for s in process.net_connections("inet")]
    assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}

print(sidehush.dask.audit(addresses, 0, 1, epsilon=1, samples=1).verdict)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=300)
    assert done.stdout == b"no_violation_found\n", done.stderr
