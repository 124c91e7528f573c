"""What the command makes of the workflow's outcomes, notes and errors."""

import json

from command import TAGS, CommandTest


class Outcomes(CommandTest):
    def test_json_keeps_the_levels(self) -> None:
        line = "detect KARATE --split-above 5 --levels --by-size -o"
        self.kith(f"{line} found.tsv")
        self.kith(f"{line} found.json")
        header, *rows = (line.split("\t") for line in self.read("found.tsv").splitlines())
        levels = json.loads(self.read("found.json"))["levels"]
        self.assertEqual(len(levels), len(header) - 2)
        self.assertGreater(len(levels), 1)
        for number, level in enumerate(levels, start=1):
            numbers = {node: str(group["id"]) for group in level for node in group["members"]}
            self.assertEqual(numbers, {row[0]: row[1 + number] for row in rows})
            facts = self.facts(f"score KARATE found.json --communities-column level_{number}")
            self.assertEqual(facts["communities"], len(level))
        self.refused("score KARATE found.json --communities-column level_9", 1, "no 'level_9'")
        for name in "found.tsv", "found.json":
            self.kith(f"report KARATE {name} -o {name}.html")
        self.assertEqual(self.read("found.json.html"), self.read("found.tsv.html"))

    def test_a_graph_file_has_the_levels(self) -> None:
        self.kith("detect graph --levels -o found.graphml")
        facts = self.summary("found.graphml --truth-attribute level_1")
        self.assert_holds(facts, nmi=1.0)

    def test_score_says_that_tags_make_the_graph_directed(self) -> None:
        self.write("tags", TAGS)
        self.assertIn(
            "the graph is directed", self.facts("score graph halves --tags tags")["notes"][0]
        )
        self.assertEqual(self.facts("score graph halves --tags tags --undirected")["notes"], [])

    def test_an_error_names_nodes_and_flags_as_the_user_does(self) -> None:
        self.write("signed", "ann bob 1\nbob cy -1\n")
        self.write("all", "ann 0\nbob 0\ncy 0\n")
        self.refused("score signed all --signed --objective map-equation", 1, "edge 'bob' - 'cy'")
        self.refused("detect graph --min-size 4 --max-size 3", 2, "--min-size")
