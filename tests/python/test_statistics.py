import kith
import networkx as nx
import numpy as np
import pytest
from scipy.cluster import hierarchy
from support import TRIANGLES, with_notes

NOVEL = nx.les_miserables_graph()


def test_statistics_are_networkxs():
    def listed(values):
        return pytest.approx([values[node] for node in NOVEL], abs=1e-9)

    assert kith.degrees(NOVEL) == listed(NOVEL.degree)
    assert kith.density(NOVEL) == pytest.approx(nx.density(NOVEL))
    assert kith.core_numbers(NOVEL) == listed(nx.core_number(NOVEL))
    assert kith.clustering(NOVEL).local == listed(nx.clustering(NOVEL))
    assert kith.pagerank(NOVEL) == listed(nx.pagerank(NOVEL, tol=1e-14, max_iter=999))
    assert kith.betweenness(NOVEL).nodes == listed(
        nx.betweenness_centrality(NOVEL, normalized=False)
    )
    paths = nx.average_shortest_path_length(NOVEL), nx.diameter(NOVEL), True
    assert kith.average_path_length(NOVEL) == pytest.approx(paths)
    assert kith.components([(0, 1), (2, 3)]).communities == [{0, 1}, {2, 3}]


@pytest.mark.parametrize("method", [kith.fast_greedy, kith.girvan_newman, kith.similarity])
@with_notes
def test_scipy_cuts_the_linkage_as_we_do(method):
    graph = nx.disjoint_union(nx.karate_club_graph(), nx.path_graph(3))
    linkage = method(graph).linkage
    assert hierarchy.is_valid_linkage(linkage)
    for k in 2, 5:
        assert kith.nmi(hierarchy.fcluster(linkage, k, "maxclust"), method(graph, k=k)) == 1


def test_fold_case():
    tags = dict(zip("abcdef", [["Été"], ["ÉTÉ"], ["été"], ["x"], ["X"], ["x"]], strict=True))
    assert kith.tag_cut(TRIANGLES, tags=tags, k=2, fold_case=True).core_tags == [["été"], ["x"]]


@with_notes
def test_by_size():
    for method in kith.leiden, kith.copra:
        usual, found = method(NOVEL), method(NOVEL, by_size=True)
        assert found.communities == sorted(usual.communities, key=len, reverse=True)
    found = kith.leiden(NOVEL, by_size=True, levels=True)
    assert np.array_equal(found.levels[-1], found.membership)
