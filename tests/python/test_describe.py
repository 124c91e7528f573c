"""describe against SciPy, and the graph of points."""

import kith
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse, spatial, stats

pytestmark = pytest.mark.filterwarnings("ignore::kith.KithWarning")


def test_marks_are_those_of_scipy():
    rng = np.random.default_rng(1)
    graph = nx.planted_partition_graph(3, 40, 0.3, 0.02, seed=1)
    group = np.arange(120) // 40
    team = np.where(rng.random(120) < 0.7, group, rng.integers(3, size=120))
    age = np.where(rng.random(120) < 0.1, np.nan, rng.normal(40 + 5 * group, 6))
    counts = rng.poisson(0.3 + group) * rng.choice([-1, 1, 1], 120)
    table = pd.DataFrame({"id": range(120), "team": [f"t{t}" for t in team], "age": age})
    about = kith.describe(graph, group, node_table=table, features=pd.DataFrame({"count": counts}))

    assert about.attributes["team"] == pytest.approx(kith.ami(group, team))
    marks = about.enriched.query("attribute == 'team'")
    assert list(marks.value) == ["t0", "t1", "t2"]
    for mark in marks.itertuples():
        crossed = pd.crosstab(group == mark.community, table.team == mark.value)
        exact = stats.fisher_exact(crossed, alternative="greater").pvalue
        assert mark.uncorrected_p == pytest.approx(exact, rel=1e-6, abs=0)
        assert mark.p > exact
    for name, values in ("age", age), ("count", counts):
        known = ~np.isnan(values)
        parts = [values[known & (group == c)] for c in range(3)]
        ratio = stats.f_oneway(*parts).statistic * 2 / (known.sum() - 3)
        assert about.explained_variance[name] == pytest.approx(ratio / (1 + ratio))
        rows = about.differences.query("attribute == @name")
        assert len(rows) == 3
        for row in rows.itertuples():
            inside, outside = parts[row.community], values[known & (group != row.community)]
            scale = np.sqrt(1 / len(inside) + 1 / len(outside))
            assert row.difference == pytest.approx(stats.ttest_ind(inside, outside)[0] * scale)
            assert (row.mean, row.mean_elsewhere) == pytest.approx((inside.mean(), outside.mean()))
            tests = marks.p.iloc[0] / marks.uncorrected_p.iloc[0]
            assert row.p == pytest.approx(min(1, tests * stats.ranksums(inside, outside).pvalue))


def test_a_result_describes_itself_with_its_node_table():
    graph = nx.relabel_nodes(nx.barbell_graph(8, 0), "n{}".format)
    table = pd.DataFrame({"id": list(graph), "dept": ["x"] * 8 + ["y"] * 8})
    about = kith.leiden(graph, node_table=table).describe()
    assert list(about.communities.marks) == ["dept=x (100%)", "dept=y (100%)"]
    assert about.between.to_dict("records") == [
        {"first": 0, "second": 1, "weight": 1, "expected": 28.5, "carriers": ["n7", "n8"]}
    ]
    assert about.nodes.set_index("node").participation["n7"] == pytest.approx(14 / 64)
    assert "dept=x" in repr(about)


def test_a_cover_is_described_under_its_own_labels():
    about = kith.describe(nx.path_graph(5), {0: ["a"], 1: ["a", "b"], 2: ["b"], 3: ["b"]})
    assert [(row["name"], row["size"]) for row in about.rows] == [("a", 2), ("b", 3)]
    assert about.nodes.community.isna().tolist() == [False] * 4 + [True]


def test_knn_graph_takes_arrays_frames_and_sparse_matrices():
    points = np.random.default_rng(0).normal(size=(200, 5)).astype(np.float32)
    nearest = spatial.KDTree(points).query(points, 4)[1][:, 1:]
    for given in points, points.tolist(), sparse.csr_array(points), pd.DataFrame(points):
        edges = kith.knn_graph(given, 3, directed=True).edges
        assert np.array_equal(edges[:, 1].reshape(200, 3), np.sort(nearest))
    named = pd.DataFrame(points[:3], index=[*"abc"])
    assert (kith.knn_graph(named).nodes, kith.knn_graph(named).edge_count) == (("a", "b", "c"), 3)
    named.iloc[1, 2] = np.nan
    with pytest.raises(ValueError, match="point 'b' has a missing value"):
        kith.knn_graph(named)


def test_auto_says_when_borders_are_not_distinct():
    found = kith.auto(kith.knn_graph(np.random.default_rng(0).normal(size=(800, 10))), by_size=True)
    assert (found.significant, found.distinct) == (True, False)
    assert len(found.community_stability) == len(found)
    assert "borders that change" in repr(found)
