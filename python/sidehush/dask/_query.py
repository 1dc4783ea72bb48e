"""The leaves and roots of a query, as Dask tasks."""

import hashlib
import operator
import secrets
import uuid
from dataclasses import dataclass, field

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
from distributed import Client

from .. import _arguments as check
from .. import _frames, _native
from .._query import (
    Query,
    Release,
    columns_read,
    encode,
    plan_of,
    require_columns,
    result_frame,
    tell_operator,
)
from ._cluster import connect


@dataclass(frozen=True)
class Job:
    """One run of a query. Spec: RETRY-SEED"""

    query: Query
    # Whoever knows it knows the noise. Dask prints tasks' arguments in its logs.
    secret: bytes = field(repr=False)


def _text_columns(query: Query) -> list[str]:
    return [f"text_{place}" for place in range(1 + len(query._keys))]


def _unit_columns(query: Query) -> list[str]:
    return [f"units_{place}" for place in range(len(query._sums))]


def _route_chunk(chunk: pd.DataFrame, query: Query) -> pd.DataFrame:
    texts, units = encode(query, chunk)
    routed = pd.DataFrame(dict(zip(_text_columns(query), texts, strict=True)), dtype="string")
    routed[_unit_columns(query)] = pd.DataFrame(units)
    routed["leaf"] = np.array(plan_of(query).leaves_of(texts[0]), np.int32)
    return routed


def route(partition: pd.DataFrame, query: Query) -> pd.DataFrame:
    """Each row as the library takes it, with its client's leaf. Spec: CLUSTER-ROUTING"""
    chunks = list(_frames.chunks(partition)) or [partition]
    return pd.concat([_route_chunk(chunk, query) for chunk in chunks], ignore_index=True)


def run_leaf(job: Job, index: int, routed: pd.DataFrame) -> list[bytes]:
    """A padded, sealed message for each root. Spec: CLUSTER-MESSAGES"""
    leaf = _native.LeafTask(plan_of(job.query), index, job.secret)
    for chunk in _frames.chunks(routed):
        texts = [chunk[name].to_numpy(object).tolist() for name in _text_columns(job.query)]
        leaf.add(texts, np.ascontiguousarray(chunk[_unit_columns(job.query)], np.int64))
    messages, note = leaf.finish()
    tell_operator(*note)
    return messages


def run_root(job: Job, part: int, *messages: bytes) -> Release:
    """Spec: CLUSTER-ROOTS"""
    return plan_of(job.query).run_root(part, job.secret, messages)


def _shuffle(frame: dd.DataFrame, query: Query) -> dd.DataFrame:
    """Partition i of the result has the rows of leaf i."""
    wanted = columns_read(query)
    require_columns(frame.columns, wanted)
    meta = route(pd.DataFrame(columns=wanted), query)
    routed = frame[wanted].map_partitions(route, query, meta=meta, clear_divisions=True)
    return routed.set_index("leaf", divisions=list(range(query._leaves + 1)))


def aggregate(
    frame: dd.DataFrame,
    query: Query,
    *,
    scheduler: Client | str | None = None,
    seed: int | None = None,
) -> pd.DataFrame:
    """`sidehush.aggregate` on a Dask frame, with each leaf and each root as a task.

    A task that Dask runs again repeats its output, provided that computing `frame` again gives the
    same rows. Each call spends the budget again. A seed is for tests only. With no `scheduler` and
    no current Dask client, it starts a local cluster.
    """
    if not isinstance(frame, dd.DataFrame):
        raise TypeError(f"this takes a Dask DataFrame, not {type(frame).__name__}")
    if seed is None:
        job = Job(query, secrets.token_bytes(32))
    else:
        job = Job(query, hashlib.sha256(str(check.seed(seed)).encode()).digest())
    run = uuid.uuid4().hex
    shared = dask.delayed(job, name=f"sidehush-job-{run}", traverse=False)

    def task(function: object, name: str, indices: tuple[int, ...], *arguments: object) -> object:
        return dask.delayed(function)(
            *arguments, dask_key_name=(f"sidehush-{name}-{run}", *indices)
        )

    with connect(scheduler) as client, client.as_current():
        leaves = [
            task(run_leaf, "leaf", (index,), shared, index, rows)
            for index, rows in enumerate(_shuffle(frame, query).to_delayed())
        ]
        roots = []
        for part in range(query._parts):
            messages = [
                task(operator.getitem, "message", (index, part), leaf, part)
                for index, leaf in enumerate(leaves)
            ]
            roots.append(task(run_root, "root", (part,), shared, part, *messages))
        releases = client.compute(roots, sync=True)
    return result_frame(query, sorted(group for release in releases for group in release))
