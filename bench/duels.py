"""What the suites share: the usual LFR graph, and the tables that they print."""

from harness import Contender, Graph, Harness, Run

LFR = "lfr --degree 20 --max-degree 200 --min-size 20 --max-size 1000"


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
    names = {"modularity": "Q", "nmi": "NMI", "ami": "AMI"}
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
