from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Integers: TypeAlias = NDArray[np.int64]
_Row: TypeAlias = tuple[int | float | str | None, ...]
_Release: TypeAlias = list[tuple[list[str], list[int]]]

version: str

def exact(text: str, /) -> str: ...
def fill_with_noise(
    values: _Integers,
    scale: str,
    plan: PaddingPlan | None,
    sampler: str | None,
    seed: int | None,
    /,
) -> None: ...
def unpad(frame: bytes, /) -> bytes: ...
def quantile(
    values: _Integers, q: str, low: int, high: int, epsilon: str, seed: int | None, /
) -> int: ...
def length_sensitivity(
    keys: Sequence[str],
    sums: Sequence[str],
    max_groups: int,
    max_key_bytes: int,
    counter_step: int,
    parts: int,
    /,
) -> int: ...
def load_log(
    name: bytes,
    content: str | None,
    columns: Sequence[str],
    encoding: str,
    decimal_comma: bool | None,
    for_conformance: bool,
    /,
) -> tuple[Observations, str, list[str]]: ...
def fill_with_units(units: _Integers, values: list[float | str], decimals: int, /) -> None: ...

class PaddingPlan:
    def __init__(self, law: str, epsilon: str, delta: str, sensitivity: int, /) -> None: ...
    def text(self) -> str: ...
    def json(self) -> str: ...

class Padder:
    def __init__(self, plan: PaddingPlan, /) -> None: ...
    def draw(self) -> int: ...
    def pad(self, message: memoryview, /) -> bytes: ...

class ThresholdPlan:
    def __init__(
        self, epsilon: str, delta: str | None, sensitivity: int, unidirectional: bool, /
    ) -> None: ...
    def first_halt(
        self, threshold: int, queries: Iterable[int], seed: int | None, /
    ) -> int | None: ...

class Observations:
    def __init__(self, columns: Sequence[str], /) -> None: ...
    def columns(self) -> list[str]: ...
    def add_row(self, input: str, row: _Row, count: int, /) -> None: ...
    def add_integers(self, input: str, rows: _Integers, /) -> None: ...
    def add_reals(self, input: str, rows: NDArray[np.float64], /) -> None: ...
    def merge(self, other: Observations, /) -> None: ...
    def distinct_rows(self) -> list[tuple[str, _Row, int]]: ...
    def audit(
        self,
        epsilon: str,
        delta: str,
        pairs: Sequence[tuple[str, str]],
        confidence: float,
        seed: int,
        origin: tuple[str, str],
        /,
    ) -> tuple[str, str, str]: ...
    def conform(
        self,
        scale: str,
        plan: PaddingPlan | None,
        bases: dict[str, int],
        default_base: int | None,
        alpha: float,
        origin: tuple[str, str],
        /,
    ) -> tuple[str, str, str]: ...

class QueryPlan:
    def __init__(
        self,
        keys: Sequence[str],
        sums: Sequence[tuple[str, str, str, str | None, int, bool]],
        count: bool,
        max_groups: int,
        max_key_bytes: int,
        domain: Sequence[Sequence[str]] | None,
        split: Sequence[str],
        leaves: int,
        parts: int,
        epsilon: str,
        delta: str,
        /,
    ) -> None: ...
    def columns(self) -> list[str]: ...
    def ledger(self) -> str: ...
    def leaves_of(self, ids: list[str], /) -> list[int]: ...
    def run_root(self, part: int, secret: bytes, messages: Sequence[bytes], /) -> _Release: ...

class ClientRows:
    def __init__(self, plan: QueryPlan, /) -> None: ...
    def add(self, texts: Sequence[list[str]], units: _Integers, /) -> None: ...
    def run_query(self, seed: int | None, /) -> tuple[_Release, tuple[str, bool]]: ...

class LeafTask:
    def __init__(self, plan: QueryPlan, index: int, secret: bytes, /) -> None: ...
    def add(self, texts: Sequence[list[str]], units: _Integers, /) -> None: ...
    def finish(self) -> tuple[list[bytes], tuple[str, bool]]: ...
