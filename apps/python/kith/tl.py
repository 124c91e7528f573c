"""For scanpy's users: `kith.tl.leiden(adata)` stands where `scanpy.tl.leiden(adata)` does."""

import re
import warnings
from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np

from ._detect import detect
from ._graph import Graph
from ._result import Result
from ._scales import chosen_scale

__all__ = ["auto", "leiden"]

_RENAMED = {
    "resolution_parameter": "resolution",
    "max_comm_size": "max_size",
    "initial_membership": "start",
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
    options = {_RENAMED.get(name, name): value for name, value in options.items()}
    if named := options.pop("objective_function", getattr(partition_type, "__name__", None)):
        if named.lower() not in _OBJECTIVES:
            raise ValueError(f"kith maximises modularity or CPM, but not {named}")
        options["objective"] = _OBJECTIVES[named.lower()]
    if n_iterations > 0:
        options["max_iterations"] = n_iterations
    options.setdefault("resolution", resolution)
    cells = _Cells(adata, copy, adjacency, obsp, neighbors_key, restrict_to)
    with warnings.catch_warnings():
        if n_iterations > 0:  # to scanpy's users it is the number to make, and no cap
            warnings.filterwarnings("ignore", "the method was stopped by its iteration cap")
        found = cells.cluster("leiden", use_weights, directed, random_state, options)
    params = {"resolution": resolution, "random_state": random_state, "n_iterations": n_iterations}
    cells.write(found, key_added, params)
    return cells.adata if copy else None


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

    Each cell's confidence goes to `adata.obs[key_added + "_confidence"]`. auto sets its own effort,
    so `n_iterations` changes nothing.
    """
    cells = _Cells(adata, copy, adjacency, obsp, neighbors_key, restrict_to)
    found = cells.cluster("auto", use_weights, directed, random_state, options)
    resolution = chosen_scale(found.details)["resolution"]
    params = {"resolution": resolution, "random_state": random_state, "n_iterations": n_iterations}
    key = cells.write(found, key_added, params)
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
            self.kept = adata.obs[key].isin(categories).to_numpy()
            self.graph = self.graph[self.kept][:, self.kept]

    def cluster(
        self,
        method: str,
        use_weights: bool,
        directed: bool | None,
        state: Any,
        options: dict[str, Any],
    ) -> Result:
        from scipy.sparse import csr_array

        graph = Graph(
            csr_array(self.graph), weight="weight" if use_weights else None, directed=directed
        )
        if graph.directed and method == "leiden":
            options.setdefault("use_direction", True)
        seed = options.pop("rng", state)
        if not isinstance(seed, Integral):
            is_state = isinstance(seed, np.random.RandomState)
            seed = seed.randint(2**31) if is_state else np.random.default_rng(seed).integers(2**31)
        return detect(graph, method, seed=int(seed), by_size=True, **options)

    def write(self, found: Result, key: str, params: dict[str, Any]) -> str:
        """Returns the key, which under a restriction gains "_R" unless the caller chose it."""
        import pandas as pd

        labels = found.membership.astype(str)
        if self.restrict_to is not None:
            key += "_R" if key == found.method else ""
            prefix = "-".join(self.restrict_to[1]) + ","
            new, labels = labels, self.adata.obs[self.restrict_to[0]].to_numpy(object, copy=True)
            labels[self.kept] = [prefix + label for label in new]
            labels = labels.astype(str)
        self.adata.obs[key] = pd.Categorical(labels, sorted(set(labels.tolist()), key=_naturally))
        self.adata.uns[key] = {"params": params}
        return key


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
