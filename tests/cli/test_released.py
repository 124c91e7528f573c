"""Files that earlier releases wrote still open whole. See tests/released/README.md."""

import json
import shutil

from command import HERE, CommandTest

RELEASED = HERE.parent / "released" / "1.0"


class ReleaseTest(CommandTest):
    def assert_keeps_keys(self, then, now) -> None:
        self.assertEqual(
            {key: type(now.get(key)) for key in then},
            {key: type(value) for key, value in then.items()},
        )


class Release1(ReleaseTest):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(RELEASED, self.folder, dirs_exist_ok=True)

    def test_communities_in_each_format(self) -> None:
        for method in ("leiden", "tag-cut"):
            written = json.loads(self.read(f"{method}.json"))["communities"]
            sizes = sorted((len(group["members"]) for group in written), reverse=True)
            scores = json.loads(self.read(f"{method}.summary.json"))
            for ending in ("tsv", "csv", "json"):
                with self.subTest(f"{method}.{ending}"):
                    facts = self.facts(f"score input.csv {method}.{ending} --truth {method}.json")
                    self.assertEqual([row["size"] for row in facts["community_table"]], sizes)
                    self.assert_holds(facts, modularity=scores["modularity"], f1=1.0)
                    self.assert_holds(
                        facts, only_in_truth=0, only_in_graph=scores.get("uncovered_nodes", 0)
                    )

    def test_graphs_keep_their_names_weights_and_communities(self) -> None:
        for method, attribute in (("leiden", "community"), ("tag-cut", "communities")):
            scores = json.loads(self.read(f"{method}.summary.json"))
            for ending in ("gml", "graphml"):
                with self.subTest(f"{method}.{ending}"):
                    facts = self.facts(
                        f"score {method}.{ending} {method}.json --truth-attribute {attribute}"
                    )
                    self.assert_holds(facts, nodes=scores["nodes"], edges=scores["edges"], f1=1.0)
                    self.assert_holds(facts, modularity=scores["modularity"], only_in_truth=0)

    def test_the_summary_keeps_its_keys(self) -> None:
        for method, flags in (
            ("leiden", ""),
            ("copra", " --max-memberships 3"),
            ("tag-cut", " --tags input.tags --undirected"),
            ("fgsb", " -k 2"),
        ):
            then = json.loads(self.read(f"{method}.summary.json"))
            now = self.summary(f"input.csv -a {method} --truth leiden.tsv{flags}")
            self.assert_keeps_keys(then, now)

    def test_every_flag_remains(self) -> None:
        lists = [path.read_text() for path in RELEASED.parent.glob("*/flags.txt")]
        self.assertGreater(len(lists), 1)
        for line in "".join(lists).splitlines():
            subcommand, flags = line.split(": ")
            offered = self.kith(f"{subcommand} --help").stdout.replace(",", " ").split()
            self.assertEqual(set(flags.split()) - set(offered), set(), subcommand)


class Release1Point1(ReleaseTest):
    def setUp(self) -> None:
        super().setUp()
        for release in RELEASED, RELEASED.with_name("1.1"):
            shutil.copytree(release, self.folder, dirs_exist_ok=True)

    def test_tables_with_levels_or_sides(self) -> None:
        for name, graph in ("levels", "input.csv"), ("sides", "two-mode.csv --bipartite"):
            then = json.loads(self.read(f"{name}.summary.json"))
            for ending in "tsv", "csv":
                with self.subTest(f"{name}.{ending}"):
                    facts = self.facts(f"score {graph} {name}.{ending} --truth {name}.tsv")
                    self.assert_holds(facts, modularity=then["modularity"], nmi=1.0)
                    self.assert_holds(facts, common_nodes=then["nodes"], only_in_truth=0)

    def test_each_level_can_be_read(self) -> None:
        counts = json.loads(self.read("levels.summary.json"))["levels"]
        for number, count in enumerate(counts, start=1):
            facts = self.facts(f"score input.csv levels.csv --communities-column level_{number}")
            self.assert_holds(facts, communities=count)

    def test_update_takes_an_earlier_table(self) -> None:
        self.kith("update input.csv update.tsv --since input.csv -o new.tsv")
        self.assert_holds(self.facts("score input.csv new.tsv --truth update.tsv"), nmi=1.0)

    def test_the_summaries_keep_their_keys(self) -> None:
        for name, line in (
            ("levels", "detect input.csv --levels"),
            ("sides", "detect two-mode.csv --bipartite"),
            ("auto", "detect input.csv -a auto"),
            ("update", "update input.csv leiden.tsv"),
        ):
            then = json.loads(self.read(f"{name}.summary.json"))
            now = json.loads(self.kith(f"{line} -o out --summary -").stdout)
            self.assert_keeps_keys(then, now)
            for scale in then.get("scales", []):
                self.assertLessEqual(scale.keys(), now["scales"][0].keys())


class Release1Point2(ReleaseTest):
    def setUp(self) -> None:
        super().setUp()
        for release in RELEASED, RELEASED.with_name("1.2"):
            shutil.copytree(release, self.folder, dirs_exist_ok=True)

    def test_tables_with_confidence_or_slices(self) -> None:
        for name, graph in ("confidence", "input.csv"), ("slices", "contacts.csv --slices time"):
            then = json.loads(self.read(f"{name}.summary.json"))
            for ending in "tsv", "csv":
                with self.subTest(f"{name}.{ending}"):
                    facts = self.facts(f"score {graph} {name}.{ending} --truth {name}.tsv")
                    self.assert_holds(facts, modularity=then["modularity"], nmi=1.0)
                    self.assert_holds(facts, common_nodes=then["nodes"], only_in_truth=0)
            method = " -a auto" * (name == "confidence")
            self.assert_keeps_keys(then, self.summary(graph + method))

    def test_gexf_keeps_its_names_weights_and_communities(self) -> None:
        then = json.loads(self.read("gexf.summary.json"))
        for graph in "leiden.gexf", "input.csv":
            facts = self.facts(f"score {graph} leiden.gexf")
            self.assert_holds(facts, edges=then["edges"], modularity=then["modularity"])
