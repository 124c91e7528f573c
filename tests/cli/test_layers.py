"""--multiplex, --slices, --split-above and --node-sizes."""

from command import HALVES, MODULARITY, TRIANGLES, CommandTest

EDGES = [line.replace(" ", ",") for line in TRIANGLES.splitlines()]


def table(column, **parts):
    rows = [f"{edge},{name}\n" for name, edges in parts.items() for edge in edges]
    return f"source,target,{column}\n" + "".join(rows)


class Layers(CommandTest):
    def test_multiplex(self):
        self.write("ties", table("kind", work=EDGES, rivals=["a,d"]))
        line = "--multiplex kind --layer-weights rivals=-2"
        facts = self.summary(f"ties {line}")
        self.assertEqual(self.read("out"), HALVES)
        self.assert_holds(facts["layer_modularity"], work=MODULARITY, rivals=-0.5)
        self.assert_holds(facts, edges=8, weighted=False, quality=(7 * MODULARITY + 1) / 9)
        self.assert_holds(self.facts(f"score ties out {line}"), quality=facts["quality"])
        self.assertRegex(self.kith(f"score ties out {line}").stdout, r"layer modularity +\w+ -?0\.")
        self.refused("detect ties --multiplex kind --layer-weights play=1", 2, "'rivals', 'work'")
        self.refused("detect ties --multiplex kind --layer-weights 2", 2, "like work=2")
        self.refused("detect ties --multiplex kind -a lpa", 2, "only to leiden")
        self.refused("detect ties --multiplex kind --split-above 2", 2, "cannot be combined")

    def test_slices(self):
        days = {"2024-01-10": EDGES[4:], "2024-01-09 23:59": EDGES}
        self.write("contacts", table("time", **days))
        line = "--slices time --slice-width 1d --truth halves"
        facts = self.summary(f"contacts {line}")
        rows = [row + "\t2024-01-09" for row in HALVES.splitlines()[1:]]
        rows += [f"{node}\t1\t2024-01-10" for node in "def"]
        self.assertEqual(self.read("out").splitlines(), ["node\tcommunity\tslice", *rows])
        died = {"kind": "died", "from": ["0"], "to": [], "slice": "2024-01-10"}
        quality = (7 * MODULARITY + 3) / 13
        self.assert_holds(facts, slices=["2024-01-09", "2024-01-10"], events=[died], ami=1.0)
        self.assert_holds(facts, nodes=6, edges=10, coupling=1.0, quality=quality)
        for communities in "out", "halves":
            self.assert_holds(self.facts(f"score contacts {communities} {line}"), quality=quality)
        self.refused("detect contacts --slices time -k 2", 2, "cannot be combined with -k")
        self.refused("detect contacts --slices time -o x.gml", 2, "writes a table")
        self.refused("detect contacts --slices time --slice-width soon", 2, "--slice-width is")
        self.refused("detect contacts --coupling 1", 2, "--slices")

    def test_the_terminal_names_only_the_first_events(self):
        self.write("pairs", "".join(f"a{i} b{i} {i // 10}\n" for i in range(30)))
        events = len(self.summary("pairs --slices 3")["events"])
        said = self.kith("detect pairs --slices 3 -o out").stderr
        named = said.count(" was born") + said.count(" died")
        self.assertIn(f"and {events - named} more events", said)

    def test_split_above(self):
        facts = self.summary("KARATE --split-above 10 --levels")
        header, *rows = (line.split("\t") for line in self.read("out").splitlines())
        self.assertEqual(header, ["node", "community", "level_1", "level_2"])
        self.assertEqual([row[1] for row in rows], [row[2] for row in rows])
        self.assert_holds(facts, levels=[facts["communities"], 4], unsplit=0)

    def test_node_sizes(self):
        self.write("sizes", "node,people\na,3\n" + "".join(f"{v},1\n" for v in "bcdef"))
        self.assert_holds(self.summary("graph --node-sizes sizes --max-size 3"), communities=3)
        scores = self.facts("score graph halves --node-sizes sizes --objective cpm")
        self.assert_holds(scores, quality=6.0 - 10 - 3)
        for text, cause in ("a 1\n", "'b' has no size"), ("a -1\n", "'a' has size '-1'"):
            self.write("sizes", text)
            self.refused("detect graph --node-sizes sizes --max-size 3", 1, cause)
