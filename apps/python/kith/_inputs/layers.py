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


def in_layers(how: Reading) -> tuple[Ids | slice, NDArray[np.uint32], Names]:
    """The edges, of which one that spans slices comes once for each; their layers; and the layers'
    names, which are the caller's values unless those are binned."""
    asked = how.layering
    assert asked is not None
    spanned = len(asked.values) == 2
    values, places = _distinct(np.column_stack(asked.values).ravel())
    gaps = np.array([is_missing(value) or value == "" for value in values], bool)
    if gaps.any() and (gaps.all() or not spanned):  # a span may be open at either end
        edge = int(gaps[places].argmax())
        raise ValueError(f"edge {edge} has no value for {asked.kind}={asked.column!r}")
    values = [value for value, gap in zip(values, gaps, strict=True) if not gap]
    places = np.where(gaps, -1, np.cumsum(~gaps) - 1)[places].astype(np.uint32)
    options = reader_options(Reading(layering=replace(asked, column="column", end_column=None)))
    if asked.order and not asked.slice_width:
        keys = places_among(asked.order, iter(values)).tolist()
    else:
        keys = [v.total_seconds() if isinstance(v, timedelta) else v for v in values]
    texts = list(map(str, keys))
    ends = places.tolist() if spanned else []
    layer_of, names, notes = Job().run(_core.order_layers, texts, len(places), options, ends)
    pass_on(notes)
    typed = dict(zip(texts, values, strict=True))
    shown = names if asked.slice_width else [typed[name] for name in names]
    if not spanned:
        return slice(None), layer_of.astype(np.uint32)[places], shown
    counts = layer_of[1::2] - layer_of[::2] + 1
    edges = np.repeat(np.arange(len(counts)), counts)
    slices = np.arange(len(edges)) - (np.cumsum(counts) - counts - layer_of[::2])[edges]
    return edges, slices.astype(np.uint32), shown
