"""--node-table, what attributes serve as, and thinning."""

from command import HALVES, CommandTest

PEOPLE = "name,id,team,age\nAnn,a,x,1\nBo,b,x,2\nCy,c,x,1\nDi,d,y,9\nEd,e,y,8\nFay,f,y,9\n"


class NodeTable(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("people", PEOPLE)

    def test_attributes_give_the_truth_tags_features_sizes_and_labels(self) -> None:
        start = "graph --node-table people"
        self.assert_holds(self.summary(f"{start} --truth-attribute team"), nmi=1.0)
        tagged = self.summary(f"{start} -a tag-cut -k 2 --tags-attribute team")
        self.assertEqual(sorted(tagged["core_tags"]), [["team=x"], ["team=y"]])
        self.assert_holds(self.summary(f"{start} -a auto --features-attribute age"), features=1)
        sized = self.summary(f"{start} --node-sizes-attribute age --max-size 9")
        self.assertGreaterEqual(sized["communities"], 4)
        self.kith(f"detect {start} --label-attribute name -o found.tsv")
        self.assertIn("node\tcommunity\tnode_label\na\t0\tAnn\n", self.read("found.tsv"))
        self.assertIn(
            "Fay", self.kith(f"draw {start} found.tsv --label-attribute name -o -").stdout
        )
        self.kith(f"report {start} --label-attribute name -o page.html")
        self.assertIn("Fay", self.read("page.html"))
        self.refused(f"detect {start} -a auto --features-attribute team", 2, "not a finite number")
        self.refused(f"detect {start} -o people", 2, "would overwrite")

    def test_nodes_without_edges_are_kept_and_convert_stores_the_attributes(self) -> None:
        self.write("people", PEOPLE + "Gil,g,z,3\n")
        self.assertIn("joined it", self.kith("convert graph --node-table people -o g.kith").stderr)
        self.assert_holds(self.summary("g.kith --truth-attribute team"), nodes=7, nmi=1.0)

    def test_earlier_communities_are_renamed_only_beside_new_ones(self) -> None:
        self.write("people", PEOPLE.replace("team", "community").replace("age", "communities"))
        self.kith("convert graph --node-table people -o same.gml")
        self.assertIn('communities 1 community "x"', self.read("same.gml"))
        self.assertIn("'community_'", self.kith("detect same.gml -o new.gml").stderr)
        self.assertIn('community 0 communities_ 1 community_ "x"', self.read("new.gml"))

    def test_a_table_of_correlations_is_thinned_for_any_method(self) -> None:
        pairs = [(v, u) for v in "abcdef" for u in "abcdef" if v < u]
        weight = {True: 0.8, False: -0.2}
        self.write("r", "".join(f"{v} {u} {weight[(v < 'd') == (u < 'd')]}\n" for v, u in pairs))
        for method in ("leiden", "lpa", "clique-percolation"):
            self.assert_holds(self.summary(f"r -a {method} --min-weight 0.5"), edges_kept=6)
            self.assertEqual(self.read("out"), HALVES)
        self.assert_holds(self.summary("r --signed --strongest 2"), edges_kept=6)
