"""The NetworkX backend. It takes NetworkX's graphs as they are, with NetworkX's meanings."""

import inspect
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from . import _measures
from ._detect import detect
from ._graph import Graph


def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> Any:
    """Nothing is copied, so NetworkX need not cache this, nor warn that it may go stale."""
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("kith", None)
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    bound = inspect.signature(globals()[name]).bind(*args, **kwargs)
    bound.apply_defaults()
    given = bound.arguments
    weights = () if given["weight"] is None else given["G"].edges(data=given["weight"], default=1)
    if any(weight < 0 for *_, weight in weights):
        return "kith's meaning of a negative weight is not NetworkX's"
    if name != "modularity" and given["G"].is_directed():
        return "kith would use the undirected form of a directed graph"
    usual = {"resolution": 1, "cutoff": 1, "best_n": None}
    if name == "greedy_modularity_communities" and any(
        given.get(key, value) != value for key, value in usual.items()
    ):
        return "kith's greedy method takes no resolution, cutoff or best_n"
    return True


def _graph(graph: Any, weight: Any) -> Graph:
    """In NetworkX an edge without the attribute weighs 1, and parallel edges always add up."""
    weights = [1 if weight is None else data.get(weight, 1) for *_, data in graph.edges(data=True)]
    plain = not graph.is_multigraph() and all(value == 1 for value in weights)
    return Graph(graph, weight=None if plain else weights)


def _seed(seed: Any) -> int:
    return int(nx.utils.create_py_random_state(seed).randrange(2**32))


def leiden_partitions(
    G: Any, weight: Any = "weight", resolution: float = 1, seed: Any = None
) -> Iterator[list[set[Any]]]:
    found = detect(_graph(G, weight), resolution=resolution, seed=_seed(seed), levels=True)
    for level in found.levels:
        sets: list[set[Any]] = [set() for _ in range(np.max(level, initial=-1) + 1)]
        for node, community in zip(found.nodes, level.tolist(), strict=True):
            sets[community].add(node)
        yield sets


def leiden_communities(
    G: Any,
    weight: Any = "weight",
    resolution: float = 1,
    max_level: int | None = None,
    seed: Any = None,
) -> list[set[Any]]:
    if max_level is None:
        return detect(_graph(G, weight), resolution=resolution, seed=_seed(seed)).communities
    if max_level <= 0:
        raise ValueError("max_level argument must be a positive integer or None")
    return list(leiden_partitions(G, weight, resolution, seed))[:max_level][-1]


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
