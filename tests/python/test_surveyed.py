from concurrent.futures import ThreadPoolExecutor

import kith
import networkx as nx
import pytest
from support import HALVES, TRIANGLES, notes


@pytest.mark.parametrize("size", [2, 3, 4, 5, 6])
def test_clique_percolation_is_networkxs(size):
    for graph in nx.gnp_random_graph(70, 0.3, 1), nx.relaxed_caveman_graph(12, 9, 0.25, 2):
        found = kith.clique_percolation(graph, clique_size=size)
        expected = list(nx.community.k_clique_communities(graph, size))
        alone = [{v} for v in set(graph).difference(*expected)]
        assert sorted(map(sorted, found)) == sorted(map(sorted, expected + alone))
        assert found.alone == len(alone)


def test_around_gives_the_commands_answer_from_several_threads(answer, data):
    graph = kith.read_graph(data / "football.gml")
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda seed: kith.around(graph, seed), graph.nodes))
    members, summary = answer("around", data / "football.gml", graph.nodes[7])
    assert found[7].members == {node for node, _ in members}
    assert found[7][1:] == (summary["conductance"], summary["fitness"], summary["visited"])


def test_arounds_seeds():
    assert kith.around(TRIANGLES, ["a", "b"]).members == HALVES[0]
    with notes("different components"):
        assert kith.around([*TRIANGLES, ("x", "y")], {"a", "x"}).members == set("abcxy")
    with notes("undirected form"):
        assert kith.around(nx.DiGraph(TRIANGLES), "f").members == HALVES[1]
    with pytest.raises(ValueError, match="no node 'TP35'; did you mean 'TP53'"):
        kith.around([("TP53", "MDM2")], "TP35")
