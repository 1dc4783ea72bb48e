"""The hardened GROUP BY SUM on a pandas frame."""

import json
import logging
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arguments as check
from . import _frames, _native
from ._arguments import Rational
from ._observations import is_frame

if TYPE_CHECKING:
    import pandas as pd

# The keys, and the values in fixed point, of each released group.
Release: TypeAlias = list[tuple[list[str], list[int]]]

# A worker meets the same query in task after task.
_calibrated = lru_cache(maxsize=4)(_native.QueryPlan)


class Sum(NamedTuple):
    name: str
    low: str
    high: str
    l1: str | None
    decimals: int
    counts_rows: bool = False


class Query:
    """A GROUP BY SUM, calibrated to one budget for its result, message lengths and memory.

    All of it is public, and none of it may be chosen by looking at the data.

    Args:
        user: The column of the clients' ids.
        by: The columns to group by.
        max_groups: The most groups that one client adds to.
        sums: For each column to sum, the (low, high) bounds on a client's total in a group.
        l1: For some of those columns, a bound on a client's totals added over its groups.
        count: Whether to count the clients in each group.
        count_rows: If given, count the rows in each group, at most this many from each client.
        domain: If given, release exactly these groups: a frame, or a key or tuple of keys each.
        decimals: Values are rounded to this many.
        max_key_bytes: Rows with a longer key are skipped. A tight limit saves padding and memory.
        split: The budget's weights for the release, the lengths and the memory.
        leaves: How many leaves share the clients.
        parts: How many roots share the groups.
    """

    def __init__(
        self,
        *,
        user: str,
        by: str | Sequence[str],
        max_groups: int,
        epsilon: Rational,
        delta: Rational,
        sums: Mapping[str, tuple[Rational, Rational]] | None = None,
        l1: Mapping[str, Rational] | None = None,
        count: bool = False,
        count_rows: int | None = None,
        domain: "pd.DataFrame | Iterable[object] | None" = None,
        decimals: int = 2,
        max_key_bytes: int = 256,
        split: tuple[Rational, Rational, Rational] = (8, 1, 1),
        leaves: int = 8,
        parts: int = 1,
    ) -> None:
        if len(split) != 3:
            raise ValueError("split has three weights: the release, the lengths and the memory")
        self._user = user
        self._keys = check.names("by", by)
        self._sums = _checked_sums(sums or {}, l1 or {}, check.whole("decimals", decimals, 0, 18))
        if count_rows is not None:
            most = check.whole("count_rows", count_rows, 1, 2**40)
            self._sums += (Sum("rows", "0", str(most), None, 0, counts_rows=True),)
        self._leaves = check.whole("leaves", leaves, 1, 2**20)
        self._parts = check.whole("parts", parts, 1, 4096)
        self._arguments = (
            self._keys,
            self._sums,
            bool(count),
            check.whole("max_groups", max_groups, 1, 2**30),
            check.whole("max_key_bytes", max_key_bytes, 1, 2**20),
            None if domain is None else _domain_keys(domain, self._keys),
            tuple(check.rational("split", weight) for weight in split),
            self._leaves,
            self._parts,
            check.epsilon(epsilon),
            check.delta(delta),
        )
        plan_of(self)

    @property
    def ledger(self) -> dict[str, Any]:
        """Where the budget goes, as `sidehush aggregate --explain --json` prints it."""
        return dict(json.loads(plan_of(self).ledger()))


def plan_of(query: Query) -> _native.QueryPlan:
    return _calibrated(*query._arguments)


def _is_pair(bounds: object) -> bool:
    return isinstance(bounds, tuple | list | np.ndarray) and len(bounds) == 2


def _checked_sums(
    sums: Mapping[str, tuple[Rational, Rational]], l1: Mapping[str, Rational], decimals: int
) -> tuple[Sum, ...]:
    if not isinstance(sums, Mapping) or not all(map(_is_pair, sums.values())):
        raise TypeError("sums must map each column to its bounds, as in {'minutes': (0, 120)}")
    if unknown := [name for name in l1 if name not in sums]:
        raise ValueError(f"l1 names {unknown[0]!r}, which is not in sums")
    return tuple(
        Sum(
            name,
            check.rational(f"the low bound of {name}", sums[name][0]),
            check.rational(f"the high bound of {name}", sums[name][1]),
            check.rational(f"the L1 bound of {name}", l1[name]) if name in l1 else None,
            decimals,
        )
        for name in check.names("the keys of sums", sums)
    )


def _domain_keys(
    domain: "pd.DataFrame | Iterable[object]", keys: tuple[str, ...]
) -> tuple[tuple[str, ...], ...]:
    import pandas as pd

    if not isinstance(domain, pd.DataFrame):
        groups = [group if isinstance(group, tuple | list) else (group,) for group in domain]
        if isinstance(domain, str) or any(len(group) != len(keys) for group in groups):
            raise ValueError(f"domain must list groups, each with a value for {list(keys)}")
        domain = pd.DataFrame(groups, columns=list(keys), dtype=object)
    require_columns(domain.columns, keys)
    return tuple(zip(*(_frames.texts(domain[key]) for key in keys), strict=True))


def columns_read(query: Query) -> list[str]:
    summed = (total.name for total in query._sums if not total.counts_rows)
    return list(dict.fromkeys([query._user, *query._keys, *summed]))


def require_columns(present: Iterable[object], wanted: Iterable[str]) -> None:
    names = list(present)
    for name in wanted:
        if names.count(name) != 1:
            raise ValueError(f"the frame needs one column named {name!r}, and has {names}")


def encode(query: Query, frame: "pd.DataFrame") -> tuple[list[list[str]], NDArray[np.int64]]:
    """The ids and each key column as text, and a row of fixed-point values for each row."""
    texts = [_frames.texts(frame[query._user], ids=True)]
    texts += [_frames.texts(frame[key]) for key in query._keys]
    units = np.ones((len(frame), len(query._sums)), np.int64)
    for place, total in enumerate(query._sums):
        if not total.counts_rows:
            units[:, place] = _frames.units(frame[total.name], total.decimals)
    return texts, units


def tell_operator(text: str, rows_were_lost: bool) -> None:
    """The counts are not private, so they stay out of the result, which gets saved and shared."""
    level = logging.WARNING if rows_were_lost else logging.INFO
    logging.getLogger("sidehush").log(level, "%s", text.rstrip())


def result_frame(query: Query, release: Release) -> "pd.DataFrame":
    """Its types follow from the query alone."""
    import pandas as pd

    names = plan_of(query).columns()
    columns: list[pd.Series[Any]] = [
        pd.Series([keys[place] for keys, _ in release], dtype=str)
        for place in range(len(query._keys))
    ]
    for place in range(len(names) - len(query._keys)):
        unit = 10 ** query._sums[place].decimals if place < len(query._sums) else 1
        totals = [values[place] if unit == 1 else values[place] / unit for _, values in release]
        columns.append(pd.Series(totals, dtype="int64" if unit == 1 else "float64"))
    return pd.DataFrame(dict(zip(names, columns, strict=True)))


def aggregate(frame: "pd.DataFrame", query: Query, *, seed: int | None = None) -> "pd.DataFrame":
    """Runs the query, and returns its keys as text, then its sums and counts, sorted by key.

    Each call spends the budget again. A seed is for tests only.
    """
    if not is_frame(frame):
        raise TypeError(f"aggregate takes a pandas DataFrame, not {type(frame).__name__}")
    require_columns(frame.columns, columns_read(query))
    seed = check.seed(seed)
    rows = _native.ClientRows(plan_of(query))
    for chunk in _frames.chunks(frame):
        rows.add(*encode(query, chunk))
    release, note = rows.run_query(seed)
    tell_operator(*note)
    return result_frame(query, release)
