"""kith describe, --points, and auto's verdict."""

import random

from command import CommandTest


class Describe(CommandTest):
    def test_it_writes_communities_nodes_and_pairs(self) -> None:
        self.kith("describe graph halves -o groups.csv --per-node nodes --between pairs")
        self.assertIn(
            '0,3,3,3,1,0.142857142857,0.178571428571,"a, b, c",\n', self.read("groups.csv")
        )
        self.assertIn("c\t0\t0.444444444444\t0\n", self.read("nodes"))
        self.assertEqual(self.read("pairs").splitlines()[1], "0\t1\t1\t3.5\tc, d")
        self.refused("describe graph halves -o x --between x", 2, "x")
        self.refused("describe graph halves --per-node halves", 2, "halves")

    def test_attributes_mark_the_communities(self) -> None:
        self.kith("detect KARATE -o found")
        facts = self.facts("describe KARATE found")
        largest = max(facts["communities"], key=lambda one: one["size"])
        self.assert_holds(largest["enriched"][0], attribute="value", share=1)
        ami = self.facts("score KARATE found --truth-attribute value")["ami"]
        self.assertAlmostEqual(facts["attributes"]["value"], ami)
        self.assertRegex(self.kith("describe KARATE found").stdout, r"value=\S+ \(100%\)")


class Points(CommandTest):
    def write_points(self, apart: float) -> None:
        draw = random.Random(1)
        rows = (
            [f"k{v % 2}", *(f"{draw.gauss(apart * (v % 2), 1):.3f}" for _ in range(8))]
            for v in range(600)
        )
        self.write("points", "kind,a,b,c,d,e,f,g,h\n" + "\n".join(map(",".join, rows)))

    def test_clusters_are_distinct(self) -> None:
        self.write_points(5)
        facts = self.summary("points --points --neighbours 10 -a auto --truth-attribute kind")
        self.assert_holds(facts, nodes=600, coordinates=8, neighbours=10, nmi=1.0, distinct=True)
        self.refused("detect points --metric cosine", 2, "--points")

    def test_the_summary_and_the_report_lead_with_a_continuum(self) -> None:
        self.write_points(0)
        said = self.kith("detect points --points -a auto -o out").stderr
        self.assertLess(said.index("not distinct"), said.index("auto: "))
        self.assertNotIn("strong", said)
        self.kith("report points --points -o page.html")
        self.assertIn('"distinct":false', self.read("page.html"))
