"""For scanpy's users: `kith.tl.leiden(adata)` stands where `scanpy.tl.leiden(adata)` does."""

import re
from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np

from ._detect import detected
from ._graph import Graph
from ._result import Result
from ._scales import chosen_scale

__all__ = ["auto", "leiden"]

_RENAMED = {
    "resolution_parameter": "resolution",
    "max_comm_size": "max_size",
    "initial_membership": "start",
    "node_weights": "node_sizes",
}
_OBJECTIVES = {
    "modularity": "modularity",
    "cpm": "cpm",
    "cpmvertexpartition": "cpm",
    "modularityvertexpartition": "modularity",
    "rbconfigurationvertexpartition": "modularity",
}


def leiden(
    adata: Any,
    resolution: float | None = 1,
    *,
    restrict_to: tuple[str, Sequence[str]] | None = None,
    random_state: Any = 0,
    key_added: str = "leiden",
    adjacency: Any = None,
    directed: bool | None = None,
    use_weights: bool = True,
    n_iterations: int = -1,
    partition_type: Any = None,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    copy: bool = False,
    flavor: str | None = None,
    **options: Any,
) -> Any:
    """Clusters the cells by kith.leiden, with the arguments of scanpy.tl.leiden.

    It writes the clusters to `adata.obs[key_added]`, as the categories "0", "1", ... from the
    largest down, and the parameters to `adata.uns[key_added]["params"]`. `flavor` changes nothing.
    Further arguments are those of kith.leiden. Returns the AnnData if `copy`, and else None.
    """
    cells = _Cells(adata, copy, adjacency, obsp, neighbors_key, restrict_to)
    if (weights := options.pop("weights", None)) is not None and not use_weights:
        use_weights = True
        cells.graph = cells.graph if isinstance(weights, str) else _reweighted(cells.graph, weights)
    options = _translated(options, resolution, partition_type)
    accepted = "max_iterations" if n_iterations > 0 else None
    if accepted:  # to scanpy's users it is the number to make, and no cap
        options[accepted] = n_iterations
    if options.get("objective") == "cpm" and directed is not False:
        arcs = _as_matrix(cells.graph, use_weights)  # it counts each pair's two arcs together
        cells.graph, use_weights, directed = (arcs + arcs.T) / 2, True, False
    found = cells.cluster("leiden", use_weights, directed, random_state, options, accepted)
    params = {"resolution": resolution, "random_state": random_state, "n_iterations": n_iterations}
    cells.write(found, key_added, params)
    return cells.adata if copy else None


def _translated(
    given: dict[str, Any], resolution: float | None, partition_type: Any
) -> dict[str, Any]:
    options = {_RENAMED.get(name, name): value for name, value in given.items()}
    options.setdefault("resolution", resolution)
    if given.get("max_comm_size") == 0:
        del options["max_size"]
    if named := options.pop("objective_function", getattr(partition_type, "__name__", None)):
        if named.lower() not in _OBJECTIVES:
            raise ValueError(f"kith maximises modularity or CPM, but not {named}")
        options["objective"] = _OBJECTIVES[named.lower()]
    if given.get("node_weights") is not None and options.get("objective") != "cpm":
        # igraph takes them for the degrees, and scanpy gives it every link twice.
        asked = 1 if options["resolution"] is None else options["resolution"]
        options |= {"objective": "cpm", "resolution": asked / (2 * np.sum(given["node_weights"]))}
    return options


def _reweighted(adjacency: Any, weights: Any) -> Any:
    from scipy.sparse import csr_array

    ends = adjacency.nonzero()
    if len(weights) != len(ends[0]):
        raise ValueError(f"there are {len(weights)} weights for {len(ends[0])} entries")
    return csr_array((np.asarray(weights, np.float64), ends), shape=adjacency.shape)


def _as_matrix(adjacency: Any, use_weights: bool) -> Any:
    from scipy.sparse import csr_array

    return csr_array(adjacency) if use_weights else csr_array(adjacency != 0, dtype=np.float32)


def _graph_of(adjacency: Any, use_weights: bool, directed: bool | None) -> Graph:
    """To scanpy a link is two entries, and a self-loop only one, which so counts half."""
    from scipy.sparse import diags

    matrix = _as_matrix(adjacency, use_weights)
    if not directed and matrix.diagonal().any() and (matrix != matrix.T).nnz == 0:
        return Graph(matrix - diags(matrix.diagonal() / 2))
    return Graph(matrix, weight="weight" if use_weights else None, directed=directed)


def auto(
    adata: Any,
    *,
    restrict_to: tuple[str, Sequence[str]] | None = None,
    random_state: Any = 0,
    key_added: str = "auto",
    adjacency: Any = None,
    directed: bool | None = None,
    use_weights: bool = True,
    n_iterations: int = -1,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    copy: bool = False,
    flavor: str | None = None,
    **options: Any,
) -> Any:
    """As `leiden`, but kith.auto chooses the resolution, which the parameters then hold.

    Each cell's confidence goes to `adata.obs[key_added + "_confidence"]`. The verdict goes to
    `adata.uns[key_added]`: `distinct`, `significant`, `evidence`, `agreement` and, in the order of
    the clusters, `community_stability`.

    auto sets its own effort, so `n_iterations` changes nothing. With `levels=True`, here or in
    `leiden`, the levels go to `adata.obs[key_added + "_level_1"]` and so on, finest first.
    """
    cells = _Cells(adata, copy, adjacency, obsp, neighbors_key, restrict_to)
    found = cells.cluster("auto", use_weights, directed, random_state, options)
    resolution = chosen_scale(found.details)["resolution"]
    params = {"resolution": resolution, "random_state": random_state, "n_iterations": n_iterations}
    key = cells.write(found, key_added, params)
    verdict = ("distinct", "significant", "evidence", "agreement", "community_stability")
    known = {name: found.details[name] for name in verdict}
    cells.adata.uns[key] |= {name: value for name, value in known.items() if value is not None}
    confidence = np.full(len(cells.kept), np.nan)
    confidence[cells.kept] = found.confidence
    cells.adata.obs[f"{key}_confidence"] = confidence
    return cells.adata if copy else None


class _Cells:
    """Those that are to be clustered, and their graph."""

    def __init__(
        self,
        adata: Any,
        copy: bool,
        adjacency: Any,
        obsp: str | None,
        neighbors_key: str | None,
        restrict_to: tuple[str, Sequence[str]] | None,
    ) -> None:
        self.adata = adata.copy() if copy else adata
        self.graph = _neighbours(adata, obsp, neighbors_key) if adjacency is None else adjacency
        self.restrict_to = restrict_to
        self.kept = np.ones(adata.n_obs, np.bool_)
        if self.graph.shape != (adata.n_obs,) * 2:
            raise ValueError(f"the graph has shape {self.graph.shape}, for {adata.n_obs} cells")
        if restrict_to is not None:
            key, categories = restrict_to
            for category in categories:
                if category not in adata.obs[key].cat.categories:
                    raise ValueError(f"{category!r} is not a category of {key!r}")
            self.groups = adata.obs[key].to_numpy(object, copy=True)
            self.kept = adata.obs[key].isin(categories).to_numpy()
            self.graph = self.graph[self.kept][:, self.kept]

    def cluster(
        self,
        method: str,
        use_weights: bool,
        directed: bool | None,
        state: Any,
        options: dict[str, Any],
        accepted: str | None = None,
    ) -> Result:
        graph = _graph_of(self.graph, use_weights, directed)
        if graph.directed and method == "leiden":
            options.setdefault("use_direction", True)
        seed = options.pop("rng", state)
        if not isinstance(seed, Integral):
            is_state = isinstance(seed, np.random.RandomState)
            seed = seed.randint(2**31) if is_state else np.random.default_rng(seed).integers(2**31)
        shared = {
            name: options.pop(name) for name in ("weight", "threads", "progress") if name in options
        }
        return detected(
            graph, method, options, seed=int(seed), by_size=True, accepted=accepted, **shared
        )

    def write(self, found: Result, key: str, params: dict[str, Any]) -> str:
        """Returns the key, which under a restriction gains "_R" unless the caller chose it."""
        key += "_R" if self.restrict_to is not None and key == found.method else ""
        self.adata.obs[key] = self._categories(found.membership)
        for column, levels in found._level_columns().items():
            self.adata.obs[f"{key}_{column}"] = self._categories(levels)
        self.adata.uns[key] = {"params": params}
        return key

    def _categories(self, numbers: Any) -> Any:
        import pandas as pd

        labels = numbers.astype(str)
        if self.restrict_to is not None:
            prefix = "-".join(self.restrict_to[1]) + ","
            new, labels = labels, self.groups.copy()
            labels[self.kept] = [prefix + label for label in new]
            labels = labels.astype(str)
        return pd.Categorical(labels, sorted(set(labels.tolist()), key=_naturally))


def _neighbours(adata: Any, obsp: str | None, neighbors_key: str | None) -> Any:
    if obsp is not None and neighbors_key is not None:
        raise ValueError("give obsp or neighbors_key, but not both")
    if neighbors_key is not None:
        obsp = adata.uns[neighbors_key]["connectivities_key"]
    if (obsp or "connectivities") not in adata.obsp:
        raise ValueError(
            f"adata.obsp has no {obsp or 'connectivities'!r}; run scanpy.pp.neighbors first"
        )
    return adata.obsp[obsp or "connectivities"]


def _naturally(label: str) -> list[Any]:
    return [
        int(part) if place % 2 else part for place, part in enumerate(re.split(r"(\d+)", label))
    ]
