"""The command's exports, as NetworkX and igraph read them."""

import subprocess
from pathlib import Path

import igraph
import networkx as nx
import pytest

KITH = Path(__file__).parents[2] / "build" / "release" / "kith"


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # igraph passes over GML's graphics
@pytest.mark.parametrize("ending", ["gexf", "graphml", "gml"])
def test_an_export_keeps_attributes_and_positions_beside_all_of_kiths_columns(ending, tmp_path):
    graph = nx.relabel_nodes(nx.ring_of_cliques(6, 5), lambda v: f"n{v}")
    for v, held in enumerate(graph.nodes.values()):
        held |= {"code": f"{v:03}", "age": v, "score": v + 0.5, "town": "<é>"}
        held["viz"] = {"position": {"x": v + 0.25, "y": -2.5, "z": 0.0}}
    nx.write_gexf(graph, tmp_path / "in.gexf")
    out = tmp_path / f"out.{ending}"
    command = [KITH, "detect", tmp_path / "in.gexf", "--name-attribute", "id", "-a", "auto"]
    subprocess.run([*command, "--levels", "-q", "-o", out], check=True)

    held = getattr(nx, f"read_{ending}")(out).nodes["n7"]
    expected = {"code": "007", "age": 7, "score": 7.5, "town": "<é>", "x": 7.25, "community": 1}
    assert {key: held[key] for key in expected} == expected
    assert (type(held["confidence"]), type(held["level_1"])) == (float, int)
    if ending == "gexf":
        assert held["viz"]["position"]["y"] == -2.5
    else:
        read = getattr(igraph.Graph, "Read_GML" if ending == "gml" else "Read_GraphML")
        assert read(str(out)).vs[7]["score"] == 7.5
