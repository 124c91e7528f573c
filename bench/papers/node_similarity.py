"""The section on Zhang, Wu, Yang and Liu (2018), with the figures of its tables 1, 2 and 4."""

from layout import blocks, paragraph, table
from records import Records
from verdicts import Verdicts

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


def misplaced(records: Records, verdicts: Verdicts) -> str:
    rows = []
    fewer = {}
    for network, paper in MISPLACED.items():
        runs = records.where(kind="misplaced", network=network)
        layers = runs.distinct("layers")
        ours = [int(count) for count in runs.numbers("count")]
        cells = [
            verdicts.errors(f"Table 1: misplaced nodes on {network}, {name}", theirs, count)
            for name, theirs, count in zip(
                ["one layer", "several layers"], paper, ours, strict=True
            )
        ]
        names = runs.where(layers=layers[1]).text("names") or "none"
        rows.append([network, runs.text("threshold"), runs.text("k"), *cells, layers[1], names])
        fewer[network] = ours[1] < ours[0]
    verdicts.claim("Several layers misplace fewer nodes than one", fewer)
    header = ["Table 1", "T", "k", "one layer", "several", "layers", "misplaced with several"]
    return table(header, rows)


def own_cuts(cuts: Records, verdicts: Verdicts) -> str:
    rows = []
    for network in MISPLACED:
        row = [network]
        for cut, paper in CUTS.items():
            nmi, communities = paper[network]
            ours = cuts.where(network=network, method="similarity", cut=cut)
            what = f"Table 2: `similarity` on {network}, cut at the {CUT_NAMES[cut]}"
            row.append(verdicts.score(what, nmi, ours.mean("nmi")))
            row.append(f"{communities} / {ours.text('communities')}")
        rows.append(row)
    header = ["NMI at the best modularity", "communities", "best NMI", "communities"]
    return table(["Table 2, `similarity`", *header], rows)


def baselines(cuts: Records, verdicts: Verdicts) -> str:
    rows = []
    for method, paper in BASELINE_NMI.items():
        ahead = {}
        for network, nmi in paper.items():
            usual = cuts.where(network=network, method=method, cut="modularity")
            best = cuts.where(network=network, method=method, cut="nmi").mean("nmi")
            what = f"Table 2: `{method}` on {network}, cut at the best modularity"
            cell = verdicts.score(what, nmi, usual.mean("nmi"))
            rows.append(
                [
                    f"`{method}`, {network}",
                    cell,
                    f"{usual.mean('arithmetic_nmi'):.3f}",
                    f"{best:.3f}",
                ]
            )
            own = cuts.where(network=network, method="similarity", cut="nmi").mean("nmi")
            ahead[network] = own > best
        verdicts.claim(
            f"At its best cut, `similarity` beats `{method}` (here at its best too)", ahead
        )
    header = ["NMI at the best modularity", "the same, arithmetic", "best NMI"]
    return table(["Table 2, baselines", *header], rows)


def coauthors(records: Records, verdicts: Verdicts) -> str:
    sizes = records.where(kind="coauthor_community").numbers("size")
    ours = records.where(kind="coauthors")
    cells = [
        verdicts.count(f"Table 4: communities of {size} nodes", count, sizes.count(size))
        for size, count in COAUTHOR_SIZES.items()
    ]
    total = verdicts.count("Table 4: number of communities", COAUTHOR_COMMUNITIES, len(sizes))
    modularity = verdicts.score(
        "Table 4: modularity", COAUTHOR_MODULARITY, ours.mean("weighted_modularity")
    )
    return blocks(
        table(
            ["Table 4, size", *map(str, COAUTHOR_SIZES), "any"], [["communities", *cells, total]]
        ),
        paragraph(
            f"""Merging ends when no two communities are linked, so these are the network's
            connected
            components, and say nothing of the method. Their modularity is {modularity} with the
            edges' weights, and {ours.mean("modularity"):.3f} without. kith's default cut has
            {ours.text("best_communities")} communities and, without weights, modularity
            {ours.mean("best_modularity"):.3f}."""
        ),
    )


def section(records: Records, verdicts: Verdicts) -> str:
    cuts = records.where(kind="cut")
    return blocks(
        paragraph(
            """Zhang, Wu, Yang and Liu (2018),
            [doi:10.11896/j.issn.1002-137X.2018.01.038](https://doi.org/10.11896/j.issn.1002-137X.2018.01.038).
            NMI here divides by the geometric mean of the entropies, as the paper defines it. The
            paper leaves parts of its score open, and kith's reading was chosen for coming closest
            to table 1, so agreement on these three networks is no independent test. Not run: the
            LPALS column of table 2, a method that kith lacks, and table 3, whose network is not
            bundled."""
        ),
        "### Misplaced nodes",
        misplaced(records, verdicts),
        "### NMI",
        own_cuts(cuts, verdicts),
        paragraph(
            """The paper does not say where it cut its baselines' dendrograms. They are judged at
            kith's default, with two other readings beside it."""
        ),
        baselines(cuts, verdicts),
        "### Netscience",
        coauthors(records, verdicts),
        verdicts.summary(),
    )
