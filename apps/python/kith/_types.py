"""Names for types. The optional libraries' own are Any, so that none of them is needed."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ids: TypeAlias = NDArray[np.int64]
Reals: TypeAlias = NDArray[np.float64]
Names: TypeAlias = Sequence[Any]
Phrase: TypeAlias = Sequence[str | tuple[str, str, str]]  # text, and (option, value, file)
FilePath: TypeAlias = str | bytes | PathLike[str] | PathLike[bytes]
GraphLike: TypeAlias = Any
CommunitiesLike: TypeAlias = Iterable[Any]
Weight: TypeAlias = Any  # the name of a column or attribute, the weights themselves, or None
TagsLike: TypeAlias = Mapping[Any, Iterable[str]] | Iterable[Any] | FilePath
SizesLike: TypeAlias = Mapping[Any, float] | Iterable[float]
FeaturesLike: TypeAlias = Any


def is_a(value: object, module: str, name: str) -> bool:
    """As isinstance, with no import: the caller has loaded the module of any such value."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_sparse(value: object) -> bool:
    return is_a(value, "scipy.sparse", "sparray") or is_a(value, "scipy.sparse", "spmatrix")


def is_path(value: object) -> bool:
    return isinstance(value, str | bytes | PathLike)
