"""Prints the values from other libraries that the tests of measures and statistics hold kith to.

Needs the packages in reference_requirements.txt.
"""

from pathlib import Path

import igraph as ig
import networkit as nk
import networkx as nx
import numpy as np
from cdlib import NodeClustering, evaluation
from infomap import Infomap
from sklearn import metrics

DATA = Path(__file__).resolve().parents[2] / "data"


def load(name):
    return nx.read_gml(DATA / f"{name}.gml", label="id")


def groups(labels):
    return [{v for v, x in enumerate(labels) if x == label} for label in sorted(set(labels))]


def modularities():
    for name in ["karate", "football", "netscience", "polblogs"]:
        g = load(name)
        tens = groups([v // 10 for v in range(len(g))])
        print(name, [nx.community.modularity(g, tens, resolution=r) for r in (1, 2.5)])


def codelengths():
    loops = nx.Graph([(0, 0), (0, 1), (1, 2), (2, 0), (2, 11), (10, 11), (11, 11)])
    for g in [*map(load, ["karate", "netscience", "polblogs"]), loops]:
        model = Infomap(two_level=True, silent=True, no_infomap=True, directed=g.is_directed())
        model.add_links(g.edges(data="weight", default=1))
        tens = {v: v // 10 for v in g if g.degree(v) > 0}
        print("codelength", model.run(initial_partition=tens).codelength)
    for name in ["karate", "dolphins", "football"]:
        model = Infomap(two_level=True, silent=True, num_trials=100)
        model.add_links(load(name).edges)
        print("shortest codelength", name, model.run().codelength)


def partitions():
    a = [v // 10 for v in range(115)]
    b = [(v * v // 700) % 7 for v in range(115)]
    for mean in ["arithmetic", "geometric", "min", "max"]:
        print("nmi", mean, metrics.normalized_mutual_info_score(a, b, average_method=mean))
        print("ami", mean, metrics.adjusted_mutual_info_score(a, b, average_method=mean))
    many = [v // 7 for v in range(5000)], [v * v // 900 % 400 for v in range(5000)]
    unlike = [v % 2 for v in range(10)], [v // 5 for v in range(10)]
    print("ami", [metrics.adjusted_mutual_info_score(*pair) for pair in (many, unlike)])
    print("adjusted rand", metrics.adjusted_rand_score(a, b))
    pairs = metrics.cluster.pair_confusion_matrix(a, b)
    print("jaccard", pairs[1, 1] / (pairs[1, 1] + pairs[0, 1] + pairs[1, 0]))
    print("f_same", 100 - 50 * ig.compare_communities(a, b, "split-join") / 115)


def covers():
    first = [list(range(0, 15)), list(range(10, 26)), list(range(22, 34))]
    second = [list(range(0, 9)), list(range(5, 20)), list(range(18, 30)), [2, 7, *range(28, 34)]]
    g = load("karate")
    a, b = (NodeClustering(c, g, overlap=True) for c in (first, second))
    print("mcdaid", evaluation.overlapping_normalized_mutual_information_MGH(a, b).score)
    print("lancichinetti", evaluation.overlapping_normalized_mutual_information_LFK(a, b).score)
    print("omega", evaluation.omega(a, b).score)

    def as_cover(communities):
        cover = nk.Cover(34)
        cover.setUpperBound(len(communities))
        for c, members in enumerate(communities):
            for v in members:
                cover.addToSubset(c, v)
        return cover

    graph, x, y = nk.nxadapter.nx2nk(g), as_cover(first), as_cover(second)
    print("mcdaid", 1 - nk.community.OverlappingNMIDistance().getDissimilarity(graph, x, y))
    both = [nk.community.CoverF1Similarity(graph, *pair).run() for pair in ((x, y), (y, x))]
    print("f1", sum(side.getUnweightedAverage() for side in both) / 2)
    print("conductance", nx.conductance(g, first[0]))


def statistics():
    g = load("dolphins")
    print("cores", sum(nx.core_number(g).values()), "density", nx.density(g))
    print("clustering", nx.average_clustering(g), nx.transitivity(g))
    print("triangles", sum(nx.triangles(g).values()) // 3)
    print("paths", nx.average_shortest_path_length(g), nx.diameter(g))
    print("betweenness", nx.betweenness_centrality(g, normalized=False)[36])
    print("edge", max((x, e) for e, x in nx.edge_betweenness_centrality(g, None, False).items()))
    for name, v in [("polblogs", 154), ("netscience", 78)]:
        print("pagerank", name, nx.pagerank(load(name), tol=1e-15, max_iter=1000)[v])


def hierarchies():
    for name in ["karate", "dolphins", "football", "polbooks"]:
        g = ig.Graph.Read_GML(str(DATA / f"{name}.gml"))
        split = g.community_edge_betweenness().as_clustering()
        merged = g.community_fastgreedy().as_clustering()
        print(name, "girvan-newman", split.modularity, len(split), end=" ")
        print("fast greedy", merged.modularity, len(merged))
    g = ig.Graph.Read_GML(str(DATA / "football.gml"))
    weights = [1 + (7 * e.source + 13 * e.target) ** 2 % 1009 / 1009 for e in g.es]
    merged = g.community_fastgreedy(weights).as_clustering()
    print("weighted football, fast greedy", merged.modularity, len(merged))


def spectra():
    r, c = np.indices((20, 20))
    print("eigenvalues", np.linalg.eigvalsh((r * c + 3 * (r + c)) % 11 - 5)[[-1, -3, 0]].tolist())
    r, c = np.indices((300, 150))
    held = (r * r + 7 * c * c + r * c) % 23 < np.where(r % 5 == c % 5, 12, 1)
    print("singular values", np.linalg.svdvals(held * (1 + r % 5))[:4].tolist())


if __name__ == "__main__":
    for section in (modularities, partitions, covers, statistics, hierarchies, spectra):
        section()
