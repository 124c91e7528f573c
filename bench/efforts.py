"""The suites `efforts` and `best`: leiden and lpa on real networks, beside their peers."""

from statistics import fmean, geometric_mean

from duels import header, kith, row
from harness import Contender, Harness
from real_networks import PLM, PLP, Race, halves

LIBREVILLE = Contender("sc-cluster-libreville", "Leiden")
FAST, NORMAL, BEST = (kith(f"leiden --effort {effort}") for effort in ("fast", "normal", "best"))
LPA, FAST_LPA = kith("lpa"), kith("lpa --effort fast")
PAIRS = [(FAST, PLM), (NORMAL, PLM), (NORMAL, LIBREVILLE), (LPA, PLP), (LPA, FAST)]
PAIRS += [(FAST_LPA, PLP)]
FEWEST_EDGES = 20_000  # below this, a run takes a millisecond or two

# What the memetic optimiser VieClus reached in a minute on each, without weights.
VIECLUS = {
    "as-22july06": 0.67825,
    "astro-ph": 0.74466,
    "cond-mat-2005": 0.74697,
    "hep-th": 0.85791,
    "power": 0.94095,
}


def lead(race: Race, us: Contender, peer: Contender) -> tuple[float, float]:
    """Our speed over the peer's, and our modularity less the peer's."""
    ours, theirs = race[us], race[peer]
    return theirs.seconds / ours.seconds, ours.scores["modularity"] - theirs.scores["modularity"]


def efforts(harness: Harness) -> None:
    """leiden at fast and normal effort, and lpa, on real networks beside their peers"""
    contenders = list(dict.fromkeys(who for pair in PAIRS for who in pair))
    for half, sources in halves(harness).items():
        print(f"\n### The {half} half\n\nA cell has the speed-up, and the gain in modularity.")
        header("network", "edges", *(f"{us.method} beside {peer}" for us, peer in PAIRS))
        races = []
        for graph in map(harness.real, sources):
            if graph.file("edges").read_text().count("\n") >= FEWEST_EDGES:
                races.append(race := harness.race(graph, contenders, repeat_below=1))
                leads = (lead(race, *pair) for pair in PAIRS)
                edges = f"{race[PLM].scores['edges']:,.0f}"
                row(graph.name, edges, *(f"{speed:.1f}, {gain:+.4f}" for speed, gain in leads))
        header("kith", "peer", "speed-up", "least", "mean gain in modularity", "least")
        for us, peer in PAIRS:
            speeds, gains = zip(*(lead(race, us, peer) for race in races), strict=True)
            row(us.method, peer, f"{geometric_mean(speeds):.1f}", f"{min(speeds):.1f}",
                f"{fmean(gains):+.4f}", f"{min(gains):+.4f}")  # fmt: skip


def best(harness: Harness) -> None:
    """leiden at its best effort, beside the modularity that VieClus reached"""
    header("network", "normal", "best", "VieClus", "time", "against normal")
    for name, reached in VIECLUS.items():
        race = harness.race(harness.real(name), [NORMAL, BEST])
        scores = (f"{race[who].scores['modularity']:.5f}" for who in (NORMAL, BEST))
        seconds = race[BEST].seconds
        row(name, *scores, reached, f"{seconds:.2g} s", f"{seconds / race[NORMAL].seconds:.0f}")
