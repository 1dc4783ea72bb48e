"""Side-channel defences for private GROUP BY SUM, and an auditor for them.

All noise, calibration and statistics come from the C++ library. `sidehush.dask` runs queries and
audits on many machines.
"""

from . import _native
from ._audit import assert_private, audit, audit_function, audit_log, conform
from ._noise import Padding, above_threshold, quantile, sample, sensitivity
from ._query import Query, aggregate
from ._results import AuditResult, ConformResult

__version__: str = _native.version

__all__ = [
    "AuditResult",
    "ConformResult",
    "Padding",
    "Query",
    "above_threshold",
    "aggregate",
    "assert_private",
    "audit",
    "audit_function",
    "audit_log",
    "conform",
    "quantile",
    "sample",
    "sensitivity",
]
