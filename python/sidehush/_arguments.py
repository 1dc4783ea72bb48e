"""Checks callers' arguments, with the command's ranges, and writes them as the extension wants."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import TypeAlias

from . import _native

# Read exactly as it prints, so the float 0.1 is one tenth. Text may be a fraction: "1/3".
Rational: TypeAlias = int | float | str | Fraction | Decimal

MAX_INT64 = 2**63 - 1


def fraction(name: str, value: Rational) -> Fraction:
    if isinstance(value, bool) or not isinstance(value, Real | str | Decimal):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    try:
        return Fraction(_native.exact(str(value).lower()))
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def rational(name: str, value: Rational) -> str:
    return str(fraction(name, value))


def bounded(name: str, value: Rational, least: str, most: str) -> str:
    exact = fraction(name, value)
    if not Fraction(least) <= exact <= Fraction(most):
        raise ValueError(f"{name} must be from {least} to {most}, not {value}")
    return str(exact)


def whole(name: str, value: Rational, least: int = -MAX_INT64, most: int = MAX_INT64) -> int:
    exact = value if type(value) is int else fraction(name, value)
    if exact.denominator != 1 or not least <= exact <= most:
        raise ValueError(f"{name} must be a whole number from {least} to {most}, not {value}")
    return exact.numerator


def probability(name: str, value: Rational, least: float = 0) -> float:
    nearest = float(min(max(fraction(name, value), Fraction(0)), Fraction(1)))
    if not (0 < nearest < 1 and nearest >= least):
        lower = f"at least {least}" if least else "above 0"
        raise ValueError(f"{name} must be {lower} and below 1, not {value}")
    return nearest


def epsilon(value: Rational) -> str:
    return bounded("epsilon", value, "1e-6", "1e20")


def delta(value: Rational, *, may_be_zero: bool = False) -> str:
    exact = fraction("delta", value)
    if not (Fraction("1e-300") <= exact < 1 or (may_be_zero and exact == 0)):
        zero = "0, or " if may_be_zero else ""
        raise ValueError(f"delta must be {zero}from 1e-300 to below 1, not {value}")
    return str(exact)


def seed(value: int | None) -> int | None:
    return None if value is None else whole("seed", value, 0, 2**64 - 1)


def names(name: str, value: str | Iterable[str]) -> tuple[str, ...]:
    listed = (
        tuple(value) if isinstance(value, Iterable) and not isinstance(value, str) else (value,)
    )
    if not all(isinstance(item, str) for item in listed):
        raise TypeError(f"{name} must be a string or a list of strings, not {value!r}")
    return listed
