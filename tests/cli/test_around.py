"""kith around."""

from command import TRIANGLES, CommandTest


class Around(CommandTest):
    def test_table_and_figures(self):
        self.assertEqual(self.kith("around graph a").stdout, "node\tcommunity\na\t0\nb\t0\nc\t0\n")
        facts = self.facts("around graph e f")
        self.assert_holds(facts, members=3, names=list("def"), conductance=1 / 7, fitness=6 / 7)
        self.assert_holds(self.facts("around graph a --max-size 2 --directed"), members=2)

    def test_seeds(self):
        self.write("more", TRIANGLES + "Stanford Yale\nalone alone\n")
        self.assert_holds(self.facts("around more alone"), names=["alone"])
        self.assertIn("different components", self.facts("around more a Yale")["notes"][0])
        self.refused("around more stamford", 1, "no node 'stamford'; did you mean 'Stanford'?")
        self.refused("around more a b --max-size 1", 2, "--max-size is 1")
        self.refused("around more a -o x.gml", 2, "around writes a table")
