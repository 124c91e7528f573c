import kith
import matplotlib
import numpy as np
import pandas as pd
import pytest
import scanpy as sc
from leidenalg import CPMVertexPartition as CPM
from scipy import sparse, spatial

matplotlib.use("Agg")
TYPES = np.repeat([0, 1, 2], [40, 90, 60])


@pytest.fixture
def cells():
    """Synthetic. The graph is made here, since scanpy's own takes long to compile."""
    random = np.random.default_rng(0)
    counts = np.log1p(random.poisson(1 + 9 * np.eye(3).repeat(4, axis=1)[TYPES]))
    nearest = spatial.KDTree(counts).query(counts, range(2, 32))[1]
    graph = sparse.csr_matrix(
        (np.ones(nearest.size), nearest.ravel(), range(0, nearest.size + 1, 30))
    )
    with pd.option_context("future.infer_string", False):
        yield sc.AnnData(
            counts,
            obsp={"connectivities": graph.maximum(graph.T), "distances": graph},
            uns={"neighbors": {}},
        )


def test_leiden_writes_what_scanpy_does(cells):
    theirs = sc.tl.leiden(cells, 0.3, flavor="igraph", n_iterations=2, copy=True)
    assert kith.tl.leiden(cells, 0.3, flavor="igraph", n_iterations=2) is None
    assert cells.uns["leiden"] == theirs.uns["leiden"]
    assert cells.obs.leiden.dtype == theirs.obs.leiden.dtype
    assert kith.nmi(cells.obs.leiden, theirs.obs.leiden) == 1
    assert cells.obs.leiden.value_counts(sort=False).tolist() == [90, 60, 40]
    for tool, data in (sc.tl, theirs), (kith.tl, cells):
        data.obs["type"] = pd.Categorical(TYPES.astype(str))
        tool.leiden(data, 0.1, restrict_to=("type", ["1"]), flavor="igraph")
    assert cells.obs.leiden_R.equals(theirs.obs.leiden_R)


def test_a_number_of_iterations_is_no_cause_for_a_warning(cells):
    with pytest.warns(kith.KithWarning, match="iteration cap"):
        kith.leiden(cells.obsp["connectivities"], max_iterations=1)
    kith.tl.leiden(cells, n_iterations=1)  # the tests make a KithWarning an error
    assert cells.uns["leiden"]["params"]["n_iterations"] == 1


def test_scanpys_next_steps_work(cells, tmp_path):
    found = kith.tl.auto(cells, copy=True, flavor="igraph", n_iterations=2)
    assert "auto" not in cells.obs
    assert kith.nmi(found.obs.auto, TYPES) == 1
    assert found.obs.auto_confidence.min() > 0.5
    sc.tl.rank_genes_groups(found, "auto", method="t-test")
    assert set(found.uns["rank_genes_groups"]["names"]["0"][:4]) == set("4567")
    axes = sc.pl.rank_genes_groups(found, n_genes=4, show=False)
    assert [panel.get_title() for panel in axes] == [f"{c} vs. rest" for c in "012"]
    found.write_h5ad(tmp_path / "cells.h5ad")


def test_a_missing_graph_is_named(cells):
    with pytest.raises(ValueError, match="no 'other'"):
        kith.tl.leiden(cells, obsp="other")


def clusters_of(tool, adjacency, **options):
    data = sc.AnnData(np.zeros((adjacency.shape[0], 1)))
    tool.leiden(data, adjacency=sparse.csr_matrix(adjacency), **options)
    return data.obs.leiden


def cliques_in_a_row(count=4, size=5, bridge=1.0):
    adjacency = np.kron(np.eye(count), 1 - np.eye(size))
    for end in range(size, count * size, size):
        adjacency[end - 1, end] = adjacency[end, end - 1] = bridge
    return adjacency


@pytest.mark.filterwarnings("ignore:In the future", "ignore:every node is alone")
@pytest.mark.parametrize(
    ("adjacency", "options", "count"),
    [
        (np.array([[1, 1.5], [1.5, 1]]), {}, 1),
        (np.array([[1, 1.5], [1.5, 1]]), {"flavor": "igraph"}, 1),
        (np.array([[2, 1.5], [1.5, 2]]), {}, 2),
        (np.ones((2, 2)), {"use_weights": False, "resolution": 0.9}, 1),
        (cliques_in_a_row(), {"max_comm_size": 0}, 4),
        (
            cliques_in_a_row(2, 2),
            {"use_weights": False, "weights": [1, 1, 9, 9, 1, 1], "resolution": 0.5},
            1,
        ),
        (cliques_in_a_row(2), {"flavor": "igraph", "node_weights": [0.1] * 10}, 1),
        (cliques_in_a_row(2), {"flavor": "igraph", "node_weights": [4] * 10}, 2),
        (cliques_in_a_row(2), {"flavor": "igraph", "node_weights": [30] * 10}, 10),
        (np.triu(cliques_in_a_row()), {"partition_type": CPM, "resolution": 0.45}, 4),
        (np.triu(cliques_in_a_row()), {"partition_type": CPM, "resolution": 0.55}, 20),
    ],
)
def test_scanpys_arguments_mean_the_same(adjacency, options, count):
    ours, theirs = (clusters_of(tool, adjacency, **options) for tool in (kith.tl, sc.tl))
    assert ours.nunique() == theirs.nunique() == count
    assert kith.nmi(ours, theirs) == 1


def test_levels_become_columns(cells):
    kith.tl.auto(cells, levels=True)
    levels = kith.auto(cells.obsp["connectivities"], by_size=True).levels
    for number, level in enumerate(levels, start=1):
        assert cells.obs[f"auto_level_{number}"].astype(int).tolist() == level.tolist()
    assert len(cells.obs.columns) == len(levels) + 2 > 2
