"""The tutorial, the FAQ and the pages for users of other tools print what they show.

A `text` block shows the output of the `sh` or `python` block before it, and a line `...` in it
stands for any lines. The tests after the first hold the pages' prose to the other tools themselves.
"""

import os
import random
import re
import subprocess
import time

import igraph as ig
import kith
import leidenalg as la
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scanpy as sc
from conftest import COMMAND, ROOT
from scipy import sparse
from support import notes, with_notes

DOCS = ROOT / "docs"
PAGES = ["tutorial.md", "faq.md"] + [
    f"coming-from/{tool}.md" for tool in ("igraph", "leidenalg", "networkx", "scanpy")
]
EXAMPLE = re.compile(r"^```(sh|python)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.S | re.M)
WRITTEN = ["found.png", "football.gexf", "football.html", "teams.csv", "teams.html"]

with_either_flavor = pytest.mark.filterwarnings("ignore:In the future, the default backend")


def without_times(text):
    return re.sub(r"\b\d+\.\d+ s\b", "some s", text)


def shows(shown, printed):
    lines = without_times(shown).splitlines()
    pattern = "".join(r"(?:.*\n)+" if line == "..." else re.escape(line) + "\n" for line in lines)
    return re.fullmatch(pattern, without_times(printed)) is not None


def shell(code):
    """Returns what a terminal would show."""
    ended = subprocess.run(
        ["bash", "-ec", code],
        env=os.environ | {"PATH": f"{COMMAND.parent}{os.pathsep}{os.environ['PATH']}"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert ended.returncode == 0, ended.stdout
    return ended.stdout


@pytest.mark.parametrize("page", PAGES)
def test_a_page_prints_what_it_shows(page, data, tmp_path, monkeypatch, capsys):
    (tmp_path / "data").symlink_to(data)
    monkeypatch.chdir(tmp_path)
    text = (DOCS / page).read_text()
    examples = EXAMPLE.findall(text)
    assert sum(bool(shown) for *_, shown in examples) == text.count("```text") > 0
    scope = {}
    for language, code, shown in examples:
        if language == "sh":
            printed = shell(code)
        else:
            exec(code, scope)
            printed = capsys.readouterr().out
        assert not shown or shows(shown, printed), f"{code}\nprints\n\n{printed}"
    if page == "tutorial.md":
        assert all((tmp_path / name).stat().st_size for name in WRITTEN)
        assert (tmp_path / "named.tsv").read_text() == (tmp_path / "found.tsv").read_text()


def test_only_times_and_marked_lines_may_differ():
    assert shows("a (0.1 s)\n...\nd\n", "a (2.5 s)\nb\nc\nd\n")
    assert not shows("a 0.1\n", "a 0.2\n")
    assert not shows("a\n", "a\nb\n")


def test_the_football_tables_are_the_bundled_network(data):
    bundled = nx.read_gml(data / "football.gml")
    games = pd.read_csv(data / "football.csv").to_numpy()
    assert sorted(map(sorted, games)) == sorted(map(sorted, bundled.edges))
    conferences = dict(pd.read_csv(data / "football-conferences.csv").to_numpy())
    names = sorted(set(conferences.values()))
    assert conferences == {team: names[value] for team, value in bundled.nodes(data="value")}


@pytest.fixture
def karate():
    random.seed(0)
    return ig.Graph.Famous("Zachary")


@pytest.fixture
def noise():
    """Synthetic, with so many equally good partitions that two searches never meet."""
    return nx.random_regular_graph(3, 300, seed=1)


@pytest.fixture
def arcs():
    """Synthetic. Its best partition changes if the directions are ignored."""
    graph = nx.empty_graph(16, nx.DiGraph)
    graph.add_edges_from(nx.gnm_random_graph(16, 40, seed=9).edges)
    return graph


def best(run, score):
    return max(score(run(seed)) for seed in range(30))


def test_the_calls_in_the_tables_run(karate):
    club = nx.karate_club_graph()
    scopes = {
        "igraph": {"graph": karate},
        "networkx": {"graph": club, "communities": [set(club)], **vars(nx.community)},
    }
    for tool, scope in scopes.items():
        text = (DOCS / "coming-from" / f"{tool}.md").read_text()
        rows = re.findall(r"^\| `(.*?)` \| `(kith.*?)`", text, re.M)
        assert len(rows) >= 6
        for theirs, ours in rows:
            theirs, ours = eval(theirs, scope), eval(ours, scope | {"kith": kith})
            if isinstance(ours, float):
                assert ours == pytest.approx(theirs)
            elif ours.method in ("fast-greedy", "girvan-newman", "map-equation"):
                assert sorted(map(sorted, ours)) == sorted(map(sorted, theirs))
            elif ours.method == "clique-percolation":
                groups = [group for group in ours if len(group) > 1]
                assert sorted(map(sorted, groups)) == sorted(map(sorted, theirs))
                assert set().union(*groups) < set().union(*ours) == set(club)


@pytest.mark.parametrize(
    ("objective", "kind", "resolution"),
    [("modularity", la.RBConfigurationVertexPartition, 2), ("cpm", la.CPMVertexPartition, 0.1)],
)
def test_a_resolution_means_the_same(karate, objective, kind, resolution):
    options = {"objective": objective, "resolution": resolution}
    ours = kith.leiden(karate, effort="best", **options)
    assert ours.quality == pytest.approx(
        best(
            lambda _: karate.community_leiden(objective, resolution=resolution, n_iterations=-1),
            lambda found: kith.quality(karate, found.membership, **options),
        )
    )
    scored = kind(karate, ours.membership.tolist(), resolution_parameter=resolution)
    factor = 2 if objective == "cpm" else 2 * karate.ecount()
    assert scored.quality() == pytest.approx(factor * ours.quality)


def test_igraph_reports_modularity_at_the_runs_resolution(karate):
    theirs = karate.community_leiden("modularity", resolution=2)
    assert theirs.modularity == pytest.approx(karate.modularity(theirs.membership, resolution=2))
    ours = kith.leiden(karate, resolution=2)
    assert ours.modularity == pytest.approx(karate.modularity(ours.membership))


def test_leidenalg_uses_weights_only_if_asked(karate):
    karate.es["weight"] = [20 if edge.tuple == (0, 31) else 1 for edge in karate.es]
    for weight in None, "weight":
        asked = {"weights": weight} if weight else {}
        theirs = la.find_partition(karate, la.ModularityVertexPartition, seed=0, **asked)
        for labels in theirs.membership, kith.leiden(karate, weight=weight).membership:
            assert (labels[0] == labels[31]) == bool(weight)


def test_leidenalgs_start_and_limit_have_counterparts(karate):
    labels = [node // 5 for node in range(34)]
    given = {"initial_membership": labels, "max_comm_size": 10, "n_iterations": 0}
    assert la.find_partition(karate, la.ModularityVertexPartition, **given).membership == labels
    ours = kith.leiden(karate, start=labels, max_size=10)
    assert max(ours.sizes) <= 10
    assert ours.modularity > karate.modularity(labels)


def test_leidenalg_and_networkx_follow_direction_unasked(arcs):
    def directed(communities):
        return nx.community.modularity(arcs, communities)

    with notes("undirected form"):
        ignoring = directed(kith.leiden(arcs, effort="best").communities)
    following = directed(kith.leiden(arcs, effort="best", use_direction=True).communities)
    assert ignoring < following - 0.005
    graph = ig.Graph(list(arcs.edges), directed=True)
    for run in (
        lambda seed: list(la.find_partition(graph, la.ModularityVertexPartition, seed=seed)),
        lambda seed: nx.community.louvain_communities(arcs, seed=seed),
    ):
        assert best(run, directed) == pytest.approx(following)
    with pytest.raises(ValueError, match="cannot be combined"):
        kith.leiden(arcs, use_direction=True, objective="cpm")


def test_igraphs_directed_quality_is_only_sometimes_its_modularity(arcs):
    graph = ig.Graph(list(arcs.edges), directed=True)
    ours = kith.leiden(graph, use_direction=True)
    assert ours.quality == pytest.approx(graph.modularity(ours.membership))
    random.seed(0)
    runs = [graph.community_leiden("modularity") for _ in range(30)]
    equal = {run.quality == pytest.approx(graph.modularity(run.membership)) for run in runs}
    assert equal == {True, False}


def test_only_kith_repeats_itself_without_a_seed(noise):
    graph = ig.Graph(list(noise.edges))

    def by_igraph(seed=None):
        random.seed(seed)
        return graph.community_leiden("modularity").membership

    def by_leidenalg():
        return la.find_partition(graph, la.ModularityVertexPartition).membership

    assert by_igraph(1) == by_igraph(1) != by_igraph()
    assert nx.community.louvain_communities(noise) != nx.community.louvain_communities(noise)
    earlier = by_leidenalg()
    time.sleep(1.1)  # within one second, leidenalg repeats itself
    assert by_leidenalg() != earlier
    assert kith.leiden(noise) == kith.leiden(noise, seed=0)


def test_networkx_depends_on_the_order_of_nodes_too(noise):
    backwards = nx.Graph()
    backwards.add_nodes_from(reversed(list(noise)))
    backwards.add_edges_from(noise.edges)
    one, other = (nx.community.louvain_communities(graph, seed=0) for graph in (noise, backwards))
    assert sorted(map(sorted, one)) != sorted(map(sorted, other))


def clusters(tool, adjacency, **options):
    cells = sc.AnnData(np.zeros((adjacency.shape[0], 1)))
    tool.tl.leiden(cells, adjacency=sparse.csr_matrix(adjacency, dtype=float), **options)
    return cells.obs["leiden"].astype(int).to_numpy()


@with_either_flavor
def test_only_scanpys_igraph_flavor_does_not_number_by_size(noise):
    matrix = nx.to_numpy_array(noise)
    for tool, flavor, by_size in [
        (sc, "leidenalg", True),
        (sc, "igraph", False),
        (kith, "igraph", True),
    ]:
        sizes = np.bincount(clusters(tool, matrix, flavor=flavor)).tolist()
        assert (sizes == sorted(sizes, reverse=True)) == by_size


@with_either_flavor
@with_notes
def test_scanpys_flavors_differ_on_direction(arcs):
    matrix = nx.to_numpy_array(arcs)

    def reached(tool, scored_on, **options):
        return best(
            lambda seed: clusters(tool, matrix, random_state=seed, **options),
            lambda labels: kith.modularity(scored_on, labels),
        )

    assert reached(kith, arcs) == pytest.approx(reached(sc, arcs, flavor="leidenalg"))
    edges = matrix + matrix.T
    undirected = reached(kith, edges, directed=False)
    assert undirected == pytest.approx(reached(sc, edges, flavor="igraph"))
    assert undirected > reached(kith, edges)


def test_scanpys_igraph_flavor_doubles_the_resolution_of_cpm():
    """A clique holds together up to a resolution equal to its density."""
    clique = 1 - np.eye(6)
    options = {"flavor": "igraph", "objective_function": "CPM", "n_iterations": 2}
    for tool, limit in (sc, 2), (kith, 1):
        assert clusters(tool, clique, resolution=0.95 * limit, **options).max() == 0
    assert clusters(sc, clique, resolution=2.1, **options).max() == 5
    with notes("every node is alone"):
        assert clusters(kith, clique, resolution=1.05, **options).max() == 5
