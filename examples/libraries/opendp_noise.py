"""OpenDP's Laplace and geometric mechanisms, as a program for `sidehush audit`."""

from collections.abc import Iterator

import opendp.prelude as dp
from adapter import serve

BATCH = 10_000


def laplace(epsilon: float, value: int, count: int) -> Iterator[float]:
    domain = dp.vector_domain(dp.atom_domain(T=float, nan=False))
    release = dp.m.make_laplace(domain, dp.l1_distance(T=float), scale=1 / epsilon)
    for done in range(0, count, BATCH):
        yield from release([float(value)] * min(BATCH, count - done))


def geometric(epsilon: float, value: int, count: int) -> Iterator[int]:
    domain = dp.vector_domain(dp.atom_domain(T=int))
    release = dp.m.make_geometric(domain, dp.l1_distance(T=int), scale=1 / epsilon)
    for done in range(0, count, BATCH):
        yield from release([value] * min(BATCH, count - done))


if __name__ == "__main__":
    dp.enable_features("contrib")
    serve(laplace=laplace, geometric=geometric)
