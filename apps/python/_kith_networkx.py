"""Tells NetworkX of the backend. Every `import networkx` loads this, so it stays outside kith."""

from typing import Any

_FUNCTIONS = {
    "leiden_communities": "Runs `kith.leiden`, with the default `theta`.",
    "leiden_partitions": "Yields the `levels` of `kith.leiden`.",
    "greedy_modularity_communities": "Runs `kith.fast_greedy`, on undirected graphs, with the "
    "default `resolution`, `cutoff` and `best_n`.",
    "asyn_lpa_communities": "Runs `kith.lpa_classic`, on undirected graphs without self-loops.",
    "modularity": "Is 0 on a graph without edges.",
}


def get_info() -> dict[str, Any]:
    return {
        "backend_name": "kith",
        "project": "kith",
        "package": "kith",
        "short_summary": "Finds communities, in parallel C++.",
        "functions": {name: {"additional_docs": text} for name, text in _FUNCTIONS.items()},
    }
