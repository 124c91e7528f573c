"""The same graph, options and seed give the command's answer."""

import json

import kith
import numpy as np
import pandas as pd
import pytest
from support import flags, matrix_of, rows, weighted_edges, with_notes, written

pytestmark = with_notes
UNTAGGED = [method.name for method in kith.methods() if method.name != "tag-cut"]
QUICKLY = {"fgsb": {"k": 3, "restarts": 1}, "link-communities": {"k": 3, "restarts": 1}}


def assert_same(found, expected):
    table, summary = expected
    assert rows(found) == table
    assert found.modularity == pytest.approx(summary["modularity"], abs=1e-9)
    assert (found.iterations, found.converged) == (summary["iterations"], summary["converged"])
    for key in found.details.keys() & summary.keys() - {"levels", "adopted", "scales", "events"}:
        if key == "block_communities":
            assert found.details[key].tolist() == [-1 if c is None else c for c in summary[key]]
        elif isinstance(found.details[key], float | np.ndarray):
            assert found.details[key] == pytest.approx(np.array(summary[key]), rel=1e-9), key
        else:
            assert found.details[key] == summary[key], key


def test_the_table_is_the_commands(command):
    theirs = json.loads(command("methods", "--json"))
    assert [method.name for method in kith.methods()] == [row["name"] for row in theirs]
    for method, row in zip(kith.methods(), theirs, strict=True):
        assert list(flags(dict.fromkeys(method.options, True))) == row["options"]
        defaults = [option["default"] for option in row["option_details"]]
        assert [option.default for option in method.options.values()] == defaults
        assert (method.summary, method.overlapping) == (row["summary"], row["overlapping"])


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("method", UNTAGGED)
def test_every_method_on_every_width_of_matrix(method, weighted, answer, tmp_path):
    edges = weighted_edges(40 if method == "girvan-newman" else 150)
    path = written(tmp_path / "graph", edges if weighted else edges[:, :2])
    edges[:, 2] = edges[:, 2] if weighted else 1
    options = {"seed": 7, **QUICKLY.get(method, {})}
    expected = answer("detect", path, "-a", method, *flags(options))
    for widths in (np.int32, np.float32), (np.int64, np.float64):
        assert_same(kith.detect(matrix_of(edges, *widths), method, **options), expected)


@pytest.mark.parametrize("method", [name for name in UNTAGGED if name != "girvan-newman"])
def test_every_method_on_a_directed_file(method, answer, data):
    path, options = data / "hobbies.edges", QUICKLY.get(method, {})
    expected = answer("detect", path, "-a", method, *flags(options))
    assert_same(kith.detect(path, method, **options), expected)


def test_on_two_threads(answer, tmp_path):
    edges = weighted_edges(16_000)
    path = written(tmp_path / "graph", edges)
    expected = answer("detect", path, "-a", "lpa", "--guard", "off", "--threads", 1)
    for widths in (np.int64, np.float32), (np.int32, np.float64):
        assert_same(kith.lpa(matrix_of(edges, *widths), guard="off", threads=2), expected)


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("leiden", {"resolution": 2.5, "restarts": 2}),
        ("leiden", {"objective": "cpm", "resolution": 0.1, "min_size": 5, "max_size": 20}),
        ("leiden", {"k": 3, "use_direction": True}),
        ("lpa", {"guard": "on", "max_iterations": 1}),
        ("copra", {"max_memberships": 3, "as_printed": True}),
        ("fgsb", {"k": 4, "overlapping": True, "restarts": 2}),
    ],
)
def test_options(method, options, answer, data):
    expected = answer("detect", data / "hobbies.edges", "-a", method, *flags(options))
    assert_same(kith.detect(data / "hobbies.edges", method, **options), expected)


def test_tags_in_every_form(answer, data):
    path, tags, graph = data / "hobbies.edges", data / "hobbies.tags", kith.load("hobbies")
    expected = answer("detect", path, "-a", "tag-cut", "--tags", tags)
    assert_same(kith.tag_cut(path, tags=tags), expected)
    assert_same(kith.tag_cut(graph), expected)
    assert_same(kith.tag_cut(graph.to_frame(), tags=pd.Series(graph.tags)), expected)
    assert_same(kith.tag_cut(graph, tags=[set(graph.tags[v]) for v in graph.nodes]), expected)


@pytest.mark.parametrize("name", [lambda v: 3 * v - 50, lambda v: f"{v:02}", lambda v: f"é{v}"])
def test_a_tables_nodes_are_in_the_readers_order(name, answer, tmp_path):
    edges = [(name(int(v)), name(int(u)), w) for v, u, w in weighted_edges().tolist()][::-1]
    expected = answer("detect", written(tmp_path / "graph", edges), "-a", "lpa")
    assert_same(kith.lpa(edges), expected)
    assert_same(kith.lpa(pd.DataFrame(edges, columns=["from", "to", "weight"])), expected)


def test_signed_weights(answer, tmp_path):
    edges = weighted_edges()
    edges[::4, 2] *= -1
    expected = answer("detect", written(tmp_path / "graph", edges), "--signed", "--restarts", 1)
    for graph in edges, matrix_of(edges, weight=np.float32), tmp_path / "graph":
        assert_same(kith.leiden(graph, signed=True, restarts=1), expected)
    assert_same(kith.leiden(kith.Graph(edges, signed=True), restarts=1), expected)


def test_two_modes_that_share_ids(answer, tmp_path):
    edges = weighted_edges()
    table, summary = answer("detect", written(tmp_path / "graph", edges), "--bipartite")
    for graph in edges, tmp_path / "graph":
        found = kith.leiden(graph, bipartite=True)
        pairs = zip(found.nodes, found.membership, strict=True)
        assert [(str(name), str(community)) for (_, name), community in pairs] == table
        assert found.quality == pytest.approx(summary["quality"])


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("most", [1, 3])
def test_a_matrix_follows_the_rules_of_one_in_a_file(symmetric, most, answer, tmp_path):
    random = np.random.default_rng(3)
    dense = random.integers(1, most + 1, (40, 40)) * (random.random((40, 40)) < 0.15)
    dense = np.maximum(dense, dense.T) if symmetric else dense
    path = written(tmp_path / "graph", dense.tolist())
    assert_same(kith.leiden(dense), answer("detect", path, "--format", "matrix"))


@pytest.mark.parametrize("method", ["leiden", "lpa"])
def test_a_fixed_start(method, answer, data, tmp_path):
    start = {"0": "hi", "33": "officer", "5": "hi"}
    path = written(tmp_path / "start", [("node", "community"), *start.items()])
    expected = answer("detect", data / "karate.gml", "-a", method, "--start", path, "--fix")
    found = kith.detect(data / "karate.gml", method, start=start, fix=True)
    assert_same(found, expected)
    assert found.to_frame().set_index("node")["label"][list(start)].to_dict() == start


@pytest.mark.parametrize("since", [False, True])
def test_update(since, answer, tmp_path):
    before = weighted_edges()
    clique = [(v, u, 4) for v in range(150, 162) for u in range(150, v)]
    after = np.vstack([before[(before[:, :2] >= 20).all(axis=1)], clique])
    previous = kith.leiden(before)
    files = [written(tmp_path / name, edges) for name, edges in (("new", after), ("old", before))]
    table = written(tmp_path / "previous", [("node", "community"), *rows(previous)])
    expected = answer("update", files[0], table, *(["--since", files[1]] if since else []))
    found = kith.update(after, previous, since=before if since else None)
    assert_same(found, expected)
    events = [[e.kind, list(map(str, e.before)), list(map(str, e.after))] for e in found.events]
    assert events == [[e["kind"], e["from"], e["to"]] for e in expected[1]["events"]] != []


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("lfr", {}),
        ("lfr", {"nodes": 500, "mu": 0.2, "overlapping_nodes": 40, "memberships": 3, "seed": 4}),
        ("blocks", {}),
        ("blocks", {"structure": "cycle", "blocks": 3, "directed": True, "mixing": 0.2}),
        ("tagged", {}),
        ("tagged", {"users": 200, "groups": 3, "noise": 1, "seed": 2}),
    ],
)
def test_generators(kind, options, command, tmp_path):
    command("generate", kind, *flags(options), "-o", "made")
    graph = getattr(kith, f"generate_{kind}")(**options)
    assert np.array_equal(graph.edges, np.loadtxt(tmp_path / "made.edges"))
    lines = (tmp_path / "made.truth").read_text().splitlines()[1:]
    assert rows(graph.truth) == [tuple(line.split("\t")[:2]) for line in lines]
    if kind == "tagged":
        lines = (tmp_path / "made.tags").read_text().splitlines()
        assert list(graph.tags.values()) == [line.split()[1:] for line in lines]


def test_measures(command, data, tmp_path):
    graph, tags = kith.load("hobbies"), data / "hobbies.tags"
    found = kith.leiden(graph, resolution=3)
    table = written(tmp_path / "found", [("node", "community"), *rows(found)])
    files = data / "hobbies.edges", table, "--truth", data / "hobbies.truth", "--tags", tags
    scores = json.loads(command("score", *files, "--json"))
    ours = kith.tag_quality(graph, found)._asdict()
    ours["modularity"] = kith.modularity(graph, found)
    ours["description_length"], ours["evidence"] = kith.description_length(graph, found)
    ours["misplaced"] = len(kith.misplaced(found, graph.truth))
    ours["overlapping_nmi_lfk"] = kith.overlapping_nmi(found, graph.truth, form="lancichinetti")
    for name in (
        "nmi",
        "ami",
        "jaccard",
        "f_same",
        "adjusted_rand",
        "overlapping_nmi",
        "f1",
        "omega",
    ):
        ours[name] = getattr(kith, name)(found, graph.truth)
    assert ours == pytest.approx({name: scores[name] for name in ours})
    profiles = {str(row.community): list(row[1:]) for row in kith.profile(graph, found)}
    assert profiles == {r["community"]: list(r.values())[1:] for r in scores["community_table"]}
