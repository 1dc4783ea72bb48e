"""Audits of samples, logs and functions, and the conformance test."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar, cast

from . import _arguments as check
from ._arguments import Rational
from ._noise import Padding, noise_law
from ._observations import (
    DecimalMark,
    FilePath,
    LogReader,
    Tally,
    distinct_paths,
    is_frame,
    merge_logs,
    outputs,
    tally_samples,
)
from ._results import AuditResult, ConformResult

if TYPE_CHECKING:
    import pandas as pd

Input = TypeVar("Input")

TWO_INPUTS = (("a", "b"),)


class Claim:
    """What an audit tests, checked before any time is spent on samples."""

    def __init__(
        self,
        epsilon: Rational,
        delta: Rational,
        confidence: Rational,
        seed: int,
        pairs: Iterable[tuple[str, str]] = TWO_INPUTS,
    ) -> None:
        self._budget = check.epsilon(epsilon), check.delta(delta, may_be_zero=True)
        self._confidence = check.probability("confidence", confidence, 0.5)
        self._seed = check.seed(seed) or 0
        self._pairs = []
        for pair in pairs:
            if isinstance(pair, str) or len(pair) != 2:
                raise TypeError("pairs must be a list of pairs, such as [('a', 'b')]")
            self._pairs.append((str(pair[0]), str(pair[1])))

    def test(self, tally: Tally, origin: str, sha256: str = "") -> AuditResult:
        reports = tally.observations.audit(
            *self._budget, self._pairs, self._confidence, self._seed, (origin, sha256)
        )
        return AuditResult(*reports)


def runs_of(mechanism: object) -> str:
    return f"runs of {getattr(mechanism, '__qualname__', 'a function')}, which were not saved"


def audit(
    samples_a: Iterable[Any],
    samples_b: Iterable[Any],
    *,
    epsilon: Rational,
    delta: Rational = 0,
    confidence: Rational = 0.95,
    seed: int = 0,
) -> AuditResult:
    """Tests, both ways, the claim of (ε, δ)-DP on independent runs on two neighbouring inputs.

    A sample is a number, a string, None, or a flat list of those: so each argument may be a list,
    an array of one or two dimensions, a series or a frame. `seed` varies the random split of the
    samples; trying several voids the confidence.
    """
    claim = Claim(epsilon, delta, confidence, seed)
    return claim.test(tally_samples({"a": samples_a, "b": samples_b}), "samples held in Python")


def audit_log(
    log: "FilePath | Iterable[FilePath] | pd.DataFrame",
    *,
    epsilon: Rational,
    delta: Rational = 0,
    pairs: Iterable[tuple[str, str]] = (),
    columns: str | Sequence[str] = (),
    confidence: Rational = 0.95,
    seed: int = 0,
    encoding: str | None = None,
    decimal_mark: DecimalMark = None,
) -> AuditResult:
    """`sidehush audit` on a log: a file, several files or a frame, with a column `input`."""
    claim = Claim(epsilon, delta, confidence, seed, pairs)
    reader = LogReader(check.names("columns", columns), encoding, decimal_mark)
    logs = [log] if is_frame(log) else distinct_paths(cast(FilePath | Iterable[FilePath], log))
    merged = merge_logs(map(reader.read, logs))
    return claim.test(merged.tally, merged.name, merged.sha256)


def audit_function(
    mechanism: Callable[[Input], object],
    input_a: Input,
    input_b: Input,
    *,
    epsilon: Rational,
    delta: Rational = 0,
    samples: int = 100_000,
    confidence: Rational = 0.95,
    seed: int = 0,
) -> AuditResult:
    """`audit` on what `mechanism(input)` returns, over `samples` runs on each input.

    The runs must be independent, and must not change their input.
    """
    claim = Claim(epsilon, delta, confidence, seed)
    runs = check.whole("samples", samples, 1, 2**53)
    tally = Tally()
    for label, argument in (("a", input_a), ("b", input_b)):
        for row in outputs(mechanism, argument, runs):
            tally.add(label, row)
    return claim.test(tally, runs_of(mechanism))


def assert_private(
    mechanism: Callable[[Input], object],
    input_a: Input,
    input_b: Input,
    *,
    epsilon: Rational,
    delta: Rational = 0,
    samples: int = 100_000,
    confidence: Rational = 0.999999,
) -> None:
    """Raises AssertionError, with the report, if `audit_function` finds a violation.

    A correct mechanism fails at most once in a million calls, by default. Passing is no proof.
    Too few samples to show any violation raise ValueError.
    """
    __tracebackhide__ = True  # For pytest.
    result = audit_function(
        mechanism,
        input_a,
        input_b,
        epsilon=epsilon,
        delta=delta,
        samples=samples,
        confidence=confidence,
    )
    if result.verdict == "violation":
        raise AssertionError(str(result))
    if result.details["could_have_missed"]["probability"] >= 1:
        raise ValueError(f"{samples} samples are too few to test epsilon={epsilon}, delta={delta}")


def conform(
    samples: "Iterable[Any] | FilePath | pd.DataFrame",
    *,
    scale: Rational | None = None,
    padding: Padding | None = None,
    base: int | Mapping[str, int] = 0,
    alpha: Rational = 0.001,
    columns: str | Sequence[str] = (),
    encoding: str | None = None,
    decimal_mark: DecimalMark = None,
) -> ConformResult:
    """Tests whether whole numbers, less their base, follow a Laplace law or a padding's law.

    `samples` is a list or an array, or a log in a file or a frame. A log may have a base for each
    input. `alpha` is the highest chance of a false "deviates".
    """
    law = noise_law(scale, padding)
    level = check.probability("alpha", alpha)
    if isinstance(base, Mapping):
        bases = {str(label): check.whole("a base", number) for label, number in base.items()}
        default_base = None
    else:
        bases, default_base = {}, check.whole("base", base)
    if isinstance(samples, str | os.PathLike) or is_frame(samples):
        reader = LogReader(check.names("columns", columns), encoding, decimal_mark, True)
        log = merge_logs([reader.read(samples)])
        tally, origin = log.tally, (log.name, log.sha256)
    else:
        tally, origin = tally_samples({"": samples}), ("samples held in Python", "")
    return ConformResult(
        *tally.observations.conform(law.scale, law.plan, bases, default_base, level, origin)
    )
