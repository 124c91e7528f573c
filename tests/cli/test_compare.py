"""kith compare."""

import csv
from xml.etree import ElementTree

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


class CompareOnLfr(CommandTest):
    LINE = "compare --lfr mu=0.1:0.3:0.1,nodes=300,max-size=60 -a lpa,cdabslp --runs 3"

    def test_the_table_and_the_plot(self) -> None:
        done = self.kith(self.LINE + " -o t.csv -o t.svg --measure nmi,seconds")
        self.assertRegex(done.stdout, r"^ *mu +method +runs +nmi +nmi sd +seconds +seconds sd\n")
        rows = list(csv.DictReader(self.read("t.csv").splitlines()))
        self.assertEqual(
            [(row["mu"], row["method"], row["runs"]) for row in rows],
            [(mu, method, "3") for mu in ("0.1", "0.2", "0.3") for method in ("lpa", "cdabslp")],
        )
        plot = ElementTree.fromstring(self.read("t.svg"))
        words = {text.text for text in plot.iterfind(".//{*}text")}
        self.assertLessEqual({"mu", "NMI", "seconds", "lpa", "cdabslp", "0.2"}, words)

    def test_a_row_is_what_detect_finds_on_that_graph(self) -> None:
        self.kith("generate lfr --mu 0.6 --nodes 300 --seed 2 -o lfr")
        facts = self.summary("lfr.edges -a cdabslp --truth lfr.truth")
        (row,) = self.facts("compare --lfr mu=0.6,nodes=300,seed=2 -a cdabslp --runs 1")["trials"]
        self.assert_holds(row, mu=0.6, nmi=facts["nmi"], modularity=facts["modularity"], nmi_sd=0.0)
        self.assert_holds(row, jaccard_between_runs=None)

    def test_wrong_usage(self) -> None:
        for line, cause in {
            "": "GRAPH is required",
            " graph --lfr mu=0.1": "GRAPH does not apply",
            " --lfr mu=0.1 --truth halves": "--truth does not apply",
            " graph -o t.svg": "--lfr",
            " --lfr mu": "is not NAME=VALUE",
            " --lfr mu=0.1:0.5": "neither a number nor FIRST:LAST:STEP",
            " --lfr mu=0.5:0.1:0.1": "must lead from its first value",
            " --lfr mu=0.1:0.5:0": "must lead from its first value",
            " --lfr mu=0.1,mu=0.2": "mu is given twice",
            " --lfr mu=0.1:0.2:0.1,nodes=300:400:100": "only one parameter",
            " --lfr noise=1": "no parameter 'noise'",
            " --lfr mu=2 -o t.svg": "mu is 2",
            " --lfr mu=0.1 -o t.png": "one .svg, one .csv",
            " --lfr mu=0.1 --measure speed": "no measure 'speed'",
            " --lfr mu=0.1 -a tag-cut": "needs tags",
        }.items():
            self.refused("compare" + line, 2, cause)
        self.assertEqual(self.files(), set())
