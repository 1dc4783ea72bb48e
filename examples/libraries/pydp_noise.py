"""Google's Laplace mechanism, through python-dp, as a program for `sidehush audit`."""

from collections.abc import Iterator

from adapter import serve
from pydp.algorithms.numerical_mechanisms import LaplaceMechanism


def laplace(epsilon: float, value: int, count: int) -> Iterator[float]:
    mechanism = LaplaceMechanism(epsilon, 1.0)
    return (mechanism.add_noise(float(value)) for _ in range(count))


def integer(epsilon: float, value: int, count: int) -> Iterator[int]:
    mechanism = LaplaceMechanism(epsilon, 1.0)
    return (mechanism.add_noise(value) for _ in range(count))


if __name__ == "__main__":
    serve(laplace=laplace, integer=integer)
