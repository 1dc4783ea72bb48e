"""What the adapters share: the command line that `sidehush audit` gives a live program."""

import argparse
from collections.abc import Callable, Iterable

# Takes epsilon, the input and a count, and gives that many noisy values, for sensitivity 1.
Mechanism = Callable[[float, int, int], Iterable[float]]


def serve(**mechanisms: Mechanism) -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("mechanism", choices=mechanisms)
    parser.add_argument("epsilon", type=float)
    parser.add_argument("input", type=int)
    parser.add_argument("count", type=int)
    arguments = parser.parse_args()
    mechanism = mechanisms[arguments.mechanism]
    for value in mechanism(arguments.epsilon, arguments.input, arguments.count):
        # Python prints every bit of a float, and the low ones may be the leak.
        print(value)
