"""The graph of points and their nearest neighbours."""

from typing import Any, Literal

import numpy as np

from . import _arguments, _core
from ._graph import Graph
from ._inputs.features import table_of_features
from ._network import Network
from ._notes import collected, counted, note
from ._running import Job
from ._types import Names, is_sparse


def knn_graph(
    points: Any,
    neighbours: int = 15,
    *,
    metric: Literal["euclidean", "cosine"] = "euclidean",
    directed: bool = False,
    seed: int = 0,
    threads: int = 0,
) -> Graph:
    """Links each point to its nearest others. Beyond 2,000 points, a few of those are missed.

    Args:
        points: An array, sparse matrix or data frame with a row for each point. A frame's index, or
            its column `node`, `id` or `name`, names the nodes.
        neighbours: Of each point, without itself.
        metric: "cosine" goes by the angle between two points, whatever their lengths.
        directed: Give each point arcs to its nearest. If not, two points have one edge if either is
            among the other's nearest.
        seed, threads: As for kith.detect.
    """
    settings = (
        _arguments.count("neighbours", neighbours),
        _arguments.word("metric", metric),
        _arguments.flag("directed", directed),
        _arguments.seed(seed),
        _arguments.threads(threads),
    )
    with collected() as notes:
        names: Names | None = None
        rows: Any = (
            points if is_sparse(points) or hasattr(points, "columns") else np.asarray(points)
        )
        if isinstance(rows, np.ndarray) and rows.ndim == 2 and rows.dtype.kind in "biuf":
            rows = np.ascontiguousarray(rows, np.float64)
        else:
            names, rows = table_of_features(points, None)
        nodes = range(len(rows)) if names is None else names
        job = Job(nodes)
        core = job.run(_core.knn_graph, rows, *settings, job.stop)
        if len(nodes) <= neighbours:
            note(f"there are only {counted(len(nodes), 'point')}, so each is linked to all others")
    graph = Graph(Network(core, nodes))
    graph._notes = notes
    return graph
