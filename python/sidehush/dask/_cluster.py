"""Finds or starts the cluster that a call runs on."""

from collections.abc import Iterator
from contextlib import contextmanager

import dask
from distributed import Client, LocalCluster, default_client


def _current_client() -> Client | None:
    try:
        return default_client()
    except ValueError:
        return None


@contextmanager
def connect(scheduler: Client | str | None) -> Iterator[Client]:
    """The given scheduler, or Dask's current or configured one, or a cluster on loopback."""
    scheduler = scheduler or _current_client() or dask.config.get("scheduler-address", None)
    if isinstance(scheduler, Client):
        yield scheduler
    elif scheduler is not None:
        with Client(scheduler, set_as_default=False) as client:
            yield client
    else:
        # Without a dashboard the scheduler still serves HTTP, by default on a fixed port.
        quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
        with (
            LocalCluster(host="127.0.0.1", dashboard_address=None, scheduler_kwargs=quiet) as local,
            Client(local, set_as_default=False) as client,
        ):
            yield client
