"""Counts samples, a function's outputs and logs, for the library to audit."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeGuard

import numpy as np

from . import _native
from ._arguments import MAX_INT64

if TYPE_CHECKING:
    import pandas as pd

Row: TypeAlias = tuple[int | float | str | None, ...]
FilePath: TypeAlias = str | os.PathLike[str]
DecimalMark: TypeAlias = Literal["point", "comma"] | None

MAX_COLUMNS = 4096


def is_frame(value: object) -> TypeGuard["pd.DataFrame"]:
    """pandas is optional, and whoever holds a frame has imported it."""
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def cell_of(value: object) -> int | float | str | None:
    if isinstance(value, int | np.bool_ | Integral):
        number = int(value)
        # As in a log, digits that a number would not keep stay a label.
        return number if -MAX_INT64 - 1 <= number <= MAX_INT64 else str(number)
    if isinstance(value, float | Real):
        return float(value)
    if value is None or isinstance(value, str):
        return value
    if "pandas" in sys.modules and value is sys.modules["pandas"].NA:
        return None
    raise TypeError(
        "an observation is a number, a string, None or a flat list of those, "
        f"and cannot hold a value of type {type(value).__name__}"
    )


def row_of(observation: object) -> Row:
    if isinstance(observation, np.ndarray):
        observation = observation.tolist()
    if isinstance(observation, tuple | list):
        return tuple(map(cell_of, observation))
    return (cell_of(observation),)


def value_columns(width: int) -> list[str]:
    if width > MAX_COLUMNS:
        raise ValueError(f"an observation has {width} cells, and the limit is {MAX_COLUMNS}")
    return ["value"] if width <= 1 else [f"value_{place + 1}" for place in range(width)]


class Tally:
    """Observations that widen to the longest row; the cells that a row lacks are empty."""

    def __init__(self, observations: _native.Observations | None = None) -> None:
        self.observations = observations or _native.Observations(value_columns(1))
        self._width = len(self.observations.columns())

    def add(self, label: str, row: Row, count: int = 1) -> None:
        self._widen(len(row))
        self.observations.add_row(label, row, count)

    def add_samples(self, label: str, samples: Iterable[Any]) -> None:
        if isinstance(samples, str | bytes | os.PathLike | Mapping):
            raise TypeError("samples must be a list or an array; audit_log reads files")
        if is_frame(samples):
            samples = samples.itertuples(index=False, name=None)
        elif self._add_numbers(label, samples):
            return
        for observation in samples:
            self.add(label, row_of(observation))

    def _add_numbers(self, label: str, samples: Iterable[Any]) -> bool:
        """The fast way, for an array whose values all keep their meaning in 64 bits."""
        if isinstance(samples, np.ma.MaskedArray):
            raise TypeError("a masked array would lose its mask: give samples.tolist()")
        if not isinstance(getattr(samples, "dtype", None), np.dtype):
            return False
        array = np.asarray(samples)
        integers = np.can_cast(array.dtype, np.int64)
        if array.ndim not in (1, 2) or not (integers or array.dtype.kind == "f"):
            return False
        rows = array[:, np.newaxis] if array.ndim == 1 else array
        self._widen(rows.shape[1])
        if integers:
            self.observations.add_integers(label, np.ascontiguousarray(rows, np.int64))
        else:
            self.observations.add_reals(label, np.ascontiguousarray(rows, np.float64))
        return True

    def merge(self, other: "Tally") -> None:
        self._widen(other._width)
        other._widen(self._width)
        self.observations.merge(other.observations)

    def _widen(self, width: int) -> None:
        if width > self._width:
            self.__setstate__((value_columns(width), self.observations.distinct_rows()))

    def __getstate__(self) -> tuple[list[str], list[tuple[str, Row, int]]]:
        return self.observations.columns(), self.observations.distinct_rows()

    def __setstate__(self, state: tuple[list[str], list[tuple[str, Row, int]]]) -> None:
        columns, rows = state
        self.observations = _native.Observations(columns)
        self._width = len(columns)
        for row in rows:
            self.observations.add_row(*row)


def tally_samples(by_input: Mapping[str, Iterable[Any]]) -> Tally:
    """Frames must have the same columns, which are matched by name and named in the report."""
    frames = {label: samples for label, samples in by_input.items() if is_frame(samples)}
    tally = Tally()
    if frames:
        columns = next(iter(frames.values())).columns
        same = all(set(frame.columns) == set(columns) for frame in frames.values())
        if len(frames) < len(by_input) or not same or not columns.is_unique:
            raise ValueError("every input's samples must be a frame with the same, unique columns")
        by_input = {label: frame[columns] for label, frame in frames.items()}
        tally = Tally(_native.Observations([str(column) for column in columns]))
    for label, samples in by_input.items():
        tally.add_samples(label, samples)
    return tally


def outputs(mechanism: Callable[[Any], object], argument: object, runs: int) -> Iterator[Row]:
    return (row_of(mechanism(argument)) for _ in range(runs))


@dataclass
class Log:
    name: str
    tally: Tally
    sha256: str
    notes: list[str]


@dataclass(frozen=True)
class LogReader:
    """Reads a file as the command does, and a frame as the command would read its CSV."""

    columns: Sequence[str] = ()
    encoding: str | None = None
    decimal_mark: DecimalMark = None
    for_conformance: bool = False

    def __post_init__(self) -> None:
        if self.decimal_mark not in (None, "point", "comma"):
            raise ValueError(f"decimal_mark must be 'point' or 'comma', not {self.decimal_mark!r}")

    def read(self, log: "FilePath | pd.DataFrame") -> Log:
        if isinstance(log, str | os.PathLike):
            Path(log).stat()  # Raises FileNotFoundError, and does not open a pipe.
            name, content, encoding = os.fspath(log), None, self.encoding or ""
            comma = None if self.decimal_mark is None else self.decimal_mark == "comma"
        else:
            name, content, encoding, comma = "a data frame", log.to_csv(index=False), "", False
        path = os.fsencode("./-" if name == "-" else name)
        observations, sha256, notes = _native.load_log(
            path, content, self.columns, encoding, comma, self.for_conformance
        )
        return Log(path.decode(errors="backslashreplace"), Tally(observations), sha256, notes)


def distinct_paths(logs: FilePath | Iterable[FilePath]) -> list[FilePath]:
    """A log that was counted twice would make the audit too sure of itself."""
    paths = [logs] if isinstance(logs, str | os.PathLike) else list(logs)
    seen = set()
    for path in paths:
        if (resolved := Path(path).resolve()) in seen:
            raise ValueError(f"the log {path} is listed twice")
        seen.add(resolved)
    return paths


def merge_logs(logs: Iterable[Log]) -> Log:
    """Passes the readers' notes on as warnings, from the caller of a public function."""
    merged = None
    for count, log in enumerate(logs, 1):
        for note in log.notes:
            warnings.warn(note, stacklevel=3)
        if merged is None:
            merged, first = log, log.name
            continue
        ours, theirs = merged.tally.observations.columns(), log.tally.observations.columns()
        if ours != theirs:
            raise ValueError(f"{first} observes the columns {ours}, but {log.name} has {theirs}")
        merged.tally.merge(log.tally)
        merged.name, merged.sha256 = f"{count} logs", ""
    if merged is None:
        raise ValueError("there are no logs")
    return merged
