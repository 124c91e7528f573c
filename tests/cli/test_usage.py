"""Help, and wrong usage."""

from command import TRIANGLES, CommandTest


class Usage(CommandTest):
    def test_help_and_version(self) -> None:
        self.assertRegex(self.kith("--version").stdout, r"^kith \d+\.\d+\.\d+\n$")
        for name in ("detect", "score", "compare", "info", "draw", "generate lfr"):
            self.assertRegex(self.kith(f"{name} --help").stdout, f"(?s){name}.*--threads")
        self.refused("", 2, "Subcommands:")

    def test_every_flag_that_does_not_apply_gets_a_whole_sentence(self) -> None:
        methods = self.facts("methods")
        samples = {"flag": "", "count": " 2", "number": " 0.5", "file": " halves"}
        flags = {
            o["flag"]: samples.get(o["type"], " " + o["values"].split(",")[0])
            for m in methods
            for o in m["option_details"]
        }
        del flags["--bipartite"], flags["--fix"]  # one is the reader's too, and one needs --start
        for method in methods:
            for flag in flags.keys() - set(method["options"]):
                said = self.kith(f"detect graph -a {method['name']} {flag}{flags[flag]}", 2).stderr
                others = ", ".join(m["name"] for m in methods if flag in m["options"])
                self.assertRegex(
                    said,
                    rf"{flag} does not apply to {method['name']}, which takes -[-\w ]+; "
                    rf"-a chooses the method, and {flag} applies to {others}\n",
                )

    def test_help_names_the_methods_where_a_flag_has_several_meanings(self) -> None:
        said = self.kith("detect --help").stdout
        self.assertRegex(said, r"--alpha X +cdabslp, ocdabslp: .*\. tag-cut: .*\. lfm: ")
        self.assertRegex(said, r"--resolution X +More gives")

    def test_wrong_usage_exits_with_2_and_writes_nothing(self) -> None:
        for line, cause in {
            "frob": "frob",
            "detect": "GRAPH is required",
            "detect graph --frob": "--frob",
            "detect graph -a louvain": "choose from auto, leiden, lpa,",
            "detect graph -a Louvain": "leiden is its successor",
            "graph": "try 'kith detect GRAPH'",
            "detect graph --resolutoin 2": "'--resolutoin' was not expected",
            "detect graph -o out.xlsx": "cannot write .xlsx",
            "info graph -o out.json": "--json prints",
            "score graph halves --communities-format groups --communities-column 2": "'table'",
            "detect graph -a lpa -k 2": "-k does not apply to lpa",
            "detect graph -a lpa --signed": "--signed does not apply to lpa",
            "detect graph --signed --use-direction": "cannot be combined with --signed",
            "detect graph -k 2 --max-size 2": "cannot hold 6 nodes",
            "detect graph -a lpa --alpha 1": "--alpha does not apply to lpa",
            "detect graph -a tag-cut": "needs --tags",
            "detect graph -a fast-greedy -k 0 -o out": "k is 0",
            "detect graph -a fgsb -k 7 -o out": "k is 7",
            "detect graph --resolution nan": "resolution is nan",
            "detect graph --seed -1": "not a whole number",
            "detect graph --format xls": "must be one of",
            "detect graph --directed --undirected": "excludes",
            "detect graph --encoding klingon": "'klingon' is not known",
            "detect graph --truth ": "the argument after '--truth' is empty",
            "detect graph --summary -": "needs -o",
            "detect graph -o ./graph": "would overwrite",
            "detect graph -o out --summary ./out": "would overwrite",
            "info graph --json -o -": "standard output",
            "compare graph --runs 0": "--runs",
            "compare graph -a lpa,louvain": "no method 'louvain'",
            "draw graph halves -o out.jpg": "must end in",
            "generate lfr": "--output is required",
        }.items():
            with self.subTest(line):
                self.refused(line, 2, cause)
        self.refused("score - -", 2, "only one file", input=TRIANGLES)
        self.assertEqual(self.files(), set())
        self.assertEqual(self.read("graph"), TRIANGLES)
