"""Runs kith beside other libraries, and prints time, memory and quality."""

import argparse
import re
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from attributes import tags
from binding import python
from compiling import compiling
from duels import LFR, cost, duel_header, duels, header, kith, lfr, quality, row
from efforts import best, efforts
from harness import Contender, Graph, Harness
from layers import layers
from map_equation import infomap
from objectives import objectives
from points import describe, points
from ranks import beside_one_machine, over_slow_links
from real_networks import HALVES, METHODS, networks_in, real
from recovery import recovery
from scales import scales
from shapes import shapes
from surveyed import overlap, surveyed
from tracker import tracker
from vast import billion, mapped

TUNED = ["lpa", "cdabslp --alpha 1", "copra --max-memberships 4"]
TUNED += ["ocdabslp --max-memberships 4 --alpha 1", "leiden"]


def five_kinds(harness: Harness) -> list[Graph]:
    first = lfr(harness, 1_000_000)
    sizes = {"weighted-lfr": 1_000_000, "knn": 500_000, "hubs": 1_000_000, "mesh": 1_000_000}
    return [first, *(harness.kind(name, nodes, first) for name, nodes in sizes.items())]


def kinds(harness: Harness) -> None:
    """lpa and leiden beside NetworKit, on five kinds of synthetic graph"""
    pairs = [(kith("lpa"), Contender("NetworKit", "PLP"))]
    pairs += [(kith("leiden"), Contender("NetworKit", "PLM"))]
    duel_header()
    for graph in five_kinds(harness):
        duels(harness, graph, pairs)


def cores(harness: Harness) -> None:
    """simulated: what 8, 32 and 128 cores could gain at most, on the five kinds or on yours"""
    own = [harness.real(net) for path in harness.own_graphs for net in networks_in(path)]
    files = [str(graph.file("edges")) for graph in own or five_kinds(harness)]
    subprocess.run([str(harness.build / "bench" / "kith_cores"), *files], check=True)


def reading(harness: Harness) -> None:
    """the million-node graph in several forms of file, beside NetworKit's reader"""
    plain, weighted = five_kinds(harness)[:2]
    text = plain.file("edges").read_text()
    matrix = "%%MatrixMarket matrix coordinate pattern symmetric\n1000000 1000000 {}\n"
    forms: dict[str, Callable[[], str]] = {
        "edge list": lambda: text,
        "CSV with a header": lambda: "source,target\n" + text.replace("\t", ","),
        "weighted": weighted.file("edges").read_text,
        "Matrix Market": lambda: (
            matrix.format(text.count("\n")) + re.sub(r"(?m)(^|\t)0\b", r"\g<1>1000000", text)
        ),
        "text names": lambda: "user_" + text.replace("\t", "\tuser_").replace("\n", "\nuser_")[:-5],
    }
    peer = harness.run(Contender("NetworKit", "reader"), plain, harness.scratch / "none.tsv")
    header("file", "time", "against the edge list", "NetworKit's edge list against it")
    times: list[float] = []
    for name, content in forms.items():
        graph = Graph(name, harness.scratch / "form")
        graph.file("edges").write_text(content())
        times.append(harness.race(graph, [kith("lpa")])[kith("lpa")].seconds_read)
        ratios = (times[-1] / times[0], peer.seconds_read / times[-1])
        row(name, f"{times[-1]:.2f} s", *(f"{ratio:.1f}" for ratio in ratios))


def million(harness: Harness) -> None:
    """lpa on one thread and on two, on a million nodes"""
    pairs = [(kith("lpa", 1), Contender("NetworKit", "PLP", 1))]
    pairs += [(kith("lpa"), Contender("NetworKit", "PLP"))]
    duel_header()
    duels(harness, lfr(harness, 1_000_000), pairs)
    print(f"\nOne thread gathers every neighbour's label in {harness.floor(1_000_000):.3f} s.")


def classic(harness: Harness) -> None:
    """the papers' forms of label propagation on a million nodes, and slpa beside CDlib's"""
    plp = Contender("NetworKit", "PLP")
    pairs = [(kith(method), plp) for method in ("lpa-classic", "lpa-entropy", "stable-lpa")]
    pairs += [(kith(method), plp) for method in TUNED[1:-1]]
    duel_header()
    duels(harness, lfr(harness, 1_000_000), pairs)
    slpa = (kith("slpa"), Contender("CDlib", "slpa"))
    duels(harness, lfr(harness, 10_000), [slpa])


def noisy(harness: Harness) -> None:
    """lpa where one label can flood the graph"""
    duel_header()
    for mu in (0.5, 0.6, 0.7):
        duels(harness, lfr(harness, 100_000, mu), [(kith("lpa"), Contender("NetworKit", "PLP"))])


def igraph(harness: Harness) -> None:
    """lpa and leiden beside igraph, on three real networks and on yours"""
    pairs = [(kith("lpa"), Contender("igraph", "label propagation"))]
    pairs += [(kith("leiden"), Contender("igraph", "Leiden"))]
    duel_header()
    sources: list[str | Path] = ["email-Enron", "as-22july06", "cond-mat-2005"]
    for source in sources + [net for path in harness.own_graphs for net in networks_in(path)]:
        duels(harness, harness.real(source), pairs)


def choice(harness: Harness) -> None:
    """auto beside one run of leiden, and beside Infomap"""
    duel_header()
    first, *others = five_kinds(harness)
    with_leiden = [(kith("auto"), kith("leiden"))]
    duels(harness, first, [*with_leiden, (kith("auto"), Contender("Infomap", "two levels"))])
    for graph in others:
        duels(harness, graph, with_leiden)


def hierarchy(harness: Harness) -> None:
    """the hierarchical methods beside igraph"""
    greedy = Contender("igraph", "fast greedy")
    split = (kith("girvan-newman", 1), Contender("igraph", "Girvan-Newman"))
    duel_header()
    duels(
        harness,
        lfr(harness, 100_000),
        [(kith("similarity"), greedy), (kith("fast-greedy"), greedy)],
    )
    pairs = [(kith("similarity"), greedy), (kith("fast-greedy"), greedy)]
    duels(harness, harness.real("as-22july06"), pairs)
    for name in ("football", "netscience"):
        duels(harness, harness.real(name), [split])


def blocks(harness: Harness) -> None:
    """fgsb beside graph-tool's block model with the same number of groups"""
    planted = harness.generated(
        "4 blocks, 100,000", "blocks --nodes 100000 --blocks 4 --mixing 0.3"
    )
    duel_header()
    for graph, k in ((harness.real("polblogs", "directed"), 2), (planted, 4)):
        duels(harness, graph, [(kith(f"fgsb -k {k}"), Contender("graph-tool", "block model", k=k))])


def generator(harness: Harness) -> None:
    """the LFR generator beside NetworKit's, on a million nodes"""
    graph = Graph("", harness.scratch / "generated")
    start = time.perf_counter()
    harness.execute(
        [harness.kith, "generate", *LFR.split(), "--nodes", "1000000", "-o", str(graph.prefix)]
    )
    ours = time.perf_counter() - start
    peer = Contender("NetworKit", "LFRGenerator", k=1_000_000)
    theirs = harness.run(peer, graph, graph.file("tsv")).seconds
    print(f"\nLFR: {ours:.1f} s with writing, NetworKit {theirs:.1f} s: {theirs / ours:.1f} times.")


def scale(harness: Harness) -> None:
    """time and memory an edge, from 100,000 to 10 million nodes (needs 8 GB)"""
    header("nodes", "reading", *(method.split()[0] for method in TUNED))
    for nodes in (100_000, 1_000_000, 10_000_000):
        runs = harness.race(lfr(harness, nodes), [kith(method) for method in TUNED]).values()
        edges = next(iter(runs)).scores["edges"]
        reading = f"{min(run.seconds_read for run in runs) / edges * 1e9:.0f} ns"
        cells = [
            f"{run.seconds / edges * 1e9:.0f} ns, {run.megabytes / edges * 1e6:.0f} B; "
            + quality(run)
            for run in runs
        ]
        row(f"{nodes:,}", reading, *cells)


def growth(harness: Harness) -> None:
    """what ten times the edges, with hubs ten times as large, cost each method"""
    ours = [kith(method) for method in harness.methods or METHODS if "tag-cut" not in method]
    graphs = [harness.kind("stars", nodes, Graph("", Path())) for nodes in (40_000, 400_000)]
    few, many = (harness.race(graph, ours) for graph in graphs)
    header("method", "40,000 nodes", "400,000 nodes", "growth of time", "growth of memory")
    for who in ours:
        ratios = (many[who].seconds / few[who].seconds, many[who].megabytes / few[who].megabytes)
        row(who.method, cost(few[who]), cost(many[who]), *(f"{ratio:.1f}" for ratio in ratios))


def large(harness: Harness) -> None:
    """similarity, fgsb and tag-cut on large synthetic graphs"""
    arcs = "blocks --nodes 4800000 --blocks 4 --degree 14.4 --directed"
    users = "tagged --users 100000 --groups 50 --noise-tags 21000 --noise 4"
    header("graph", "kith", "cost", "quality")
    for graph, who in (
        (lfr(harness, 1_000_000), kith("similarity")),
        (harness.kind("hubs", 1_000_000, Graph("", Path())), kith("similarity")),
        (harness.generated("4.8M nodes, 69M arcs", arcs), kith("fgsb -k 4")),
        (harness.generated("100,000 users, 1M follows", users), kith("tag-cut")),
    ):
        run = harness.race(graph, [who])[who]
        row(graph.name, who.method, cost(run), quality(run))


def contention(harness: Harness) -> None:
    """two threads against one, on small graphs and while another process holds a core"""
    header("nodes", "other process", *(f"{method.split()[0]}" for method in TUNED))
    for nodes, busy in ((5_000, False), (20_000, False), (20_000, True), (100_000, True)):
        hog = subprocess.Popen([sys.executable, "-c", "while True: pass" if busy else ""])
        try:
            contenders = [kith(method, threads) for method in TUNED for threads in (1, 2)]
            runs = harness.race(lfr(harness, nodes), contenders)
        finally:
            hog.kill()
            hog.wait()
        ratios = [runs[kith(method, 1)].seconds / runs[kith(method)].seconds for method in TUNED]
        row(f"{nodes:,}", "yes" if busy else "no", *(f"{ratio:.2f}" for ratio in ratios))


def ranks(harness: Harness) -> None:
    """kith-mpi beside kith, on the five kinds and on ten million nodes (needs 8 GB)"""
    beside_one_machine(harness, [*five_kinds(harness), lfr(harness, 10_000_000)])


def links(harness: Harness) -> None:
    """kith-mpi on two network namespaces, with and without a limit of 1 Gbit/s (needs root)"""
    own = [harness.real(net) for path in harness.own_graphs for net in networks_in(path)]
    over_slow_links(harness, own + five_kinds(harness))


ALL: list[Callable[[Harness], None]] = [
    real,
    kinds,
    reading,
    cores,
    million,
    noisy,
    igraph,
    classic,
]
ALL += [hierarchy, blocks, generator, scale, growth, large, contention]
ALL += [efforts, best, scales, tags, objectives, layers, infomap, choice, python, ranks, compiling]
ALL += [surveyed, overlap, links, shapes, mapped, billion, tracker, points, describe]
SUITES = {suite.__name__: suite for suite in ALL} | {"quality": recovery}


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="./dev bench",
        description=__doc__,
        epilog="suites:\n" + "\n".join(f"  {name:12}{s.__doc__}" for name, s in SUITES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "suites", nargs="*", help="suites (default: real), and paths as for --graph"
    )
    parser.add_argument("--rounds", type=int, default=3, help="runs to take the median of (3)")
    parser.add_argument("--time-limit", type=float, default=600, help="seconds for one run (600)")
    parser.add_argument(
        "--graph",
        type=Path,
        action="append",
        default=[],
        help="an edge list, perhaps beside a .truth, or a folder of networks",
    )
    parser.add_argument(
        "--method", action="append", default=[], help="for real, growth and shapes: a method"
    )
    parser.add_argument("--half", choices=HALVES, help="only this half of the real networks")
    parser.add_argument("--build", type=Path, default=Path("build/release"), help="build folder")
    options = parser.parse_intermixed_args()
    suites = [name for name in options.suites if name in SUITES]
    paths = [Path(name) for name in options.suites if name not in SUITES] + options.graph
    for problem in [
        *(f"there is no suite, file or folder {path}" for path in paths if not path.exists()),
        *(f"{path} holds no edges.* or *.edges" for path in paths if not networks_in(path)),
        *(["--rounds must be at least 1"] if options.rounds < 1 else []),
    ]:
        parser.error(problem)
    harness = Harness(
        options.build.resolve(),
        options.rounds,
        options.time_limit,
        paths,
        options.method,
        options.half,
    )
    for name in suites or ["real"]:
        print(f"\n## {name}: {SUITES[name].__doc__}", flush=True)
        SUITES[name](harness)


if __name__ == "__main__":
    main()
