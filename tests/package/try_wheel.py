"""Tries an installed wheel in one process with scikit-learn, which has an OpenMP of its own.

usage: try_wheel.py kith|sklearn, which is the one to load first
"""

import importlib
import os
import sys
import tempfile
from pathlib import Path

GRAPHML = """<graphml><graph edgedefault="undirected"><node id="a"/><node id="Zoë"/>
<edge source="a" target="Zoë"/></graph></graphml>"""
NODE_LINK = '{"nodes": [{"id": "a"}, {"id": "Zoë"}], "links": [{"source": "a", "target": "Zoë"}]}'


def check_files(kith):
    with tempfile.TemporaryDirectory() as folder:
        for name, text in ("g.graphml", GRAPHML), ("g.json", NODE_LINK):
            Path(folder, name).write_text(text, encoding="utf-8")
            assert kith.leiden(Path(folder, name)).communities == [{"a", "Zoë"}]
        kith.auto(kith.load("karate")).report(Path(folder, "page.html"))
        assert 'id="communities"' in Path(folder, "page.html").read_text(encoding="utf-8")
        try:
            kith.read_graph(Path(folder, "missing.gml"))
        except OSError as cause:
            assert "No such file" in str(cause)
        else:
            raise AssertionError("a missing file was read")


def run_counting_threads(kith, graph, **options):
    """The communities, and how many more threads the process had meanwhile."""
    counts = [len(os.listdir("/proc/self/task"))]
    found = kith.leiden(
        graph, progress=lambda _: counts.append(len(os.listdir("/proc/self/task"))), **options
    )
    return found.membership.tolist(), max(counts) - counts[0]


def check_threads(kith):
    from sklearn.cluster import KMeans
    from sklearn.datasets import make_blobs
    from sklearn.neighbors import kneighbors_graph
    from threadpoolctl import threadpool_info, threadpool_limits

    points, blobs = make_blobs(30000, 5, centers=4, random_state=1)
    graph = kith.Graph(kneighbors_graph(points, 10), directed=False)
    alone, _ = run_counting_threads(kith, graph, threads=1)
    for _ in range(2):
        assert kith.nmi(KMeans(4, n_init=3, random_state=0).fit_predict(points), blobs) > 0.95
        together, threads = run_counting_threads(kith, graph, threads=4)
        assert together == alone
        assert threads >= 3, threads
    runtimes = [pool["filepath"] for pool in threadpool_info() if pool["user_api"] == "openmp"]
    assert any("kith_graph.libs" in path for path in runtimes), runtimes
    assert any("scikit_learn.libs" in path for path in runtimes), runtimes
    with threadpool_limits(1):
        assert run_counting_threads(kith, graph)[1] <= 1  # each run has a thread of its own


if __name__ == "__main__":
    importlib.import_module(sys.argv[1])
    kith = importlib.import_module("kith")
    check_files(kith)
    check_threads(kith)
    print(f"works: {Path(kith._core.__file__).name} on Python {sys.version.split()[0]}")
