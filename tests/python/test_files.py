import gzip
import os
from pathlib import Path

import kith
import networkx as nx
import pytest
from support import HALVES, TRIANGLES, notes, written


def test_a_path_of_any_type(tmp_path):
    path = written(tmp_path / os.fsdecode(b"caf\xe9"), TRIANGLES)
    for given in path, str(path), os.fsencode(path):
        assert kith.leiden(given).communities == HALVES


@pytest.mark.parametrize("form", ["gml", "pajek", "graphml"])
def test_formats_gzipped(form, tmp_path):
    getattr(nx, f"write_{form}")(nx.Graph(TRIANGLES), tmp_path / "graph.gz")
    assert kith.leiden(tmp_path / "graph.gz").communities == HALVES


def test_a_graph_file_is_mapped(tmp_path):
    stored = (Path(__file__).parents[1] / "released/1.3/graph.kith").read_bytes()
    path = tmp_path / os.fsdecode(b"caf\xe9.kith")
    path.write_bytes(stored)
    graph = kith.read_graph(path, signed=True, encoding="gbk")
    assert str(tmp_path).encode() in Path("/proc/self/maps").read_bytes()
    assert graph.to_frame().to_numpy().tolist()[0] == ["Zoë", "=b", 0.1]
    assert graph.attributes["team"] == {"Zoë": "red", "c d": "", "alone": "blue"}
    (tmp_path / "packed").write_bytes(gzip.compress(stored))
    assert kith.read_graph(tmp_path / "packed", signed=True).nodes == graph.nodes
    (tmp_path / "short").write_bytes(stored[:-8])
    with pytest.raises(OSError, match="truncated"):
        kith.read_graph(tmp_path / "short")


def test_reading_options(tmp_path):
    (tmp_path / "graph").write_bytes("年;甲;乙;次\n1;张;王;2,5\n".encode("gbk"))
    settings = {"source": "乙", "target": 2, "weight": "次", "delimiter": ";", "header": True}
    graph = kith.read_graph(tmp_path / "graph", encoding="gbk", directed=True, **settings)
    assert graph.to_frame().to_numpy().tolist() == [["王", "张", 2.5]]
    with pytest.raises(OSError, match="not valid utf-8"):
        kith.read_graph(tmp_path / "graph", encoding="utf-8")


@pytest.mark.parametrize(
    "setting",
    [{"format": "xlsx"}, {"encoding": "rot13"}, {"encoding": "x"}, {"delimiter": "ab"}],
)
def test_bad_reading_options(setting, data):
    with pytest.raises(ValueError, match=next(iter(setting))):
        kith.read_graph(data / "karate.gml", **setting)


def test_unreadable_files(tmp_path):
    path = tmp_path / "graph"
    with pytest.raises(FileNotFoundError):
        kith.leiden(path)
    with pytest.raises(IsADirectoryError):
        kith.leiden(tmp_path)
    packed = gzip.compress(b"a b\n" * 1000)
    for content, cause in [
        (b"a b 1\nb c -1\n", "graph:2: .* only with signed=True"),
        (packed[:-9], "truncated"),
        (packed[:-8] + bytes(8), "damaged"),
    ]:
        path.write_bytes(content)
        with pytest.raises(OSError, match=cause):
            kith.leiden(path)


def test_gzip_that_expands_beyond_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(kith._core, "gzip_bytes", 1000)
    (tmp_path / "graph").write_bytes(gzip.compress(b" " * (1 << 20)))
    with pytest.raises(OSError, match="expands more than 200 times"):
        kith.leiden(tmp_path / "graph")


def test_the_readers_notes_are_warnings(tmp_path):
    with notes("graph: 7 repeated edges merged"):
        kith.Graph(written(tmp_path / "graph", TRIANGLES * 2))


@pytest.mark.parametrize(
    ("name", "nodes", "edges", "groups"),
    [
        ("karate", 34, 78, 2),
        ("dolphins", 62, 159, 2),
        ("football", 115, 613, 12),
        ("polbooks", 105, 441, 3),
        ("adjnoun", 112, 425, 2),
        ("polblogs", 1490, 19022, 2),
        ("netscience", 1589, 2742, 0),
        ("hobbies", 120, 853, 4),
    ],
)
def test_bundled_networks(name, nodes, edges, groups):
    graph = kith.load(name)
    assert (len(graph.nodes), graph.edge_count, len(graph.truth or [])) == (nodes, edges, groups)


def test_an_unknown_network():
    with pytest.raises(ValueError, match="choose from adjnoun, dolphins"):
        kith.load("../karate")
