import kith
import matplotlib
import numpy as np
import pandas as pd
import pytest
import scanpy as sc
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
