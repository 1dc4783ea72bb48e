"""Spreads an audit's trials, or the counting of its logs, over the workers."""

import hashlib
import itertools
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, TypeVar

from distributed import Client, as_completed

from .. import _arguments as check
from .._arguments import Rational
from .._audit import Claim, runs_of
from .._observations import (
    DecimalMark,
    FilePath,
    LogReader,
    Tally,
    distinct_paths,
    merge_logs,
    outputs,
)
from .._results import AuditResult
from ._cluster import connect

Result = TypeVar("Result")

# Two tasks that agree on this many first outputs, with this many changes, share their randomness.
COMPARED_OUTPUTS = 1000
COMPARED_CHANGES = 8
TASKS_PER_THREAD = 4


def _results(
    client: Client, function: Callable[..., Result], calls: Iterable[tuple[Any, ...]]
) -> Generator[Result, None, None]:
    """Each call's result once, however often Dask runs it. Spec: CLUSTER-AUDIT"""
    pending = as_completed(
        [client.submit(function, *call, pure=False) for call in calls], loop=client.loop
    )
    try:
        for future in pending:
            yield future.result()
    finally:
        client.cancel(list(pending.futures))


class _Trial:
    """A function and its input, kept from Dask, which would look for tasks inside a list."""

    def __init__(self, mechanism: Callable[[Any], object], label: str, argument: object) -> None:
        self.mechanism, self.label, self.argument = mechanism, label, argument

    def run(self, runs: int) -> tuple[Tally, tuple[str, bytes] | None]:
        """The outputs, and a fingerprint of the first ones if they vary enough to compare."""
        rows = outputs(self.mechanism, self.argument, runs)
        first = list(itertools.islice(rows, COMPARED_OUTPUTS))
        tally = Tally()
        for row in itertools.chain(first, rows):
            tally.add(self.label, row)
        shown = list(map(repr, first))
        if sum(a != b for a, b in itertools.pairwise(shown)) < COMPARED_CHANGES:
            return tally, None
        return tally, (self.label, hashlib.sha256("".join(shown).encode()).digest())


def _run_trials(client: Client, trials: Sequence[_Trial], samples: int) -> Tally:
    threads = sum(client.nthreads().values())
    tasks = max(1, min(TASKS_PER_THREAD * max(threads, 1), samples // COMPARED_OUTPUTS))
    calls = [(trial, (samples + task) // tasks) for trial in trials for task in range(tasks)]
    total = Tally()
    fingerprints = set()
    with closing(_results(client, _Trial.run, calls)) as results:
        for tally, fingerprint in results:
            if fingerprint is not None and fingerprint in fingerprints:
                raise ValueError(
                    "two tasks gave the same outputs, so the runs are not independent: each task "
                    "gets a copy of any random generator the function holds; make one inside it"
                )
            fingerprints.add(fingerprint)
            total.merge(tally)
    return total


def audit(
    source: Callable[[Any], object] | FilePath | Iterable[FilePath],
    *inputs: object,
    epsilon: Rational,
    delta: Rational = 0,
    samples: int | None = None,
    pairs: Iterable[tuple[str, str]] = (),
    columns: str | Sequence[str] = (),
    confidence: Rational = 0.95,
    seed: int = 0,
    encoding: str | None = None,
    decimal_mark: DecimalMark = None,
    scheduler: Client | str | None = None,
) -> AuditResult:
    """`audit(mechanism, input_a, input_b, ...)` or `audit(paths, ...)`, on a cluster.

    These are `sidehush.audit_function` and `sidehush.audit_log`. The workers count, and this
    process searches their counts. Every worker must see the logs at the same absolute paths. With
    no `scheduler` and no current Dask client, it starts a local cluster.
    """
    if callable(source):
        if len(inputs) != 2 or pairs or columns or encoding or decimal_mark:
            raise TypeError("a function takes two inputs, and none of the options for logs")
        claim = Claim(epsilon, delta, confidence, seed)
        runs = check.whole("samples", 100_000 if samples is None else samples, 1, 2**53)
        trials = [_Trial(source, label, given) for label, given in zip("ab", inputs, strict=True)]
        with connect(scheduler) as client:
            tally = _run_trials(client, trials, runs)
        return claim.test(tally, runs_of(source))

    if inputs or samples is not None:
        raise TypeError("logs take no inputs and no samples; give several logs as one list")
    claim = Claim(epsilon, delta, confidence, seed, pairs)
    reader = LogReader(check.names("columns", columns), encoding, decimal_mark)
    calls = [(Path(path).absolute(),) for path in distinct_paths(source)]
    with connect(scheduler) as client, closing(_results(client, reader.read, calls)) as logs:
        merged = merge_logs(logs)
    return claim.test(merged.tally, merged.name, merged.sha256)
