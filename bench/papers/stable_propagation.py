"""The section on Zhang, Liu and Wang (2016), with the figures of its tables 2 to 7."""

from statistics import fmean

from layout import blocks, paragraph
from records import Records
from verdicts import Verdicts

TITLE = "Stable label propagation"

NETWORKS = ["karate", "dolphins", "football"]
ORDERS = "in some of 40 orders"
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
TRIANGLES = {"karate": 4, "dolphins": 11, "football": 31}
TIES = {"karate": 6, "dolphins": 21, "football": 11}


def pair_means(pairs: dict[str, list[list[float]]]) -> dict[str, list[float]]:
    return {network: [fmean(values) for values in lists] for network, lists in pairs.items()}


def unreachable_f_same(runs: Records) -> int:
    steps = {network: 50 / nodes for network, nodes in runs.means("network", "nodes").items()}
    return sum(
        abs(x - steps[network] * round(x / steps[network])) >= 0.01
        for network, lists in PAIR_F_SAME.items()
        for values in lists
        for x in values
    )


def judge(records: Records, verdicts: Verdicts) -> None:
    whole = verdicts.command

    def ours(runs: int, method: str, key: str) -> dict[str, float]:
        found = records.where(kind="stability", runs=runs, method=method, order=0)
        return found.means("network", key)

    for source, runs, key, paper in [
        ("Tables 2–4, Jaccard of 5 runs", 5, "jaccard", pair_means(PAIR_JACCARD)),
        ("Tables 2–4, f_same of 5 runs", 5, "f_same", pair_means(PAIR_F_SAME)),
        ("Table 5, Jaccard of 100 runs", 100, "jaccard", JACCARD),
        ("Table 7, modularity", 100, "modularity", MODULARITY),
    ]:
        for place, method in enumerate(METHODS):
            found = records.where(kind="stability", runs=runs, method=method)
            # kith compare would run stable-lpa with its guard.
            plain = key == "jaccard" and method != "stable-lpa"
            verdicts.command = (
                f"kith compare data/karate.gml -a {method} --runs {runs}" if plain else whole
            )
            verdicts.scores(
                f"{source}, `{method}`",
                {network: paper[network][place] for network in NETWORKS},
                ours(runs, method, key),
                {ORDERS: found.spreads("network", "order", key)} if method == "stable-lpa" else {},
                100 if key == "f_same" else 1,
            )
    counted = records.where(kind="stable_counts")
    for what, key, counts in ("triangles", "triangles", TRIANGLES), ("ties a run", "ties", TIES):
        verdicts.counts(
            f"Table 6, {what}",
            counts,
            counted.where(order=0).means("network", key),
            {ORDERS: counted.spreads("network", "order", key)},
        )
    for statement, key, method, rivals in [
        ("varies less than `lpa-classic`", "jaccard", "lpa-entropy", METHODS[:1]),
        ("varies less than `lpa-classic`", "jaccard", "stable-lpa", METHODS[:1]),
        ("has the highest modularity", "modularity", "stable-lpa", METHODS[:2]),
    ]:
        found = records.where(kind="stability", runs=100, method=method)
        leads = {
            network: [own - max(ours(100, rival, key)[network] for rival in rivals) for own in owns]
            for network, owns in found.spreads("network", "order", key).items()
        }
        verdicts.leads(
            f"`{method}` {statement} (its lead)",
            {network: by_order[0] for network, by_order in leads.items()},
            readings={ORDERS: leads} if method == "stable-lpa" else {},
        )


def section(records: Records, verdicts: Verdicts) -> str:
    judge(records, verdicts)
    return blocks(
        paragraph(
            """Zhang, Liu and Wang (2016),
            [doi:10.11918/j.issn.0367-6234.2016.11.008](https://doi.org/10.11918/j.issn.0367-6234.2016.11.008).
            Three figures in a row are for karate, dolphins and football. Our football has 613
            edges, where the paper prints 616. The flood guard is off."""
        ),
        paragraph(
            f"""The paper measures stability by how alike repeated runs are, with the Jaccard index
            and with f_same. On n nodes, f_same must be a multiple of 50/n, but
            {unreachable_f_same(records.where(kind="stability"))} of the paper's 90 values are not.
            The triangles that the method starts from depend on the order of the nodes, which the
            paper does not give. So the rows on `stable-lpa` also give the range over 40 orders:
            that of the file, its reverse, and random ones. We do not count it as a tie when a
            node keeps its label."""
        ),
        verdicts.table(),
    )
