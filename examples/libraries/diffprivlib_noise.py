"""diffprivlib's Laplace, snapping and geometric mechanisms, as a program for `sidehush audit`."""

from collections.abc import Iterator

from adapter import serve
from diffprivlib.mechanisms import Geometric, Laplace, Snapping


def laplace(epsilon: float, value: int, count: int) -> Iterator[float]:
    mechanism = Laplace(epsilon=epsilon, sensitivity=1)
    return (mechanism.randomise(value) for _ in range(count))


def snapping(epsilon: float, value: int, count: int) -> Iterator[float]:
    mechanism = Snapping(epsilon=epsilon, sensitivity=1, lower=-100, upper=100)
    return (mechanism.randomise(value) for _ in range(count))


def geometric(epsilon: float, value: int, count: int) -> Iterator[int]:
    mechanism = Geometric(epsilon=epsilon, sensitivity=1)
    return (mechanism.randomise(value) for _ in range(count))


if __name__ == "__main__":
    serve(laplace=laplace, snapping=snapping, geometric=geometric)
