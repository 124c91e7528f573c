"""kith info."""

from command import CommandTest


class Info(CommandTest):
    def test_figures(self) -> None:
        facts = self.facts("info graph --all --top 1")
        self.assert_holds(facts, nodes=6, edges=7, format="edges", density=7 / 15, components=1)
        self.assert_holds(facts, min_degree=2, mean_degree=7 / 3, max_degree=3, max_core=2)
        self.assert_holds(facts, triangles=2, average_clustering=7 / 9, transitivity=0.6)
        self.assert_holds(facts, average_path_length=27 / 15, diameter=3, paths_exact=True)
        self.assert_holds(
            facts,
            degree_distribution=[{"degree": 2, "nodes": 4}, {"degree": 3, "nodes": 2}],
            top_betweenness=[{"node": "c", "betweenness": 6}],
            top_edge_betweenness=[{"from": "c", "to": "d", "betweenness": 9}],
        )
        self.assertIn(facts["top_pagerank"][0]["node"], ("c", "d"))

    def test_only_the_cheap_figures_come_unasked(self) -> None:
        text = self.kith("info KARATE").stdout
        self.assertRegex(text, r"(?s)^nodes +34\nedges +78\n.*attributes +id, label, value\n$")
        self.assertNotIn("triangles", text)

    def test_how_a_table_was_read(self) -> None:
        frame = ",i,j,w\n0,11,10,2\n1,11,12,0.5\n"
        facts = self.facts("info -", input=frame)
        self.assert_holds(
            facts["table"], delimiter="comma", title_rows=0, header=True, index_columns=1
        )
        self.assertEqual(
            [(column["name"], column["role"]) for column in facts["table"]["columns"]],
            [("", "index"), ("i", "source"), ("j", "target"), ("w", "weight")],
        )
        self.assertEqual(facts["first_edges"][0], {"from": "11", "to": "10", "weight": 2})
        text = self.kith("info -", input=frame).stdout
        self.assertRegex(text, r"columns +index, source \(i\), target \(j\), weight \(w\)\n")
        self.assertRegex(text, r"first edges +11 - 10 \(2\), 11 - 12 \(0.5\)\n")
        self.assertNotIn("table", self.facts("info KARATE"))

    def test_sampled_paths_say_so(self) -> None:
        facts = self.facts("info KARATE --path-length --samples 3")
        self.assertFalse(facts["paths_exact"])
        self.assertNotIn("diameter", facts)

    def test_a_table_of_nodes(self) -> None:
        rows = self.kith("info graph --betweenness -o -").stdout.splitlines()
        self.assertEqual(rows[0], "node\tdegree\tcore\tcomponent\tbetweenness")
        self.assertEqual(rows[2:4], ["b\t2\t2\t0\t0", "c\t3\t2\t0\t6"])

    def test_a_table_of_nodes_as_csv(self) -> None:
        self.kith("info - -o out.csv", input="=a b\n")
        self.assertEqual(self.read("out.csv"), "node,degree,core,component\n'=a,1,1,0\nb,1,1,0\n")

    def test_an_empty_graph(self) -> None:
        facts = self.facts("info - --all")
        self.assert_holds(
            facts, nodes=0, density=0, notes=["standard input: the graph has no edges"]
        )
        self.assertNotIn(None, facts.values())
