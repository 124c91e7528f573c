"""--by-size, and notes on what is written."""

import json
from collections import Counter

from command import CommandTest


class Numbering(CommandTest):
    def test_every_method_and_format_numbers_by_size(self):
        self.kith("generate tagged --users 60 -k 3 --follows 4 -o net")
        for method in self.facts("methods"):
            tags = " --tags net.tags" if "--tags" in method["options"] else ""
            line = f"detect net.edges -a {method['name']}{tags} --by-size"
            rows = [row.split("\t") for row in self.kith(line).stdout.splitlines()[1:]]
            sizes = Counter(int(row[1]) for row in rows if row[1])
            self.assertEqual([sizes[c] for c in range(len(sizes))], sorted(sizes.values())[::-1])
        self.write("graph", "a b\nc d\nd e\ne c\n")
        self.write("tags", "a\tx\nb\tx\nc\ty\nd\ty\ne\ty\n")
        facts = self.summary("graph -a tag-cut -k 2 --tags tags --by-size --output-format json")
        first = json.loads(self.read("out"))["communities"][0]
        self.assertEqual((first["members"], first["core_tags"]), (["c", "d", "e"], ["y"]))
        self.assertEqual(facts["core_tags"], [["y"], ["x"]])
        gexf = self.kith("detect graph --by-size --output-format gexf").stdout
        self.assertRegex(gexf, 'label="a".*for="community" value="1"')

    def test_a_guarded_name_gets_a_note(self):
        self.write("graph", "@ann bo\n")
        self.assertIn("--no-formula-guard", self.kith("detect graph -q -o out.csv").stderr)
        self.assertEqual(self.kith("detect graph -q -o out.tsv").stderr, "")

    def test_the_summary_says_which_columns_were_used(self):
        self.write("graph", "weight,to,from\n2,a,b\n")
        self.assert_holds(
            self.summary("graph"), columns_used={"source": 3, "target": 2, "weight": 1}
        )
        self.assertIn("the ends are columns 3 and 2", self.kith("detect graph").stderr)
