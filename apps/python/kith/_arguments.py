"""Checks that an argument has a type that C++ can take. The library checks what it means."""

from numbers import Integral, Real
from typing import Any

import numpy as np

from . import _core
from ._types import Reals


def wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def word(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, "a string", value)
    return value.encode(errors="backslashreplace").decode()


def whole(name: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise wrong_type(name, "a whole number", value)
    return int(value)


def count(name: str, value: object, least: int = 0, bits: int = 32) -> int:
    given = whole(name, value)
    if not least <= given < 2**bits:
        raise ValueError(f"{name} is {given}, but must be from {least} to {2**bits - 1}")
    return given


def seed(value: object) -> int:
    return count("seed", value, bits=64)


def threads(value: object) -> int:
    """OpenMP's limit, which threadpoolctl sets, is the calling thread's own, so it is read here."""
    return count("threads", value) or _core.usual_threads()


def number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise wrong_type(name, "a number", value)
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large") from None


def numbers(name: str, values: Any) -> Reals:
    """None becomes NaN."""
    try:
        array = np.asarray(values)
        if array.ndim != 1 or array.dtype.kind not in "biufOUST":
            raise TypeError(f"they are {array.ndim}-dimensional, of type {array.dtype}")
        return np.require(array, np.float64, ["C", "A"])
    except OverflowError:
        raise ValueError(f"one of the {name} is too large") from None
    except (TypeError, ValueError) as cause:
        raise TypeError(f"the {name} must be real numbers: {cause}") from None
