"""leiden's objectives and limits, and signed and two-mode graphs in each subcommand."""

from command import HALVES, CommandTest

FOES = "a b 1\nb c 1\nc a 1\nc d -1\nd e 1\ne f 1\nf d 1\na f -2\n"
RATINGS = "user,item\n1,1\n1,2\n2,1\n2,2\n3,3\n3,4\n4,3\n4,4\n2,3\n"


class Leiden(CommandTest):
    def test_objectives_and_limits_arrive(self) -> None:
        facts = self.summary("graph --objective cpm --resolution 0.5")
        self.assert_holds(facts, objective="cpm", quality=3.0, modularity=5 / 14)
        self.assert_holds(
            self.facts("score graph out --objective cpm --resolution 0.5"), quality=3.0
        )
        self.assertIn(
            "every node is alone", self.summary("graph --objective cpm --resolution 2")["notes"][0]
        )
        self.assert_holds(self.summary("KARATE -k 7"), communities=7)
        self.assert_holds(self.summary("KARATE --min-size 13"), communities=2)
        self.summary("KARATE --max-size 5")
        self.assertEqual(self.facts("score KARATE out")["community_table"][0]["size"], 5)
        facts = self.summary("graph --directed --use-direction")
        self.assert_holds(facts, quality=facts["directed_modularity"], notes=[])

    def test_the_map_equation_and_its_score(self) -> None:
        facts = self.summary("KARATE -a map-equation --effort best")
        self.assertAlmostEqual(facts["codelength"], 4.3118, places=4)
        self.assert_holds(
            self.facts("score KARATE out --objective map-equation"),
            objective="map-equation",
            codelength=facts["codelength"],
        )
        for flag, key in ((" --use-direction", "codelength"), ("", "undirected_codelength")):
            facts = self.summary(f"graph --directed -a map-equation{flag}")
            scores = self.facts("score graph out --directed --objective map-equation")
            self.assert_holds(facts, codelength=scores[key])
        self.write("start", "a\tred\nb\tred\n")
        rows = self.kith("detect graph -a map-equation --start start").stdout.splitlines()
        self.assertEqual(rows[:2], ["node\tcommunity\tlabel", "a\t0\tred"])
        self.assert_holds(self.summary("KARATE --effort fast"), iterations=1, converged=True)
        self.refused("detect graph --effort most", 2, "fast")

    def test_fixed_nodes_and_levels_get_columns(self) -> None:
        self.write("start", "a\tred\nf\tred\nc\tblue\n")
        rows = [
            r.split("\t")
            for r in self.kith("detect graph --start start --fix --levels").stdout.splitlines()
        ]
        self.assertEqual(rows[0][:4], ["node", "community", "label", "level_1"])
        self.assertEqual([rows[i][2] for i in (1, 3, 6)], ["red", "blue", "red"])
        self.assertEqual([row[1] for row in rows[1:]], [row[-1] for row in rows[1:]])

    def test_a_signed_graph(self) -> None:
        self.write("foes", FOES)
        self.refused("detect foes", 1, "--signed")
        facts = self.summary("foes --signed")
        self.assertEqual(self.read("out"), HALVES)
        self.assert_holds(facts, edges=8, negative_edges=2, quality=(6 - 3 + 1.5) / 9)
        self.assert_holds(self.facts("score foes out --signed"), quality=facts["quality"])
        self.assert_holds(self.facts("info foes --signed --all"), total_weight=3.0, components=1)
        self.assertEqual(self.kith("draw foes out --signed -o -").stdout.count("style=dashed"), 2)
        self.kith("detect foes --signed -o out.gml")
        self.assert_holds(self.facts("info out.gml --signed"), total_weight=3.0)
        (row,) = self.facts("compare foes --signed")["methods"]
        self.assert_holds(row, method="leiden", communities=2)

    def test_a_two_mode_graph_whose_sides_share_ids(self) -> None:
        self.write("ratings", RATINGS)
        facts = self.summary("ratings --bipartite")
        self.assert_holds(facts, nodes=8, edges=9, left_nodes=4, quality=8 / 9 - 40 / 81)
        rows = [f"{v}\t{(v - 1) // 2}\t{side}" for side in ("left", "right") for v in range(1, 5)]
        self.assertEqual(self.read("out").splitlines(), ["node\tcommunity\tside", *rows])
        for name in ("out.csv", "out.json", "out.graphml"):
            self.kith(f"detect ratings --bipartite -o {name}")
            scores = self.facts(f"score ratings {name} --bipartite --truth out")
            self.assert_holds(scores, quality=facts["quality"], common_nodes=8, nmi=1.0)
        self.assertIn('<data key="side">right</data>', self.read("out.graphml"))
        self.assertEqual(
            self.kith("draw ratings out --bipartite -o -").stdout.count("peripheries=2"), 4
        )
        self.write("konect", "% bip unweighted\n" + RATINGS[10:].replace(",", " "))
        self.assert_holds(self.summary("konect"), quality=facts["quality"])
