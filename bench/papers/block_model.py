"""The section on Chai, Yu, Jia and Wang (2013), with the figures of its tables 1 to 4."""

from layout import blocks, paragraph, table
from records import Records
from verdicts import MARGIN, Verdicts

TITLE = "Fast general block model"

PRUNED = 0.001
VARIANTS = {
    "FLCM": ("link-communities", 0),
    "FLCM_r": ("link-communities", PRUNED),
    "FGSB": ("fgsb", 0),
    "FGSB_r": ("fgsb", PRUNED),
}
NMI: dict[str, list[float]] = {  # tables 1 and 2, in the order of VARIANTS
    "karate": [1, 1, 1, 1],
    "dolphins": [1, 1, 1, 1],
    "football": [0.9053, 0.9047, 0.8850, 0.8735],
    "polblogs": [0.5099, 0.5077, 0.5095, 0.4919],
    "adjnoun": [0.0027, 0.0027, 0.5258, 0.5084],
}
Pair = tuple[float | None, float | None]
LFR: dict[int, dict[float, tuple[Pair, Pair]]] = {  # NMI and seconds, each of FGSB and FGSB_r
    100: {
        0.1: ((1, 1), (19.2, 3.8)),
        0.2: ((1, 1), (24, 10.8)),
        0.3: ((1, 1), (25.7, 30.1)),
        0.4: ((1, 1), (29.4, 37.8)),
        0.5: ((1, 1), (152.5, 59.7)),
        0.6: ((0.9029, 0.8937), (350.5, 111.3)),
        0.7: ((0.6144, 0.6257), (1150.8, 211.6)),
    },
    500: {
        0.1: ((0.9576, 0.9576), (4450.4, 801.4)),
        0.2: ((0.9077, 0.9057), (8588.6, 2172.7)),
        0.3: ((0.9072, 0.9072), (36025.3, 6914.3)),
        0.4: ((None, 0.9032), (None, 21112.2)),
        0.5: ((None, 0.8583), (None, 26784.1)),
        0.6: ((None, 0.8532), (None, 17379.5)),
        0.7: ((None, 0.6829), (None, 11986)),
    },
}
LEAST_SPEED_UP = 1.2


def speed_up(fits: Records) -> float:
    return fits.where(threshold=0).mean("seconds") / fits.where(threshold=PRUNED).mean("seconds")


def real_networks(fits: Records, verdicts: Verdicts) -> str:
    rows = []
    for network, paper in NMI.items():
        ours = fits.where(network=network)
        row = [network, ours.text("k")]
        for (name, (method, threshold)), nmi in zip(VARIANTS.items(), paper, strict=True):
            found = ours.where(method=method, threshold=threshold).mean("nmi")
            row.append(verdicts.score(f"Tables 1–2: {name} on {network}", nmi, found))
        rows.append(row)
    blogs = fits.where(network="polblogs", method="fgsb", threshold=0)
    return blocks(
        table(["Tables 1–2, NMI", "K", *VARIANTS], rows),
        paragraph(
            f"""Polblogs has {blogs.text("unlinked")} nodes without arcs. kith puts them in one
            extra
            community, and the paper does not say what it did with them. On the other nodes, FGSB
            scores {blogs.mean("linked_nmi"):.3f}."""
        ),
    )


def lfr_table(source: str, nodes: int, records: Records, verdicts: Verdicts) -> str:
    rows = []
    for mu, (nmis, (plain, pruned)) in LFR[nodes].items():
        fits = records.where(kind="block_lfr", nodes=nodes, mu=mu)
        row = [f"mu {mu}", fits.text("k")]
        for name, nmi in zip(["FGSB", "FGSB_r"], nmis, strict=True):
            ours = fits.where(threshold=VARIANTS[name][1]).mean("nmi")
            row.append(verdicts.score(f"{source}: {name} at mu {mu}", nmi, ours))
        theirs = f"{plain / pruned:.1f}" if plain and pruned else "–"
        rows.append([*row, f"{theirs} / {speed_up(fits):.1f}"])
    graphs = len(records.where(kind="block_lfr", nodes=nodes, mu=0.1, threshold=0))
    title = f"{source}: {nodes} nodes, mean of {graphs} graphs"
    return table([title, "K", "FGSB, NMI", "FGSB_r, NMI", "speed-up from pruning"], rows)


def judge_claims(records: Records, verdicts: Verdicts) -> None:
    words = records.where(kind="block", network="adjnoun", threshold=0)
    gain = words.where(method="fgsb").mean("nmi") - words.where(method="link-communities").mean(
        "nmi"
    )
    verdicts.claim(
        "FGSB finds bipartite structure that link communities miss", {"adjnoun": gain > MARGIN}
    )
    sets = {name: records.where(kind="block", network=name, method="fgsb") for name in NMI}
    sets |= {f"LFR with {n} nodes": records.where(kind="block_lfr", nodes=n) for n in LFR}
    verdicts.claim(
        "Pruning costs little accuracy",
        {
            name: fits.where(threshold=0).mean("nmi") - fits.where(threshold=PRUNED).mean("nmi")
            <= MARGIN
            for name, fits in sets.items()
        },
    )
    verdicts.claim(
        f"Pruning saves time (here: a speed-up of {LEAST_SPEED_UP} or more)",
        {name: speed_up(fits) >= LEAST_SPEED_UP for name, fits in sets.items()},
    )


def section(records: Records, verdicts: Verdicts) -> str:
    judge_claims(records, verdicts)
    fits = records.where(kind="block")
    runs = len(fits.where(network="karate", method="fgsb", threshold=0))
    return blocks(
        paragraph(
            f"""Chai, Yu, Jia and Wang (2013), Journal of Software 24(11), 2699–2709,
            <http://www.jos.org.cn/1000-9825/4474.htm>. Its FLCM is `link-communities` and its FGSB
            `fgsb`; the suffix _r means pruning at a threshold
      of {PRUNED}. Its LCM and GSB are slower
            ways to the same fit as threshold 0, and are not run apart. K is given. The starts and
            the stopping rule are kith's defaults, so each fit is the best of several starts. Not
            run: the networks E1 to E3 of table 2, which are not bundled and come from a generator
            that kith lacks, and the timings on SNAP networks of table 5."""
        ),
        "### Bundled networks",
        paragraph(f"Each of our figures is the mean of {runs} seeds."),
        real_networks(fits, verdicts),
        "### Synthetic LFR networks",
        paragraph(
            """The mean degree is 38 and the largest 50. The paper gives K but no community sizes,
            so
            ours lie within 30% of their mean: these graphs are like the paper's, but not the same.
            The speed-up is FGSB's time over FGSB_r's. Ours is a ratio of CPU times taken back to
            back on one thread, and is not counted among the figures. A dash marks a run that the
            paper gave up after 12 hours."""
        ),
        lfr_table("Table 3", 100, records, verdicts),
        lfr_table("Table 4", 500, records, verdicts),
        verdicts.summary(),
    )
