"""Puts a column's values into layers or slices, in the order that the readers give them."""

from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._network import Reading
from .._notes import pass_on
from .._running import Job
from .._types import Ids, Names
from .files import reader_options
from .names import by_first_appearance, is_missing, places_among


def _distinct(values: NDArray[Any]) -> tuple[list[Any], Ids]:
    """Values that are not numbers stay in the order in which they first appear."""
    if values.dtype.kind in "biuf":
        names, places = np.unique(values, return_inverse=True)
        return names.tolist(), places
    return by_first_appearance(values)


def in_layers(how: Reading) -> tuple[NDArray[np.uint32], Names]:
    """Each edge's layer, and the layers' names: the caller's values, unless those are binned."""
    asked = how.layering
    assert asked is not None
    values, places = _distinct(asked.values)
    for place, value in enumerate(values):
        if is_missing(value) or value == "":
            edge = int((places == place).argmax())
            raise ValueError(f"edge {edge} has no value for {asked.kind}={asked.column!r}")
    options = reader_options(Reading(layering=replace(asked, column="column")))
    if asked.order and not asked.slice_width:
        keys = places_among(asked.order, iter(values)).tolist()
    else:
        keys = [v.total_seconds() if isinstance(v, timedelta) else v for v in values]
    texts = list(map(str, keys))
    layer_of, names, notes = Job().run(_core.order_layers, texts, len(places), options)
    pass_on(notes)
    typed = dict(zip(texts, values, strict=True))
    shown = names if asked.slice_width else [typed[name] for name in names]
    return layer_of.astype(np.uint32)[places], shown
