"""The NetworkX backend. It takes NetworkX's graphs as they are, with NetworkX's meanings."""

import inspect
import re
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from . import _measures
from ._detect import detect
from ._graph import Graph

# Before 3.7, NetworkX's Leiden has no metric, and means modularity.
_METRIC = (
    "cpm"
    if [int(part) for part in re.findall(r"\d+", nx.__version__)[:2]] >= [3, 7]
    else "modularity"
)
_THETA = 0.01
_ONE_ANSWER = "expects the communities that NetworkX's own random numbers give"
_PINNED_TO_NETWORKX = {
    "test_weights_matter[modularity]": _ONE_ANSWER,
    "test_expected_stable_across_code_changes_cpm": _ONE_ANSWER,
    "test_directed_weights_matter[modularity]": _ONE_ANSWER,
    "test_cpm_node_weights_on_G": _ONE_ANSWER,
}


def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> Any:
    """Nothing is copied, so NetworkX need not cache this, nor warn that it may go stale."""
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("kith", None)
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    try:
        bound = inspect.signature(globals()[name]).bind(*args, **kwargs)
    except TypeError as unknown:
        return f"kith does not know these arguments: {unknown}"
    bound.apply_defaults()
    given = bound.arguments
    graph = given["G"]
    weights = () if given["weight"] is None else graph.edges(data=given["weight"], default=1)
    if any(weight < 0 for *_, weight in weights):
        return "kith's meaning of a negative weight is not NetworkX's"
    if given.get("resolution", 1) < 0:
        return "kith takes no negative resolution"
    if graph.is_directed() and name in ("greedy_modularity_communities", "asyn_lpa_communities"):
        return "kith would use the undirected form of a directed graph"
    if name == "asyn_lpa_communities" and nx.number_of_selfloops(graph):
        return "in kith a self-loop casts no vote"
    if given.get("theta", _THETA) != _THETA:
        return "kith's refinement takes the best merge, and has no theta"
    usual = {"resolution": 1, "cutoff": 1, "best_n": None}
    if name == "greedy_modularity_communities" and any(
        given.get(key, value) != value for key, value in usual.items()
    ):
        return "kith's greedy method takes no resolution, cutoff or best_n"
    return True


def on_start_tests(items: list[Any]) -> None:
    """NetworkX calls this before it runs its own tests on the backend."""
    import pytest

    for item in items:
        if item.path.name == "test_leiden.py" and item.name in _PINNED_TO_NETWORKX:
            item.add_marker(pytest.mark.xfail(reason=_PINNED_TO_NETWORKX[item.name]))


def _graph(graph: Any, weight: Any) -> Graph:
    """In NetworkX an edge without the attribute weighs 1, and parallel edges always add up."""
    weights = [1 if weight is None else data.get(weight, 1) for *_, data in graph.edges(data=True)]
    plain = not graph.is_multigraph() and all(value == 1 for value in weights)
    return Graph(graph, weight=None if plain else weights)


def _seed(seed: Any) -> int:
    return int(nx.utils.create_py_random_state(seed).randrange(2**32))


def _levels(G: Any, weight: Any, resolution: float, seed: Any, metric: str) -> list[list[set[Any]]]:
    if metric not in ("cpm", "modularity"):
        raise nx.NetworkXError(f"the metric is {metric!r}, but must be 'cpm' or 'modularity'")
    graph = _graph(G, weight)
    options: dict[str, Any] = {"resolution": resolution, "use_direction": G.is_directed()}
    if metric == "cpm" and G.is_directed():  # each pair of nodes may have two arcs
        graph = Graph(
            graph,
            weight=np.ones(len(graph.edges)) if graph.weights is None else "weight",
            directed=False,
        )
        options = {"resolution": 2 * resolution}
    found = detect(graph, objective=metric, seed=_seed(seed), levels=True, **options)
    levels = []
    for level in found.levels:
        sets: list[set[Any]] = [set() for _ in range(np.max(level, initial=-1) + 1)]
        for node, community in zip(found.nodes, level.tolist(), strict=True):
            sets[community].add(node)
        levels.append(sets)
    return levels


def leiden_partitions(
    G: Any,
    weight: Any = "weight",
    resolution: float = 1,
    seed: Any = None,
    *,
    metric: str = _METRIC,
    theta: float = _THETA,
) -> Iterator[list[set[Any]]]:
    return iter(_levels(G, weight, resolution, seed, metric))


def leiden_communities(
    G: Any,
    weight: Any = "weight",
    resolution: float = 1,
    max_level: int | None = None,
    seed: Any = None,
    *,
    metric: str = _METRIC,
    theta: float = _THETA,
) -> list[set[Any]]:
    if max_level is not None and max_level <= 0:
        raise ValueError("max_level argument must be a positive integer or None")
    return _levels(G, weight, resolution, seed, metric)[:max_level][-1]


def greedy_modularity_communities(
    G: Any, weight: Any = None, resolution: float = 1, cutoff: int = 1, best_n: int | None = None
) -> list[frozenset[Any]]:
    return sorted(map(frozenset, detect(_graph(G, weight), "fast-greedy")), key=len, reverse=True)


def asyn_lpa_communities(G: Any, weight: Any = None, seed: Any = None) -> Iterator[set[Any]]:
    return iter(detect(_graph(G, weight), "lpa-classic", seed=_seed(seed)))


def modularity(G: Any, communities: Any, weight: Any = "weight", resolution: float = 1) -> float:
    sets = [set(community) for community in communities]
    if not nx.community.is_partition(G, sets):
        raise nx.community.quality.NotAPartition(G, sets)
    return _measures.modularity(_graph(G, weight), sets, resolution=resolution)
