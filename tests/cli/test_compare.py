"""kith compare."""

import csv

from command import MODULARITY, TAGS, CommandTest


class Compare(CommandTest):
    def test_json_has_every_method(self) -> None:
        self.write("tags", TAGS)
        facts = self.facts("compare graph --truth halves --tags tags --runs 2 -k 2")
        rows = {row["method"]: row for row in facts["methods"]}
        self.assertEqual((len(rows), facts["skipped"]), (len(self.facts("methods")), []))
        for name in ("leiden", "girvan-newman", "tag-cut"):
            self.assert_holds(
                rows[name], communities=2, modularity=MODULARITY, nmi=1.0, stability=1.0
            )

    def test_the_table_says_what_was_skipped(self) -> None:
        self.assertRegex(
            self.kith("compare graph -a leiden,tag-cut --runs 2").stdout,
            r"^method +communities +modularity +stability +seconds +description length\n"
            r"leiden +2 +0\.3571 +1\.0000 +\S+ +\S+\nskipped tag-cut: needs --tags\n$",
        )

    def test_csv_holds_only_the_table(self) -> None:
        done = self.kith("compare graph -a leiden,fast-greedy,tag-cut --runs 1 --csv")
        rows = list(csv.DictReader(done.stdout.splitlines()))
        self.assertEqual(
            [(row["method"], row["communities"], row["stability"]) for row in rows],
            [("leiden", "2", ""), ("fast-greedy", "2", "1.0")],
        )
        self.assertIn("skipped tag-cut", done.stderr)

    def test_the_columns_are_for_the_first_seed(self) -> None:
        row = self.facts("compare KARATE -a lpa-classic --seed 3")["methods"][0]
        self.assert_holds(
            self.summary("KARATE -a lpa-classic --seed 3"), modularity=row["modularity"]
        )
        self.assertLess(row["stability"], 1)

    def test_a_failure_stays_in_its_row(self) -> None:
        line = "compare graph -a fgsb,lpa -k 7 --runs 1"
        failed, answered = self.facts(line)["methods"]
        cause = "-k is 7, but must be from 1 to the node count, 6"
        self.assert_holds(failed, method="fgsb", communities=None, error=cause)
        self.assert_holds(answered, method="lpa", communities=2, error="")
        self.assertRegex(self.kith(line).stdout, f"fgsb[ -]+{cause}\nlpa +2 ")
        rows = csv.DictReader(self.kith(line + " --csv").stdout.splitlines())
        self.assertEqual([row["error"] for row in rows], [cause, ""])
        self.assertIn(cause, self.kith("compare graph -a fgsb -k 7", 2).stderr)

    def test_the_lightest_weight(self) -> None:
        rows = self.facts("compare - --runs 1", input="a b 1e-309\n")["methods"]
        apart = [row["method"] for row in rows if row["communities"] != 1]
        self.assertEqual(apart, ["clique-percolation"])  # an edge is no triangle
