"""The section on Chai, Yu, Jia and Wang (2013), with the figures of its tables 1 to 5."""

from layout import blocks, paragraph
from records import Records
from verdicts import MARGIN, Verdicts, listed, span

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
TWO_SIDES = {"E1": 0.1849, "E2": 0.1975, "E3": 0.9052}
OVER_GSB = [11.8, 4.8, 4.8, 13.5, 14.9, 8.6, 13.6]  # table 3: GSB's time over FGSB_r's
WIKI_VOTE = [48, 165, 553]
SEVERAL = 2


def speed_up(fits: Records) -> float:
    return fits.where(threshold=0).mean("seconds") / fits.where(threshold=PRUNED).mean("seconds")


def judge_figures(records: Records, verdicts: Verdicts) -> None:
    whole = verdicts.command
    for place, (name, (method, threshold)) in enumerate(VARIANTS.items()):
        fits = records.where(kind="block", method=method, threshold=threshold)
        blogs = fits.where(network="polblogs")
        verdicts.command = (
            f"kith detect data/karate.gml --truth-attribute value -a {method} -k 2"
            + (f" --threshold {threshold}" if threshold else "")
        )
        verdicts.scores(
            f"Tables 1–2, NMI of {name}",
            {network: nmis[place] for network, nmis in NMI.items()},
            fits.where(truth="bundled").means("network", "nmi"),
            {
                "with SN89 moved": fits.where(truth="moved").means("network", "nmi"),
                "with unlinked blogs in the first group": blogs.means("network", "nmi_in_first"),
                "in the second": blogs.means("network", "nmi_in_second"),
            },
        )
    verdicts.command = whole
    sides = records.where(kind="block_sides", threshold=0)
    clear, noisy, diagonal = (
        found.means("network", "nmi")
        for found in (
            sides.where(method="fgsb", mixing=0.1),
            sides.where(method="fgsb", mixing=0.25),
            sides.where(method="link-communities"),
        )
    )
    verdicts.claim(
        f"Table 2: on E1 to E3, FGSB finds the two sides, with NMI {listed(TWO_SIDES.values())}, "
        "and FLCM does not",
        f"on stand-ins with 10% of the edges within a side: {listed(clear.values())}; "
        f"with 25%: {listed(noisy.values())}; FLCM: {listed(diagonal.values())}",
        {name: clear[name] > MARGIN > diagonal[name] for name in TWO_SIDES},
    )
    for (number, nodes), variants in LFR.items():
        for name, nmis in variants.items():
            fits = records.where(kind="block_lfr", nodes=nodes, threshold=VARIANTS[name][1])
            verdicts.scores(
                f"Table {number}, {name} on LFR with {nodes} nodes, from mu 0.1",
                {f"mu {step / 10}": nmi for step, nmi in enumerate(nmis, 1)},
                {f"mu {mu}": nmi for mu, nmi in fits.curve("mu", "nmi").items()},
            )


def judge_against_gsb(races: Records, verdicts: Verdicts) -> None:
    plain, pruned = races.where(method="gsb"), races.where(method="fgsb", threshold=PRUNED)
    theirs, ours = (runs.means("mu", "seconds") for runs in (plain, pruned))
    paper = {f"mu {mu}": ratio for mu, ratio in zip(theirs, OVER_GSB, strict=True)}
    verdicts.test(
        f"Table 3, how many times as fast FGSB_r is as GSB, from mu 0.1: {listed(OVER_GSB, '.0f')}",
        {f"mu {mu}": theirs[mu] / ours[mu] for mu in theirs},
        lambda case, ratio: ratio >= paper[case],
        ".0f",
    )
    verdicts.claim(
        "From one start, FGSB_r is as accurate as GSB",
        f"a mean NMI of {pruned.mean('nmi'):.2f} against {plain.mean('nmi'):.2f}",
        {"": pruned.mean("nmi") >= plain.mean("nmi") - MARGIN},
    )


def judge_pruning(records: Records, verdicts: Verdicts) -> None:
    fits = records.where(kind="block", method="fgsb", truth="bundled")
    sets = {name: fits.where(network=name) for name in NMI}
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
    gains = [speed_up(fits) for fits in sets.values()]
    races = records.where(kind="block_race", method="fgsb")
    at_their_stop = [speed_up(races.where(mu=mu)) for mu in races.distinct("mu")]
    verdicts.claim(
        "Pruning alone makes FGSB several times as fast",
        f"{span(gains, '.1f')} times; with the paper's stop: {span(at_their_stop, '.1f')}",
        {"": max(gains) >= SEVERAL},
        {"with the paper's stop": {"": max(at_their_stop) >= SEVERAL}},
    )


def section(records: Records, verdicts: Verdicts) -> str:
    judge_figures(records, verdicts)
    judge_against_gsb(records.where(kind="block_race"), verdicts)
    judge_pruning(records, verdicts)
    seconds = records.where(kind="block_time").numbers("seconds")
    verdicts.command = (
        f"kith detect FOLDER/wiki-Vote.txt --directed -a fgsb -k 2 --threshold {PRUNED}"
    )
    verdicts.unjudged(
        f"Table 5, seconds on wiki-Vote at K = 2, 3, 4: {listed(WIKI_VOTE, 'd')}",
        f"{listed(seconds)} on one thread" if seconds else "the network is not bundled",
        "other hardware" if seconds else "not rerun",
    )
    verdicts.command = "./dev bench large"
    verdicts.unjudged(
        "Table 5: LiveJournal takes 9,073 s at K = 2",
        "a synthetic graph of its size is under [performance](performance.md#block-models)",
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
            f"""Polblogs has {blogs.text("unlinked")} blogs without links, and the paper does not
            say what it did with them. kith gives them a community of their own. A program that
            takes the first of equal shares would put them in its first group. The dolphin SN89 is
            explained above. The paper does not give the sizes of its LFR communities, so ours lie
            within 30% of their mean. We lack the generator of its networks E1 to E3, so synthetic
            graphs of two sides, with as many nodes and edges, stand in for them."""
        ),
        paragraph(
            """GSB is the model's plain fit, which FGSB speeds up. The paper stops both once a step
            gains under 1e-7 in log-likelihood, and so do the rows on GSB. Our GSB starts at random,
            with a heavy diagonal in its block matrix. kith's usual stop comes
            much sooner. Its lead over GSB comes from [its cheaper
            steps](methods.md#fgsb-link-communities), and hardly from the paper's pruning."""
        ),
        verdicts.table(),
    )
