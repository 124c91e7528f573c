"""auto with tags and features."""

import random

from command import CommandTest


class Attributes(CommandTest):
    def setUp(self):
        super().setUp()
        self.kith("generate tagged --users 300 -k 4 --overlap 0 --mixing 0.7 -o net")

    def test_tags_shape_and_name_the_communities(self):
        facts = self.summary("net.edges -a auto --tags net.tags --truth net.truth")
        self.assert_holds(facts, tags_used=True, tags_decisive=True, communities=4)
        self.assertGreater(facts["ami"], 0.7)
        firsts = sorted(names[0] for names in facts["core_tags"])
        self.assertEqual(firsts, [f"group{group}-0" for group in range(4)])
        said = self.kith("detect net.edges -a auto --tags net.tags -k 4").stderr
        self.assertRegex(said, r"community 3 \(\d+ nodes\): group\d-0 \(held by \d+\)")

    def test_shuffled_tags_give_the_same_table(self):
        held = [line.partition("\t")[2] for line in self.read("net.tags").splitlines()]
        random.Random(1).shuffle(held)
        self.write("shuffled", "".join(f"{v}\t{tags}\n" for v, tags in enumerate(held)))
        self.assert_holds(self.summary("net.edges -a auto --tags shuffled"), tags_used=False)
        self.assertEqual(self.read("out"), self.kith("detect net.edges -a auto").stdout)

    def test_tags_leave_the_direction_alone(self):
        self.write("tags", "a\tx\n")
        self.assert_holds(self.summary("graph -a auto --tags tags"), directed=False)

    def test_features_and_tags_each_bring_nodes(self):
        groups = [line.split() for line in self.read("net.truth").splitlines()[1:]]
        rows = "".join(f"{v},{int(c) % 2},{int(c) // 2},5\n" for v, c in groups)
        self.write("features.csv", f"node,x,y,same\n{rows}new,1,1,5\n")
        self.write("tags", self.read("net.tags") + "newer\tgroup0-0\n")
        facts = self.summary("net.edges -a auto --features features.csv --tags tags -k 4")
        self.assert_holds(facts, nodes=302, features=3, communities=4, tags_used=True)
        for part in "'same' is constant", "such as 'new'", "such as 'newer'":
            self.assertIn(part, "\n".join(facts["notes"]))
        self.refused("detect graph --features features.csv", 2, "does not apply to leiden")
