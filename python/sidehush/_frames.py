"""Turns a frame's columns into the text and the fixed-point numbers that the library takes.

Spec: FRAME-CELLS
"""

import datetime
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native

if TYPE_CHECKING:
    import pandas as pd

# Few enough rows that Ctrl-C is heard soon, and that their Python objects take little memory.
CHUNK_ROWS = 1 << 16


def chunks(frame: "pd.DataFrame") -> Iterator["pd.DataFrame"]:
    return (frame.iloc[start : start + CHUNK_ROWS] for start in range(0, len(frame), CHUNK_ROWS))


def key_text(value: object) -> str:
    """A function of the value alone. Its column's type may depend on other clients' rows."""
    if isinstance(value, str):
        return value
    if isinstance(value, bytes):
        return value.decode()
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(value)


def id_text(value: object) -> str:
    if isinstance(value, float | np.floating) and abs(value) >= 2 ** (np.finfo(value).nmant + 1):
        raise ValueError("ids this large have lost digits as floats: read the column as text")
    return key_text(value)


def cells(column: "pd.Series[Any]") -> list[Any]:
    """The values, with "" for each missing one. A narrow float stays narrow, to print short."""
    stored: Any = getattr(column.dtype, "categories", column).dtype
    if stored.kind == "f" and stored.itemsize < 8:
        values = list(column.to_numpy(f"f{stored.itemsize}", na_value=np.nan))
    else:
        values = column.astype(object).tolist()
    for row in np.flatnonzero(column.isna()).tolist():
        values[row] = ""
    return values


def texts(column: "pd.Series[Any]", *, ids: bool = False) -> list[str]:
    to_text = id_text if ids else key_text
    return [value if type(value) is str else to_text(value) for value in cells(column)]


def units(column: "pd.Series[Any]", decimals: int) -> NDArray[np.int64]:
    """In fixed point. A missing value is −2^63, which no number becomes."""
    numbers: list[float | str] = [
        value if type(value) is float else str(int(value) if type(value) is bool else value)
        for value in cells(column)
    ]
    result = np.empty(len(numbers), np.int64)
    try:
        _native.fill_with_units(result, numbers, decimals)
    except ValueError as error:
        raise ValueError(f"in the column {column.name!r}, {error}") from None
    return result
