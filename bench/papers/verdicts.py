"""Judges our figures against a paper's, and keeps the tally."""

from dataclasses import dataclass, field

from layout import blocks, bullets, table

MARGIN = 0.02
"""How far a score from 0 to 1 may lie from the paper's and still count as the same."""


@dataclass
class Verdicts:
    same: int = 0
    better: int = 0
    misses: list[str] = field(default_factory=list)
    claims: list[tuple[str, list[str]]] = field(default_factory=list)

    def score(
        self, what: str, paper: float | None, ours: float, scale: float = 1, digits: int = 3
    ) -> str:
        """A table cell for a figure from 0 to `scale`, of which more is better."""
        if paper is None:
            return f"– / {ours:.{digits}f}"
        gain = ours - paper if abs(ours - paper) > MARGIN * scale else 0
        return self._cell(what, f"{paper:.{digits}f}", f"{ours:.{digits}f}", gain)

    def errors(self, what: str, paper: int, ours: int) -> str:
        """A table cell for a count of which less is better."""
        return self._cell(what, str(paper), str(ours), paper - ours)

    def count(self, what: str, paper: int, ours: float) -> str:
        """A table cell for a count that should be the same."""
        return self._cell(what, str(paper), f"{round(ours, 1):g}", -abs(paper - round(ours)))

    def claim(self, statement: str, cases: dict[str, bool]) -> None:
        """Notes one of the paper's conclusions, and whether it holds in each named case."""
        self.claims.append((statement, [case for case, holds in cases.items() if not holds]))

    def claims_held(self) -> int:
        return sum(not failures for _, failures in self.claims)

    def summary(self) -> str:
        rows = [
            [statement, f"**fails** on {', '.join(failures)}" if failures else "holds"]
            for statement, failures in self.claims
        ]
        return blocks(
            "### Conclusions and misses",
            table(["The paper concludes", "Here"], rows),
            "Figures missed:" if self.misses else "",
            bullets(self.misses),
        )

    def _cell(self, what: str, paper: str, ours: str, gain: float) -> str:
        if gain < 0:
            self.misses.append(what)
            return f"{paper} / **{ours} miss**"
        if gain > 0:
            self.better += 1
            return f"{paper} / {ours} better"
        self.same += 1
        return f"{paper} / {ours}"
