"""Noise, padding, thresholds and the sensitivity of a state's length."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as check
from . import _native
from ._arguments import Rational

_threshold_plan = lru_cache(maxsize=64)(_native.ThresholdPlan)


class Padding:
    """Padding that makes a length (ε, δ)-DP, if one client moves it by at most `sensitivity`.

    `delta` is the δ that it achieves, rounded up. `max_padding` is None if there is no bound.
    """

    def __init__(
        self,
        *,
        epsilon: Rational,
        delta: Rational,
        sensitivity: int,
        law: Literal["truncated", "clamped", "clamped-simple", "tff"] = "truncated",
    ) -> None:
        self._arguments = (
            law,
            check.epsilon(epsilon),
            check.delta(delta),
            check.whole("sensitivity", sensitivity, 1, 2**40),
        )
        self._plan = _native.PaddingPlan(*self._arguments)
        report = json.loads(self._plan.json())
        self.scale = Fraction(report["scale"])
        self.shift: int = report["shift"]
        self.delta: float = report["delta"]
        self.mean_padding: float = report["mean_padding"]
        self.max_padding: int | None = report["max_padding"]

    def draw(self) -> int:
        """How many bytes to add to one message. Draw afresh for every message."""
        return self._padder.draw()

    def pad(self, message: bytes | bytearray | memoryview) -> bytes:
        """The message, fresh padding, and 8 bytes that give the padding's length.

        Encrypt the result, and do not compress it.
        """
        return self._padder.pad(memoryview(message).cast("B"))

    @staticmethod
    def unpad(frame: bytes | bytearray | memoryview) -> bytes:
        """The message that `pad` was given."""
        return _native.unpad(bytes(memoryview(frame)))

    @cached_property
    def _padder(self) -> _native.Padder:
        return _native.Padder(self._plan)

    def __repr__(self) -> str:
        return self._plan.text().rstrip()

    def __getstate__(self) -> dict[str, Any]:
        return dict(zip(("law", "epsilon", "delta", "sensitivity"), self._arguments, strict=True))

    def __setstate__(self, arguments: dict[str, Any]) -> None:
        Padding.__init__(self, **arguments)


@dataclass(frozen=True)
class NoiseLaw:
    scale: str
    plan: _native.PaddingPlan | None


def noise_law(scale: Rational | None, padding: Padding | None) -> NoiseLaw:
    if scale is not None and padding is None:
        return NoiseLaw(check.bounded("scale", scale, "1e-30", "1e30"), None)
    if scale is None and isinstance(padding, Padding):
        return NoiseLaw("", padding._plan)
    raise TypeError("give either scale=NUMBER or padding=Padding(...)")


def sample(
    n: int,
    *,
    scale: Rational | None = None,
    padding: Padding | None = None,
    sampler: Literal["reference", "fast", "fixed-time"] | None = None,
    seed: int | None = None,
) -> NDArray[np.int64]:
    """`n` exact draws of discrete Laplace noise, Pr[k] ∝ exp(−|k|/scale), or of a padding's length.

    Raises OverflowError if a value needs more than 64 bits. A seed is for tests only.
    """
    law = noise_law(scale, padding)
    values = np.empty(check.whole("n", n, 0, 2**53), np.int64)
    _native.fill_with_noise(values, law.scale, law.plan, sampler, check.seed(seed))
    return values


def above_threshold(
    queries: Iterable[int],
    threshold: int,
    *,
    epsilon: Rational,
    delta: Rational | None = None,
    sensitivity: int = 1,
    unidirectional: bool = False,
    seed: int | None = None,
) -> int | None:
    """The index of the first query that noisily reaches the threshold, or None.

    It reads no query past that one. `unidirectional=True` is your promise that no change to one
    person's data raises one query and lowers another, and halves the queries' noise. With a
    `delta` as well, the run never passes a query that truly reaches the threshold.
    """
    if delta is not None and not unidirectional:
        raise ValueError("a delta chooses the strict variant, which needs unidirectional=True")
    plan = _threshold_plan(
        check.epsilon(epsilon),
        None if delta is None else check.delta(delta),
        check.whole("sensitivity", sensitivity, 1, 2**40),
        bool(unidirectional),
    )
    answers = (check.whole("a query", query) for query in queries)
    return plan.first_halt(check.whole("threshold", threshold), answers, check.seed(seed))


def quantile(
    values: ArrayLike,
    q: Rational,
    *,
    low: int,
    high: int,
    epsilon: Rational,
    seed: int | None = None,
) -> int:
    """An integer from `low` to `high` near the q-quantile of integers, one from each person.

    It is ε-DP when one value is replaced, added or removed.
    """
    array = np.asarray(values)
    if array.ndim != 1 or (array.size > 0 and not np.can_cast(array.dtype, np.int64)):
        raise TypeError("values must be a flat list of signed 64-bit integers; round reals first")
    return _native.quantile(
        np.ascontiguousarray(array, np.int64),
        check.rational("q", q),
        check.whole("low", low),
        check.whole("high", high),
        check.epsilon(epsilon),
        check.seed(seed),
    )


def sensitivity(
    *,
    keys: Sequence[str],
    sums: Sequence[str],
    max_groups: int,
    max_key_bytes: int = 256,
    counter_step: int = 0,
    parts: int = 1,
) -> int:
    """A bound on how far replacing one client moves the length of a state in TFF's format.

    `keys` and `sums` list the columns' types: "string", "int32", "int64", "uint64", "float" or
    "double". `counter_step` is the most that a client adds to a group's counter of contributors,
    or 0 if there are none. With several `parts`, the bound is on the sum of their changes.
    """
    return _native.length_sensitivity(
        check.names("keys", keys),
        check.names("sums", sums),
        check.whole("max_groups", max_groups, 1),
        check.whole("max_key_bytes", max_key_bytes, 1),
        check.whole("counter_step", counter_step, 0),
        check.whole("parts", parts, 1),
    )
