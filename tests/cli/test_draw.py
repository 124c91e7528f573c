"""kith draw."""

import os
import shutil
import unittest
from xml.etree import ElementTree

from command import CommandTest, posix_only

needs_graphviz = unittest.skipUnless(shutil.which("dot"), "Graphviz is not installed")


class Draw(CommandTest):
    def with_only_our_programs(self) -> dict[str, str]:
        return {**os.environ, "PATH": str(self.folder)}

    def test_dot_needs_no_graphviz(self) -> None:
        self.write("both", "a b c\nc d e\n")
        line = "draw graph both --communities-format groups -o out.dot"
        self.kith(line, env=self.with_only_our_programs())
        dot = self.read("out.dot")
        self.assertRegex(dot, 'label="a".*fillcolor="#56B4E9"')
        self.assertRegex(dot, 'label="c".*wedged, fillcolor="#56B4E9;0.5:#E69F00;0.5"')
        self.assertRegex(dot, 'label="f".*fillcolor=white')
        self.assertEqual(dot.count(" -- "), 7)

    def test_a_large_graph_is_drawn_as_its_communities(self) -> None:
        done = self.kith("draw graph halves --max-nodes 5 -o -")
        self.assertIn("the graph of the communities", done.stderr)
        self.assertEqual((done.stdout.count(" -- "), done.stdout.count("c0 -- c1")), (1, 1))

    @posix_only
    def test_without_a_working_graphviz_it_says_what_to_do(self) -> None:
        line = "draw graph halves -o out.svg"
        self.refused(line, 1, "apt install graphviz", env=self.with_only_our_programs())
        self.write("dot", "#!/bin/sh\necho half a picture\nexit 1\n")
        (self.folder / "dot").chmod(0o755)
        self.refused(line, 1, "Graphviz failed", env=self.with_only_our_programs())
        self.assertEqual(self.files(), {"dot"})

    @posix_only
    @needs_graphviz
    def test_names_in_svg_stay_text(self) -> None:
        self.write("odd", '<b>&amp;\t\\N"\n' + "x" * 20_000 + "\tbell\x07\n")
        self.write("labels", '<b>&amp;\t<i>&\n\\N"\t\\G\n')
        self.kith("draw odd labels -o out.svg")
        texts = list(ElementTree.fromstring(self.read("out.svg")).itertext())
        self.assertLessEqual({"<b>&amp;", '\\N"', "bell\\x07", "x" * 60 + "..."}, set(texts))
        for label in ("<i>& (1 node)", "\\G (1 node)"):
            self.assertIn(label, "".join(texts).replace("\xa0", " "))

    @posix_only
    @needs_graphviz
    def test_png(self) -> None:
        self.assertEqual(self.kith("draw graph halves -o out.png").stderr, "")
        self.write("named", "a 音乐\nb 音乐\nc x\nd x\ne x\nf x\n")
        self.assertIn("install a font", self.kith("draw graph named -o out.png").stderr)
        self.assertEqual((self.folder / "out.png").read_bytes()[:4], b"\x89PNG")
