"""The section on Chai, Yu, Jia and Wang (2013), with the figures of its tables 1 to 4."""

from layout import blocks, paragraph
from records import Records
from verdicts import MARGIN, Verdicts, listed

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
LFR: dict[tuple[int, int], dict[str, list[float]]] = {  # table and nodes: NMI at mu 0.1, 0.2, ...
    (3, 100): {
        "FGSB": [1, 1, 1, 1, 1, 0.9029, 0.6144],
        "FGSB_r": [1, 1, 1, 1, 1, 0.8937, 0.6257],
    },
    (4, 500): {
        "FGSB": [0.9576, 0.9077, 0.9072],
        "FGSB_r": [0.9576, 0.9057, 0.9072, 0.9032, 0.8583, 0.8532, 0.6829],
    },
}
LEAST_SPEED_UP = 1.2


def speed_up(fits: Records) -> float:
    return fits.where(threshold=0).mean("seconds") / fits.where(threshold=PRUNED).mean("seconds")


def judge_figures(records: Records, verdicts: Verdicts) -> None:
    for place, (name, (method, threshold)) in enumerate(VARIANTS.items()):
        fits = records.where(kind="block", method=method, threshold=threshold)
        paper = {network: nmis[place] for network, nmis in NMI.items()}
        verdicts.scores(f"Tables 1–2, NMI of {name}", paper, fits.means("network", "nmi"))
    for (number, nodes), variants in LFR.items():
        for name, nmis in variants.items():
            fits = records.where(kind="block_lfr", nodes=nodes, threshold=VARIANTS[name][1])
            verdicts.scores(
                f"Table {number}, {name} on LFR with {nodes} nodes, from mu 0.1",
                {f"mu {step / 10}": nmi for step, nmi in enumerate(nmis, 1)},
                {f"mu {mu}": nmi for mu, nmi in fits.curve("mu", "nmi").items()},
            )


def judge_pruning(records: Records, verdicts: Verdicts) -> None:
    sets = {name: records.where(kind="block", network=name, method="fgsb") for name in NMI}
    sets |= {f"LFR {n}": records.where(kind="block_lfr", nodes=n) for _, n in LFR}
    losses = {
        name: fits.where(threshold=0).mean("nmi") - fits.where(threshold=PRUNED).mean("nmi")
        for name, fits in sets.items()
    }
    verdicts.claim(
        "Pruning costs little accuracy",
        f"at most {max(losses.values()):.3f}",
        {name: loss <= MARGIN for name, loss in losses.items()},
    )
    gains = {name: speed_up(fits) for name, fits in sets.items()}
    verdicts.claim(
        "Pruning is up to 5.6 times as fast",
        listed((min(gains.values()), max(gains.values())), ".1f").replace(",", " to") + " times",
        {name: gain >= LEAST_SPEED_UP for name, gain in gains.items()},
    )


def section(records: Records) -> str:
    verdicts = Verdicts()
    judge_figures(records, verdicts)
    judge_pruning(records, verdicts)
    verdicts.unjudged("Table 2, networks E1 to E3", "kith lacks their generator")
    verdicts.unjudged(
        "Table 5: wiki-Vote takes 48, 165 and 553 s at K = 2, 3, 4; LiveJournal 9,073 s at K = 2",
        "wiki-Vote, and a synthetic graph of LiveJournal's size, are under "
        "[performance](performance.md#block-models). Slashdot and Amazon were not rerun",
        "other hardware",
    )
    blogs = records.where(kind="block", network="polblogs", method="fgsb", threshold=0)
    return blocks(
        paragraph(
            f"""Chai, Yu, Jia and Wang (2013), Journal of Software 24(11), 2699–2709. The
            paper's FGSB is kith's `fgsb`, and its FLCM is `link-communities`. A name that ends in
            `_r` means pruning at a threshold of {PRUNED}. The number of groups is given. The
            figures for tables 1 and 2 are for {", ".join(NMI)}, over ten seeds."""
        ),
        paragraph(
            f"""Polblogs has {blogs.text("unlinked")} nodes without arcs, and the paper does not say
            what it did with them. On the other nodes, FGSB scores {blogs.mean("linked_nmi"):.2f}.
            Nor does the paper give the sizes of its LFR communities, so ours lie within 30% of
            their mean."""
        ),
        verdicts.table(),
    )
