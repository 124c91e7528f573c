"""Leiden on a list of graphs over the same nodes."""

from collections.abc import Iterable, Mapping
from typing import Any, cast

from ._detect import detect
from ._result import Result
from ._slices import SlicedResult
from ._types import GraphLike


def multiplex(graphs: Iterable[GraphLike] | Mapping[Any, GraphLike], **options: Any) -> Result:
    """One partition for several kinds of edge, each with a null model of its own.

    The result's `layer_modularity` maps each layer to its modularity. For one table with a column
    of kinds, call `kith.leiden(table, multiplex="kind")`.

    Args:
        graphs: A list, or a mapping from the layers' names. A node may be missing from some.
        options: Those of kith.leiden, such as `layer_weights`, except `split_above`.
    """
    return detect(graphs, "leiden", multiplex=True, **options)


def slices(graphs: Iterable[GraphLike] | Mapping[Any, GraphLike], **options: Any) -> SlicedResult:
    """Communities through time: a node has one in each slice where it has edges.

    For one table with a column of times, call `kith.leiden(table, slices="time")`.

    Args:
        graphs: A list in the order of time, or a mapping from the slices' names.
        options: Those of kith.leiden, such as `coupling`, except a start and the limits on size.
    """
    return cast(SlicedResult, detect(graphs, "leiden", slices=True, **options))
