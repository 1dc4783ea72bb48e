"""Queries and audits on a Dask cluster.

The workers need the same sidehush, and they and the scheduler are trusted with the raw rows.
"""

from importlib.util import find_spec

if not (find_spec("distributed") and find_spec("pandas")):
    raise ModuleNotFoundError("sidehush.dask needs the extra: install sidehush with [dask]")

from ._audit import audit
from ._query import aggregate

__all__ = ["aggregate", "audit"]
