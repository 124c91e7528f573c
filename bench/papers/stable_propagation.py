"""The section on Zhang, Liu and Wang (2016), with the figures of its tables 2 to 7."""

from statistics import fmean

from layout import blocks, paragraph, table
from records import Records
from verdicts import Verdicts

TITLE = "Stable label propagation"

NETWORKS = ["karate", "dolphins", "football"]
METHODS = ["lpa-classic", "lpa-entropy", "stable-lpa"]

# Tables 2 to 4: for each network and method, the ten pairs of five runs.
PAIR_F_SAME = {
    "karate": [
        [83.823, 86.764, 97.058, 92.647, 91.176, 86.764, 91.176, 89.705, 94.117, 89.705],
        [94.234, 95.308, 96.132, 100.00, 91.041, 93.443, 94.234, 95.308, 95.308, 96.132],
        [92.298, 95.308, 93.443, 100.00, 91.041, 94.346, 92.298, 96.132, 95.308, 93.443],
    ],
    "dolphins": [
        [89.405, 93.536, 86.543, 91.034, 86.543, 90.405, 84.305, 88.506, 85.983, 83.504],
        [92.540, 91.034, 89.405, 93.536, 86.543, 85.983, 88.506, 89.405, 91.034, 90.405],
        [93.536, 90.405, 88.506, 94.619, 89.405, 86.543, 85.983, 90.405, 92.540, 91.034],
    ],
    "football": [
        [91.304, 92.173, 90.000, 92.647, 89.565, 84.782, 91.176, 83.919, 94.117, 89.705],
        [91.424, 94.442, 93.142, 95.336, 86.425, 91.424, 89.453, 88.423, 86.425, 90.443],
        [92.243, 95.635, 92.654, 95.423, 90.312, 94.324, 90.359, 87.423, 89.553, 94.649],
    ],
}
PAIR_JACCARD = {
    "karate": [
        [0.554, 0.627, 0.708, 0.881, 0.609, 0.695, 0.818, 0.710, 0.790, 0.727],
        [0.893, 0.902, 0.881, 0.923, 0.912, 0.932, 1.000, 0.893, 0.902, 0.923],
        [0.881, 0.902, 0.912, 0.923, 0.893, 0.923, 1.000, 0.881, 0.902, 0.923],
    ],
    "dolphins": [
        [0.650, 0.720, 0.790, 0.690, 0.668, 0.803, 0.753, 0.679, 0.778, 0.765],
        [0.704, 0.740, 0.783, 0.832, 0.790, 0.734, 0.778, 0.803, 0.813, 0.753],
        [0.720, 0.734, 0.778, 0.778, 0.813, 0.720, 0.884, 0.832, 0.720, 0.740],
    ],
    "football": [
        [0.729, 0.697, 0.622, 0.657, 0.590, 0.521, 0.758, 0.678, 0.587, 0.847],
        [0.831, 0.803, 0.754, 0.840, 0.772, 0.793, 0.831, 0.803, 0.813, 0.829],
        [0.854, 0.840, 0.831, 0.829, 0.803, 0.829, 0.793, 0.789, 0.840, 0.854],
    ],
}
JACCARD = {
    "karate": [0.609, 0.903, 0.893],
    "dolphins": [0.634, 0.784, 0.798],
    "football": [0.650, 0.818, 0.831],
}
MODULARITY = {
    "karate": [0.367, 0.375, 0.384],
    "dolphins": [0.425, 0.445, 0.449],
    "football": [0.460, 0.478, 0.482],
}
TRIANGLES_AND_TIES = {"karate": (4, 6), "dolphins": (11, 21), "football": (31, 11)}


def by_method(
    runs: Records, verdicts: Verdicts, source: str, key: str, paper: dict[str, list[float]]
) -> str:
    scale, digits = (100, 1) if key == "f_same" else (1, 3)
    rows = []
    for network in NETWORKS:
        cells = [
            verdicts.score(
                f"{source}: `{method}` on {network}",
                figure,
                runs.where(network=network, method=method).mean(key),
                scale,
                digits,
            )
            for method, figure in zip(METHODS, paper[network], strict=True)
        ]
        rows.append([network, *cells])
    return table([source, *(f"`{method}`" for method in METHODS)], rows)


def pair_means(pairs: dict[str, list[list[float]]]) -> dict[str, list[float]]:
    return {network: [fmean(values) for values in lists] for network, lists in pairs.items()}


def unreachable_f_same(runs: Records) -> str:
    reachable = []
    for network, lists in PAIR_F_SAME.items():
        step = 50 / runs.where(network=network).mean("nodes")
        reachable += [abs(x - step * round(x / step)) < 0.01 for values in lists for x in values]
    return paragraph(
        f"""On n nodes, f_same is always a multiple of 50/n. Of the {len(reachable)} values in these
        tables, {reachable.count(False)} are not, so no run on these networks can give them."""
    )


def counts(records: Records, verdicts: Verdicts) -> str:
    rows = []
    for network, (triangles, ties) in TRIANGLES_AND_TIES.items():
        ours = records.where(kind="stable_counts", network=network)
        rows.append(
            [
                network,
                verdicts.count(
                    f"Table 6: triangles on {network}", triangles, ours.mean("triangles")
                ),
                verdicts.count(f"Table 6: ties on {network}", ties, ours.mean("ties")),
            ]
        )
    return table(["Table 6", "starting triangles", "ties a run"], rows)


def judge_claims(runs: Records, verdicts: Verdicts) -> None:
    def above(key: str, first: str, second: str) -> dict[str, bool]:
        return {
            network: runs.where(network=network, method=first).mean(key)
            > runs.where(network=network, method=second).mean(key)
            for network in NETWORKS
        }

    for method in METHODS[1:]:
        verdicts.claim(
            f"`{method}` varies less than `lpa-classic`", above("jaccard", method, "lpa-classic")
        )
    for method in METHODS[:2]:
        verdicts.claim(
            f"`stable-lpa` has a higher modularity than `{method}`",
            above("modularity", "stable-lpa", method),
        )


def section(records: Records, verdicts: Verdicts) -> str:
    few = records.where(kind="stability", runs=5)
    many = records.where(kind="stability", runs=100)
    judge_claims(many, verdicts)
    return blocks(
        paragraph(
            """Zhang, Liu and Wang (2016),
            [doi:10.11918/j.issn.0367-6234.2016.11.008](https://doi.org/10.11918/j.issn.0367-6234.2016.11.008).
            Its RAK is `lpa-classic`, its LPA-E `lpa-entropy`, and its own method `stable-lpa`. It
            gives football 616 edges, where the bundled network has 613."""
        ),
        "### Five runs",
        paragraph(
            """Tables 2 to 4 compare five runs pair by pair. Each cell here is the mean of those ten
            pairs. So few runs leave much to chance: the hundred below are the better test."""
        ),
        by_method(few, verdicts, "Tables 2–4, Jaccard", "jaccard", pair_means(PAIR_JACCARD)),
        by_method(few, verdicts, "Tables 2–4, f_same", "f_same", pair_means(PAIR_F_SAME)),
        unreachable_f_same(few),
        "### A hundred runs",
        by_method(many, verdicts, "Table 5, Jaccard", "jaccard", JACCARD),
        counts(records, verdicts),
        paragraph(
            """The triangles found depend on the order of the nodes, which the paper does not give.
            We count a tie only when the tie rule has to choose, so not when a node keeps its own
            label."""
        ),
        by_method(many, verdicts, "Table 7, modularity", "modularity", MODULARITY),
        verdicts.summary(),
    )
