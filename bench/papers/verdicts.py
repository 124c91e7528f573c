"""One paper's table: each claim, our result, and the verdict."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from layout import table

MARGIN = 0.02
"""How far a score from 0 to 1 may fall below the paper's and still hold."""


def listed(values: Iterable[float], form: str = ".2f") -> str:
    return ", ".join(format(value, form) for value in values)


@dataclass
class Verdicts:
    rows: list[list[str]] = field(default_factory=list)

    def claim(self, statement: str, ours: str, cases: Mapping[str, bool]) -> None:
        failures = [case for case, holds in cases.items() if not holds]
        where = f" on {', '.join(failures)}" if len(failures) < len(cases) else ""
        self.rows.append([statement, ours, f"**fails**{where}" if failures else "holds"])

    def scores(
        self, what: str, paper: Mapping[str, float], ours: Mapping[str, float], scale: float = 1
    ) -> None:
        """For figures from 0 to `scale`, of which more is better."""
        form = ".2f" if scale == 1 else ".0f"
        self.claim(
            f"{what}: {listed(paper.values(), form)}",
            listed((ours[case] for case in paper), form),
            {case: ours[case] >= figure - MARGIN * scale for case, figure in paper.items()},
        )

    def counts(
        self, what: str, paper: Mapping[str, int], ours: Mapping[str, float], errors: bool = False
    ) -> None:
        """For counts that should be the same, or no higher if they count errors."""
        own = {case: round(ours[case]) for case in paper}
        self.claim(
            f"{what}: {listed(paper.values(), 'd')}",
            listed(own.values(), "d"),
            {case: own[case] == n or (errors and own[case] < n) for case, n in paper.items()},
        )

    def unjudged(self, statement: str, ours: str, verdict: str = "not rerun") -> None:
        self.rows.append([statement, ours, verdict])

    def table(self) -> str:
        return table(["The paper", "Here", "Verdict"], self.rows)
