"""kith generate."""

from command import CommandTest

LFR = "generate lfr --nodes 200 --degree 8 --max-degree 20 --mu 0.2 --min-size 20 --max-size 40"


class Generate(CommandTest):
    def test_lfr(self) -> None:
        made = self.facts(f"{LFR} --overlapping-nodes 10 --memberships 2 -o g")
        self.assertEqual(self.files(), {"g.edges", "g.truth"})
        self.assertAlmostEqual(made["mu"], 0.2, delta=0.01)
        self.assertAlmostEqual(made["degree"], 8, delta=0.24)
        facts = self.facts("score g.edges g.truth")
        self.assert_holds(facts, nodes=200, edges=made["edges"], communities=made["communities"])
        self.assert_holds(facts, self_loops=0, overlapping_nodes=10, notes=[])

    def test_the_seed_decides_the_graph(self) -> None:
        for options in ("--seed 1 -o a", "--seed 1 --threads 7 -o b", "--seed 2 -o c"):
            self.assertIn("synthetic", self.kith(f"{LFR} {options}").stderr)
        self.assertEqual(self.read("a.edges"), self.read("b.edges"))
        self.assertNotEqual(self.read("a.edges"), self.read("c.edges"))

    def test_blocks_from_a_matrix(self) -> None:
        self.kith("generate blocks --sizes 3,4 --probabilities 0,1,0,0 --directed -o g")
        facts = self.facts("score g.edges g.truth")
        self.assert_holds(facts, nodes=7, edges=12, directed=True, communities=2)

    def test_blocks_from_a_preset(self) -> None:
        self.kith("generate blocks --structure bipartite --nodes 60 --degree 10 --mixing 0 -o g")
        table = self.facts("score g.edges g.truth")["community_table"]
        self.assertEqual([(row["size"], row["inner_edges"]) for row in table], [(30, 0), (30, 0)])

    def test_tagged(self) -> None:
        self.kith("generate tagged --users 90 -k 3 -o g")
        self.assertEqual(self.files(), {"g.edges", "g.truth", "g.tags"})
        facts = self.summary("g.edges -a tag-cut -k 3 --tags g.tags --truth g.truth")
        self.assert_holds(facts, nodes=90, directed=True, communities=3, truth_communities=3)
        self.assertGreater(facts["f1"], 0.85)

    def test_impossible_parameters_leave_no_file(self) -> None:
        for line, cause in {
            "lfr --nodes 100 --min-size 100 --max-size 100 --mu 0.5": "mu",
            "lfr --mu 2": "--mu is 2",
            "lfr --max-degree 90 --max-size 30": "a node of --max-degree has",
            "lfr --nodes 99 --min-size 99 --max-size 99": "(--nodes 99, --degree 20, --max-degree",
            "blocks --sizes 3,4 --probabilities 1,0,1": "needs 4 values",
            "blocks --sizes 3 --probabilities 1 --nodes 5": "excludes",
            "tagged --users 0": "--users is 0",
        }.items():
            with self.subTest(line):
                self.refused(f"generate {line} -o g", 2, cause)
        self.assertEqual(self.files(), set())
