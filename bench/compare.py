"""Runs kith beside NetworKit, igraph and graph-tool, and prints time, memory and quality."""

import argparse
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from harness import Contender, Graph, Harness, Run

LFR = "lfr --degree 20 --max-degree 200 --min-size 20 --max-size 1000"
TUNED = ["lpa", "cdabslp --alpha 1", "copra --max-memberships 4"]
TUNED += ["ocdabslp --max-memberships 4 --alpha 1", "leiden"]


def kith(method: str, threads: int = 2) -> Contender:
    return Contender("kith", method, threads)


def lfr(harness: Harness, nodes: int, mu: float = 0.3) -> Graph:
    return harness.generated(f"LFR {nodes:,}, mu {mu}", f"{LFR} --nodes {nodes} --mu {mu}")


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


def quality(run: Run) -> str:
    names = {"modularity": "Q", "nmi": "NMI"}
    if run.scores.get("overlapping_nodes"):
        names = {"modularity": "Q", "f1": "F1"}
    return ", ".join(f"{names[key]} {run.scores[key]:.3f}" for key in names if key in run.scores)


def cost(run: Run) -> str:
    return (
        f"{run.seconds:.3g} s, {run.megabytes:.0f} MB" if run.finished else f"> {run.seconds:g} s"
    )


def duel_header() -> None:
    header("graph", "kith", "threads", "cost", "quality", "peer", "cost", "quality", "speed-up")


def duels(
    harness: Harness, graph: Graph, pairs: list[tuple[Contender, Contender]]
) -> dict[Contender, Run]:
    runs = harness.race(graph, list(dict.fromkeys(who for pair in pairs for who in pair)))
    for us, peer in pairs:
        ours, theirs = runs[us], runs[peer]
        ratio = f"{'' if theirs.finished else '> '}{theirs.seconds / ours.seconds:.1f}"
        row(graph.name, us.method, us.threads, cost(ours), quality(ours),
            peer, cost(theirs), quality(theirs), ratio)  # fmt: skip
    return runs


def million(harness: Harness) -> None:
    """label propagation and the reader beside NetworKit, on a million nodes"""
    plp = Contender("NetworKit", "PLP")
    pairs = [(kith("lpa", 1), Contender("NetworKit", "PLP", 1))]
    pairs += [(kith(method), plp) for method in TUNED[:-1]]
    duel_header()
    runs = duels(harness, lfr(harness, 1_000_000), pairs)
    ours, theirs = runs[kith("lpa")].seconds_read, runs[plp].seconds_read
    print(f"\nReading: {ours:.2f} s against NetworKit's {theirs:.2f} s, {theirs / ours:.1f} times.")
    gain = runs[kith("lpa", 1)].seconds / runs[kith("lpa")].seconds
    print(f"The second thread gains lpa {gain:.2f} times.")
    floor = harness.floor(1_000_000)
    multiples = [f"{m.split()[0]} {runs[kith(m)].seconds / floor:.1f}" for m in TUNED[:-1]]
    print(f"In floors of {floor:.3f} s: {', '.join(multiples)}, reading {ours / floor:.1f}.")


def leiden(harness: Harness) -> None:
    """leiden beside NetworKit, on a million nodes"""
    pairs = [(kith("leiden"), Contender("NetworKit", name)) for name in ("ParallelLeiden", "PLM")]
    duel_header()
    seconds = duels(harness, lfr(harness, 1_000_000), pairs)[kith("leiden")].seconds
    floor = harness.floor(1_000_000)
    print(f"\nIn floors of {floor:.3f} s: leiden {seconds / floor:.1f}.")


def classic(harness: Harness) -> None:
    """the node-by-node forms of label propagation, on a million nodes"""
    plp = Contender("NetworKit", "PLP")
    pairs = [(kith(method), plp) for method in ("lpa-classic", "lpa-entropy", "stable-lpa")]
    duel_header()
    duels(harness, lfr(harness, 1_000_000), pairs)


def noisy(harness: Harness) -> None:
    """lpa where one label can flood the graph"""
    duel_header()
    for mu in (0.5, 0.6, 0.7):
        duels(harness, lfr(harness, 100_000, mu), [(kith("lpa"), Contender("NetworKit", "PLP"))])


def real(harness: Harness) -> None:
    """lpa and leiden beside igraph, on real networks and on those given with --graph"""
    pairs = [(kith("lpa"), Contender("igraph", "label propagation"))]
    pairs += [(kith("leiden"), Contender("igraph", "Leiden"))]
    sources: list[str | Path] = ["email-Enron", "as-22july06", "cond-mat-2005", *harness.own_graphs]
    duel_header()
    for source in sources:
        duels(harness, harness.real(source), pairs)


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


def large(harness: Harness) -> None:
    """fgsb and tag-cut on large synthetic graphs"""
    arcs = "blocks --nodes 4800000 --blocks 4 --degree 14.4 --directed"
    users = "tagged --users 100000 --groups 50 --noise-tags 21000 --noise 4"
    header("graph", "kith", "cost", "quality")
    for graph, who in (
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


ALL: list[Callable[[Harness], None]] = [million, leiden, noisy, real, classic, hierarchy, blocks]
ALL += [generator, scale, large, contention]
SUITES = {suite.__name__: suite for suite in ALL}


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="./dev bench",
        description=__doc__,
        epilog="suites:\n" + "\n".join(f"  {name:12}{s.__doc__}" for name, s in SUITES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("suites", nargs="*", help="default: million noisy real")
    parser.add_argument("--rounds", type=int, default=3, help="runs to take the median of (3)")
    parser.add_argument("--time-limit", type=float, default=600, help="seconds for one run (600)")
    parser.add_argument("--graph", type=Path, action="append", default=[], help="an edge list")
    parser.add_argument("--build", type=Path, default=Path("build/release"), help="build folder")
    options = parser.parse_args()
    for problem in [
        *(f"there is no suite {name}" for name in options.suites if name not in SUITES),
        *(f"there is no file {path}" for path in options.graph if not path.is_file()),
        *(["--rounds must be at least 1"] if options.rounds < 1 else []),
    ]:
        parser.error(problem)
    harness = Harness(options.build.resolve(), options.rounds, options.time_limit, options.graph)
    for name in options.suites or ["million", "noisy", "real"]:
        print(f"\n## {name}: {SUITES[name].__doc__}", flush=True)
        SUITES[name](harness)


if __name__ == "__main__":
    main()
