"""The section on Zhang, Wu, Yang and Liu (2018), with the figures of its tables 1 to 4."""

from layout import blocks, paragraph
from records import Records
from verdicts import MARGIN, Readings, Verdicts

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
LPALS_NMI = {"karate": 0.870, "football": 0.860}
MOVED = "with SN89 moved"
SN_SIZES = {33: 1, 27: 1, 3: 30, 2: 51}  # how many communities have each size
NETSCIENCE_SIZES = {
    **dict.fromkeys([379, 57, 31, 28, 21], 1),
    **{14: 2, 13: 1, 12: 1, 11: 1, 10: 2, 9: 4, 8: 9, 7: 7, 6: 10, 5: 15, 4: 38},
}
KARATE = "kith detect data/karate.gml --truth-attribute value -a"


def bundled(found: Records, key: str = "nmi") -> dict[str, float]:
    return found.where(truth="bundled").means("network", key)


def moved(found: Records, key: str = "nmi") -> Readings:
    return {MOVED: found.where(truth="moved").means("network", key)}


def judge_misplaced(misplaced: Records, verdicts: Verdicts) -> None:
    one, several = (misplaced.where(method=method) for method in ("one layer", "similarity"))
    for place, (what, found, layers) in enumerate(
        [("one layer", one, 1), ("several layers", several, 3)]
    ):
        verdicts.command = f"{KARATE} similarity --layers {layers} --threshold 5 -k 2"
        verdicts.counts(
            f"Table 1, nodes misplaced with {what}",
            {network: counts[place] for network, counts in MISPLACED.items()},
            bundled(found, "count"),
            moved(found, "count"),
            errors=True,
        )

    def fewer(truth: str) -> dict[str, float]:
        a, b = (found.where(truth=truth).means("network", "count") for found in (one, several))
        return {network: a[network] - b[network] for network in a}

    verdicts.leads(
        "Several layers misplace fewer nodes than one (how many fewer)",
        fewer("bundled"),
        "g",
        {MOVED: fewer("moved")},
    )


def judge_similarity(cuts: Records, verdicts: Verdicts, whole: str) -> None:
    for cut, paper in CUTS.items():
        found = cuts.where(method="similarity", cut=cut)
        one_layer = cuts.where(method="one layer", cut=cut)
        by_modularity = cut == "modularity"
        verdicts.command = (
            f"{KARATE} similarity --layers 3 --threshold 5" if by_modularity else whole
        )
        verdicts.scores(
            f"Table 2, NMI at the {CUT_NAMES[cut]}",
            {network: nmi for network, (nmi, _) in paper.items()},
            bundled(found),
            {"with one layer": bundled(one_layer)} if by_modularity else moved(found),
        )
        verdicts.counts(
            "The communities there",
            {network: count for network, (_, count) in paper.items()},
            bundled(found, "communities"),
            {"with one layer": bundled(one_layer, "communities")} if by_modularity else {},
        )


def judge_baselines(records: Records, verdicts: Verdicts, whole: str) -> None:
    cuts = records.where(kind="cut")
    known = cuts.where(method="girvan-newman", cut="known")
    orders = records.where(kind="greedy_order", cut="modularity")
    greedy = cuts.where(method="fast-greedy", cut="modularity")
    readings: dict[str, Readings] = {
        "girvan-newman": {"if cut at the known number of groups": bundled(known)},
        "fast-greedy": {
            "with the arithmetic NMI": bundled(greedy, "arithmetic_nmi"),
            "in some of 40 orders": {
                network: orders.where(network=network).numbers("arithmetic_nmi")
                for network in MISPLACED
            },
        },
    }
    for method, nmis in BASELINE_NMI.items():
        verdicts.command = f"{KARATE} {method}"
        found = cuts.where(method=method, cut="modularity")
        verdicts.scores(f"Table 2, NMI of `{method}`", nmis, bundled(found), readings[method])

        def lead(truth: str, rival: str = method) -> dict[str, float]:
            best = cuts.where(cut="nmi", truth=truth)
            ours, theirs = (
                best.where(method=m).means("network", "nmi") for m in ("similarity", rival)
            )
            return {network: ours[network] - theirs[network] for network in ours}

        verdicts.command = whole
        verdicts.leads(
            f"`similarity` beats `{method}` (its lead, both at their best cut)",
            lead("bundled"),
            readings={MOVED: lead("moved")},
        )
    verdicts.command = f"{KARATE} lpa-classic --reweight allocation"
    verdicts.scores(
        "Table 2, NMI of LPALS on karate and football, here of a stand-in",
        LPALS_NMI,
        records.where(kind="lpals").means("network", "nmi"),
    )


def judge_coauthors(
    found: Records, verdicts: Verdicts, table: str, count: int, sizes: dict[int, int], least: float
) -> None:
    statement = f"{table}: {count} communities of the listed sizes, modularity {least}"
    if not found:
        verdicts.unjudged(statement, "the network is not bundled")
        return
    ours = found.numbers("size")
    verdicts.claim(
        statement,
        f"{len(ours)} communities, modularity {found.mean('modularity'):.2f}",
        {
            "the count": len(ours) == count,
            "the sizes": all(ours.count(size) == n for size, n in sizes.items()),
            "modularity": found.mean("modularity") >= least - MARGIN,
        },
    )


def section(records: Records, verdicts: Verdicts) -> str:
    whole = verdicts.command
    judge_misplaced(records.where(kind="misplaced"), verdicts)
    judge_similarity(records.where(kind="cut"), verdicts, whole)
    judge_baselines(records, verdicts, whole)
    verdicts.command = "kith detect FOLDER/sn-coauthors.gml -a similarity"
    found = records.where(kind="coauthors", network="sn-coauthors")
    judge_coauthors(found, verdicts, "Table 3, McCarty's co-authors", 110, SN_SIZES, 0.92)
    verdicts.command = "kith detect data/netscience.gml -a similarity -k 1"
    found = records.where(kind="coauthors", network="netscience")
    judge_coauthors(found, verdicts, "Table 4, netscience", 396, NETSCIENCE_SIZES, 0.81)
    return blocks(
        paragraph(
            """Zhang, Wu, Yang and Liu (2018),
            [doi:10.11896/j.issn.1002-137X.2018.01.038](https://doi.org/10.11896/j.issn.1002-137X.2018.01.038).
            Three figures in a row are for karate, dolphins and football, and NMI is normalised by
            the geometric mean. The paper's score can be read in several ways, and we chose the
            reading that comes closest to its table 1. So that table is no independent test. The
            communities of table 4 are just the network's components."""
        ),
        paragraph(
            f"""The dolphin SN89 has one link into each of the two groups, and published lists
            differ on where it belongs. The bundled file has it in the larger group, and "{MOVED}"
            puts it in the smaller. The paper does not say where it cut the dendrograms of the
            other methods, so we cut them at the highest modularity. fast-greedy breaks ties by the
            order of the nodes, which the paper does not give either. Its range over 40 orders is
            for the NMI with the arithmetic mean, which is also the one that the command prints."""
        ),
        paragraph(
            """We have only the abstract of LPALS. Its stand-in is `lpa-classic` after
            [`--reweight allocation`](methods.md#new-weights), over 100 seeds. That was the best of
            five guesses, so it too is no independent test."""
        ),
        verdicts.table(),
    )
