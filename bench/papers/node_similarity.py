"""The section on Zhang, Wu, Yang and Liu (2018), with the figures of its tables 1, 2 and 4."""

from layout import blocks, paragraph
from records import Records
from verdicts import MARGIN, Verdicts, listed

TITLE = "Multi-layer node similarity"

MISPLACED = {"karate": (1, 0), "dolphins": (2, 0), "football": (12, 10)}  # one layer, several
BASELINE_NMI = {
    "girvan-newman": {"karate": 0.836, "dolphins": 0.781, "football": 0.868},
    "fast-greedy": {"karate": 0.693, "dolphins": 0.573, "football": 0.762},
}
CUTS = {  # NMI and communities
    "modularity": {"karate": (0.826, 3), "dolphins": (0.490, 13), "football": (0.886, 10)},
    "nmi": {"karate": (1.0, 2), "dolphins": (1.0, 2), "football": (0.912, 11)},
}
CUT_NAMES = {"modularity": "best modularity", "nmi": "best NMI"}
COAUTHOR_SIZES = {  # how many communities have each size
    **dict.fromkeys([379, 57, 31, 28, 21], 1),
    **{14: 2, 13: 1, 12: 1, 11: 1, 10: 2, 9: 4, 8: 9, 7: 7, 6: 10, 5: 15, 4: 38},
}
COAUTHOR_COMMUNITIES = 396
COAUTHOR_MODULARITY = 0.81


def judge_misplaced(records: Records, verdicts: Verdicts) -> None:
    ours = {n: records.where(kind="misplaced", network=n).numbers("count") for n in MISPLACED}
    for place, layers in enumerate(["one layer", "several layers"]):
        verdicts.counts(
            f"Table 1, nodes misplaced with {layers}",
            {network: counts[place] for network, counts in MISPLACED.items()},
            {network: counts[place] for network, counts in ours.items()},
            errors=True,
        )
    verdicts.claim(
        "Several layers misplace fewer nodes than one",
        "by " + listed((one - several for one, several in ours.values()), "g"),
        {network: several < one for network, (one, several) in ours.items()},
    )


def judge_cuts(cuts: Records, verdicts: Verdicts) -> None:
    def ours(method: str, cut: str, key: str = "nmi") -> dict[str, float]:
        return cuts.where(method=method, cut=cut).means("network", key)

    for cut, paper in CUTS.items():
        nmis = {network: nmi for network, (nmi, _) in paper.items()}
        counts = {network: count for network, (_, count) in paper.items()}
        verdicts.scores(f"Table 2, NMI at the {CUT_NAMES[cut]}", nmis, ours("similarity", cut))
        verdicts.counts("The communities there", counts, ours("similarity", cut, "communities"))
    for method, nmis in BASELINE_NMI.items():
        verdicts.scores(f"Table 2, NMI of `{method}`", nmis, ours(method, "modularity"))
        leads = {n: ours("similarity", "nmi")[n] - best for n, best in ours(method, "nmi").items()}
        verdicts.claim(
            f"`similarity` beats `{method}`",
            f"by {listed(leads.values())}, both at their best cut",
            {network: lead > 0 for network, lead in leads.items()},
        )


def judge_coauthors(records: Records, verdicts: Verdicts) -> None:
    sizes = records.where(kind="coauthor_community").numbers("size")
    modularity = records.where(kind="coauthors").mean("weighted_modularity")
    verdicts.claim(
        f"Table 4, netscience: {COAUTHOR_COMMUNITIES} communities of the listed sizes, modularity "
        f"{COAUTHOR_MODULARITY}",
        f"{len(sizes)}, which are just its components; {modularity:.2f}",
        {
            "the count": len(sizes) == COAUTHOR_COMMUNITIES,
            "the sizes": all(sizes.count(size) == n for size, n in COAUTHOR_SIZES.items()),
            "modularity": modularity >= COAUTHOR_MODULARITY - MARGIN,
        },
    )


def section(records: Records) -> str:
    verdicts = Verdicts()
    judge_misplaced(records, verdicts)
    judge_cuts(records.where(kind="cut"), verdicts)
    judge_coauthors(records, verdicts)
    verdicts.unjudged("Table 2, LPALS; table 3", "kith lacks that method, and that network")
    return blocks(
        paragraph(
            """Zhang, Wu, Yang and Liu (2018),
            [doi:10.11896/j.issn.1002-137X.2018.01.038](https://doi.org/10.11896/j.issn.1002-137X.2018.01.038).
            Three figures in a row are for karate, dolphins and football, and NMI is normalised by
            the geometric mean. The paper's score can be read in several ways, and we chose the
            reading that comes closest to its table 1. So that table is no independent test. The
            paper does not say where it cut the dendrograms of the methods that it compares with,
            so we cut them at the highest modularity."""
        ),
        verdicts.table(),
    )
