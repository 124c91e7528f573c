import itertools
import os
import random
import subprocess
import sys

import networkx as nx
import pytest
from networkx import community
from support import HALVES, TRIANGLES

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*repeated edge")


def noisy(kind=nx.Graph):
    """With distinct weights, loops, an isolated node and, where it can, parallel edges."""
    draw = random.Random(1)
    graph = kind()
    graph.add_node("alone")
    for _ in range(200):
        graph.add_edge(draw.randrange(40), draw.randrange(40), calls=draw.random())
    return graph


def test_leiden_communities():
    assert community.leiden_communities(nx.Graph(TRIANGLES), backend="kith") == HALVES
    graph = noisy()
    few, again, many = (
        community.leiden_communities(graph, "calls", resolution, seed=1, backend="kith")
        for resolution in (1, 1, 5)
    )
    assert few == again
    assert len(few) < len(many)
    assert community.is_partition(graph, few)


def test_levels_rise_in_modularity():
    graph = nx.les_miserables_graph()
    levels = list(community.leiden_partitions(graph, seed=1, backend="kith"))
    scores = [community.modularity(graph, level) for level in levels]
    assert len(scores) > 1
    assert all(a < b for a, b in itertools.pairwise(scores))
    for most, level in (1, levels[0]), (99, levels[-1]), (None, levels[-1]):
        assert community.leiden_communities(graph, max_level=most, seed=1, backend="kith") == level
    with pytest.raises(ValueError, match="max_level"):
        community.leiden_communities(graph, max_level=0, backend="kith")


@pytest.mark.parametrize("weight", [None, "calls", "absent"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_modularity_is_networkxs(kind, weight):
    arguments = noisy(kind), [{"alone", *range(15)}, set(range(15, 40))], weight, 1.5
    expected = community.modularity(*arguments)
    assert community.modularity(*arguments, backend="kith") == pytest.approx(expected)


def test_negative_weights_are_left_to_networkx():
    with pytest.raises(NotImplementedError):
        community.modularity(nx.Graph([(0, 1, {"weight": -1})]), [{0, 1}], backend="kith")


def test_modularity_needs_a_partition():
    with pytest.raises(community.quality.NotAPartition):
        community.modularity(nx.Graph(TRIANGLES), HALVES[:1], backend="kith")


def test_greedy_is_networkxs():
    graph = noisy()
    found = community.greedy_modularity_communities(graph, "calls", backend="kith")
    assert set(found) == set(community.greedy_modularity_communities(graph, "calls"))
    assert [len(c) for c in found] == sorted(map(len, found), reverse=True)


def test_label_propagation_ends_where_networkxs_may():
    graph = nx.ring_of_cliques(8, 5)
    found = list(community.asyn_lpa_communities(graph, seed=2, backend="kith"))
    assert len(found) > 1
    for node in graph:
        votes = {True: 0, False: 0}
        for members in found:
            votes[node in members] = max(votes[node in members], len(members & set(graph[node])))
        assert votes[True] >= votes[False]


def test_an_edited_weight_is_seen():
    graph = nx.cycle_graph(4)
    for v, weight in (0, 10), (1, 100):
        graph[v][v + 1]["weight"] = graph[v + 2][(v + 3) % 4]["weight"] = weight
        assert {v, v + 1} in community.leiden_communities(graph, backend="kith")


def test_other_meanings_are_declined():
    for call in [
        lambda: community.louvain_communities(noisy(), backend="kith"),
        lambda: community.greedy_modularity_communities(noisy(), resolution=2, backend="kith"),
        lambda: community.asyn_lpa_communities(noisy(nx.DiGraph), backend="kith"),
    ]:
        with pytest.raises(NotImplementedError):
            call()


def test_other_meanings_of_arguments_are_declined():
    for call in [
        lambda: community.asyn_lpa_communities(nx.Graph([(0, 0), (0, 1)]), backend="kith"),
        lambda: community.modularity(nx.Graph(TRIANGLES), HALVES, resolution=-1, backend="kith"),
        lambda: community.leiden_communities(nx.Graph(TRIANGLES), unknown=1, backend="kith"),
    ]:
        with pytest.raises(NotImplementedError):
            call()


@pytest.mark.parametrize("folder", ["", "networkx-3.7"], ids=["installed", "3.7"])
def test_networkxs_own_tests_pass(folder, tmp_path):
    """./dev puts NetworkX 3.7 into a folder of the environment, beside the installed version."""
    path = os.path.join(sys.prefix, folder)
    if not os.path.isdir(path):
        pytest.skip("./dev test python installs it")
    names = "leiden", "quality", "label_propagation", "modularity_max"
    modules = [f"networkx.algorithms.community.tests.test_{name}" for name in names]
    backend = {"NETWORKX_TEST_BACKEND": "kith", "NETWORKX_FALLBACK_TO_NX": "True"}
    ended = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "--pyargs", *modules],
        cwd=tmp_path,
        env=os.environ | backend | {"PYTHONPATH": path},
        capture_output=True,
        text=True,
    )
    assert ended.returncode == 0, ended.stdout
