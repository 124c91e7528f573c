import pickle

import kith
import numpy as np
import pandas as pd
import pytest
from support import HALVES, MODULARITY, TRIANGLES, notes, tagged_triangles, with_notes


def test_a_partition():
    found = kith.leiden(TRIANGLES)
    assert repr(found) == (
        "<kith.Result of leiden, modularity 0.3571: 2 communities of 6 nodes; sizes 3, 3>"
    )
    assert found.to_frame().to_dict("list") == {
        "node": list("abcdef"),
        "community": [0, 0, 0, 1, 1, 1],
    }
    with pytest.raises(AttributeError, match="no 'evidence'"):
        _ = found.evidence


def test_overlaps_as_sets_and_as_a_matrix():
    found = kith.copra(kith.generate_lfr(300, overlapping_nodes=30, mu=0.1), max_memberships=3)
    strengths = found.membership_matrix.toarray()
    assert [set(np.flatnonzero(column)) for column in strengths.T] == found.communities
    assert strengths.sum(axis=1) == pytest.approx(1)
    assert np.array_equal(strengths.argmax(axis=1), found.membership)
    assert len(found.to_frame()) == found.sizes.sum() > 300
    assert "in several" in repr(found)


def test_levels_are_columns():
    found = kith.leiden(kith.load("dolphins"), levels=True)
    frame = found.to_frame()
    assert frame["level_1"].nunique() > len(found)
    assert frame[f"level_{len(found.levels)}"].equals(frame["community"])


def test_a_user_in_no_community_and_one_outside_the_graph():
    graph = kith.load("hobbies")
    with notes("1 user that the graph lacks joined it"):
        found = kith.tag_cut(graph, tags=graph.tags | {"hermit": []})
    assert (found.nodes[-1], found.membership[-1]) == ("hermit", -1)


@with_notes
@pytest.mark.parametrize("method", kith.methods(), ids=lambda method: method.name)
def test_results_pickle(method):
    found = kith.detect(tagged_triangles(), method.name)
    copy = pickle.loads(pickle.dumps(found))
    assert (copy, repr(copy), list(copy.details)) == (found, repr(found), list(found.details))
    assert copy.to_frame().equals(found.to_frame())


LABELS = dict(zip("fedcba", "yyyxxx", strict=True))


@pytest.mark.parametrize(
    "given",
    [
        HALVES,
        [list("def"), tuple("abc")],
        [5, 5, 5, -1, -1, -1],
        np.array(list("xxxyyy")),
        LABELS,
        pd.Series(LABELS, dtype="category"),
        pd.DataFrame(LABELS.items(), columns=["node", "community"]),
        kith.leiden(TRIANGLES).membership_matrix,
    ],
)
def test_every_form_of_communities(given):
    assert kith.modularity(TRIANGLES, given) == pytest.approx(MODULARITY)
    other = kith.leiden(TRIANGLES, k=3)
    assert kith.nmi(given, other) == pytest.approx(kith.nmi(other, given))
    assert kith.nmi(other, given) == pytest.approx(kith.nmi(other.membership, [0, 0, 0, 1, 1, 1]))


def test_a_column_beside_a_matrix_goes_by_order():
    matrix = kith.Graph(TRIANGLES).to_scipy()
    assert kith.nmi(kith.leiden(matrix), pd.Series(LABELS)) == 1


def test_only_common_nodes_are_compared():
    found = kith.leiden(TRIANGLES)
    with notes("only the 4 nodes of 7"):
        assert kith.misplaced(found, LABELS | {"a": None, "b": np.nan, "z": "x"}) == []
    assert kith.misplaced(found, LABELS | {"c": "y"}) == ["c"]
    assert kith.f1([{1, 2}], [{2, 3}]) == 0.5
    with notes("strongest community only"):
        kith.nmi(found, [set("abcd"), set("def")])
    with notes("leaves out 3 nodes"):
        assert kith.modularity(TRIANGLES, HALVES[:1]) == pytest.approx(MODULARITY / 2)


@pytest.mark.parametrize(
    ("given", "error", "cause"),
    [
        ([0, 1], ValueError, "2 labels for 6 nodes"),
        ([{0, 1}], ValueError, "no node in common"),
        (np.zeros((6, 2)), ValueError, "one label a node"),
        (pd.DataFrame(TRIANGLES), ValueError, "'node' and 'community'"),
        ("xxxyyy", TypeError, "not str"),
        (None, TypeError, "not NoneType"),
    ],
)
def test_bad_communities(given, error, cause):
    with pytest.raises(error, match=cause):
        kith.modularity(TRIANGLES, given)


def test_quality_and_stability():
    assert kith.quality(TRIANGLES, HALVES, objective="cpm", resolution=0.5) == 6 - 0.5 * 6
    graph = kith.load("karate")
    a, b = (kith.lpa_classic(graph, seed=seed) for seed in (3, 4))
    expected = kith.jaccard(a, b), kith.f_same(a, b), (a.modularity + b.modularity) / 2
    assert a != b
    assert kith.stability(graph, "lpa-classic", runs=2, seed=3) == pytest.approx(expected)


def test_update_keeps_labels():
    grown = [*TRIANGLES, ("x", "y"), ("y", "z"), ("z", "x"), ("g", "a"), ("g", "b")]
    found = kith.update(grown, LABELS | {"gone": "old"}, changed=["a", "b", "gone"])
    assert found.membership.tolist() == list("xxxyyyx111")
    assert dict(zip(found.labels, found, strict=True))["1"] == set("xyz")
    assert found.events == [kith.Event("born", [], ["1"]), kith.Event("died", ["old"], [])]
    assert kith.update(grown, found, since=grown) == found
    by_order = kith.update(grown, [7, 7, 7, 4, 4, 4], since=TRIANGLES)
    assert by_order.membership.tolist() == [7, 7, 7, 4, 4, 4, 7, 8, 8, 8]


def test_bad_updates():
    with pytest.raises(ValueError, match="several communities"):
        kith.update(TRIANGLES, [set("abcd"), set("def")])
    with pytest.raises(ValueError, match="changed node 'z'"):
        kith.update(TRIANGLES, HALVES, changed=["z"])
    with pytest.raises(ValueError, match="only one"):
        kith.update(TRIANGLES, HALVES, changed=[], since=TRIANGLES)
    with pytest.raises(ValueError, match="7 labels for 6 nodes"):
        kith.update(TRIANGLES, [0] * 7)


def test_a_block_model_of_ones_own():
    graph = kith.generate_blocks(sizes=[3, 4], probabilities=np.eye(2))
    assert (graph.edge_count, kith.leiden(graph)) == (3 + 6, graph.truth)
    with pytest.raises(ValueError, match="go together"):
        kith.generate_blocks(sizes=[3, 4])
    with pytest.raises(ValueError, match="mu"):
        kith.generate_lfr(mu=2)


def test_bare_labels_are_those_of_the_earlier_graph():
    found, edges = kith.leiden(TRIANGLES), [("A", "a"), *TRIANGLES]
    assert kith.update(edges, found.membership, since=TRIANGLES) == kith.update(edges, found)
    with notes("first nodes"):
        kith.update(edges, found.membership)


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("auto", {}),
        ("leiden", {"resolution": 3}),
        ("leiden", {"objective": "cpm", "resolution": 0.1}),
    ],
)
def test_update_keeps_the_earlier_scale(method, options):
    graph = kith.load("karate")
    found = kith.detect(graph, method, **options)
    assert len(kith.update(graph, kith.update(graph, found))) == len(found) != 4


def test_update_keeps_the_earlier_limits():
    graph = kith.load("football")
    found = kith.update(graph, kith.update(graph, kith.leiden(graph, max_size=6)))
    assert found.sizes.max() <= 6 < kith.update(graph, found, max_size=20).sizes.max()


@pytest.mark.parametrize(
    ("method", "options"), [("leiden", {"split_above": 5}), ("map-equation", {}), ("lpa", {})]
)
def test_update_keeps_the_earlier_method(method, options):
    graph = kith.load("football")
    found = pickle.loads(pickle.dumps(kith.detect(graph, method, **options)))
    edges = graph.to_frame()
    later = kith.update(edges[3:], kith.update(edges[1:], found, since=edges), since=edges[1:])
    assert abs(len(later) - len(found)) <= 0.1 * len(found)
    assert later.moved < 15


def test_update_says_what_it_cannot_keep_to():
    graph = kith.load("football")
    with pytest.raises(ValueError, match="node_sizes, which update cannot repeat"):
        kith.update(graph, kith.leiden(graph, node_sizes=[2] * 115, max_size=30))
    with notes("changed their community"):
        kith.update(graph, kith.leiden(graph, split_above=3).membership)


def test_update_never_gives_a_label_twice():
    found = kith.update(TRIANGLES, kith.leiden([*TRIANGLES, ("x", "y")], resolution=0.9))
    assert kith.update([*TRIANGLES, ("p", "q")], found).membership[-1] == 3


def test_update_after_no_communities_has_a_resolution():
    graph = kith.generate_blocks(200, mixing=0.5)
    with notes("no scale to keep"):
        assert kith.update(graph, kith.auto(graph), since=graph).resolution == 1


def test_update_follows_two_sides_that_come_to_share_an_id():
    before = [(v, u) for v in range(1, 5) for u in range(11, 15) if (v < 3) == (u < 13)]
    found = kith.update([*before, (11, 14)], kith.leiden(before, bipartite=True), since=before)
    assert (found.new_nodes, found.removed_nodes, found.moved) == (1, 0, 0)


def test_auto_says_how_sure_it_is():
    assert "weak evidence" in repr(kith.auto(kith.load("karate")))
    assert "than chance" in repr(kith.auto(kith.generate_blocks(200, mixing=0.5)))
    assert "evidence" not in repr(kith.auto(kith.load("football")))


def test_auto_has_a_confidence_and_levels():
    graph = kith.load("football")
    found = kith.auto(graph)
    assert found.confidence.shape == (115,)
    assert 0 <= found.confidence.min() < 0.6 < np.median(found.confidence) <= 1
    assert any(np.array_equal(level, found.membership) for level in found.levels)
    assert len(found.levels) == sum(scale["offered"] for scale in found.scales)
    assert list(found.to_frame().columns)[-1] == "confidence"
    assert list(kith.auto(graph, levels=True).to_frame())[-1] == f"level_{len(found.levels)}"


def test_nodes_cannot_be_reordered():
    assert kith.leiden(TRIANGLES).nodes == tuple("abcdef")
