"""kith score, and the JSON form of communities."""

from command import HERE, MODULARITY, TAGS, CommandTest


class Score(CommandTest):
    def test_figures(self) -> None:
        # Of 15 pairs, the halves join 6, the truth 7, and both 4.
        facts = self.facts(
            "score graph halves --truth - --truth-format groups", input="a b\nc d e f\n"
        )
        self.assert_holds(facts, communities=2, modularity=MODULARITY, misplaced=1)
        self.assert_holds(
            facts, jaccard=4 / 9, f_same=500 / 6, adjusted_rand=12 / 37, omega=12 / 37
        )
        first = facts["community_table"][0]
        self.assert_holds(first, community="0", size=3, inner_edges=3, conductance=1 / 7)

    def test_for_people(self) -> None:
        done = self.kith("score graph halves --top 1")
        self.assertRegex(done.stdout, r"modularity +0\.3571\n")
        self.assertRegex(done.stdout, r"best connected\n0 +3 +3 +0\.1429 +\w, \w, \w\n$")
        self.assertIn("--top 0 gives all", done.stderr)

    def test_a_self_loop_counts_twice(self) -> None:
        self.write("loop", "0 0\n0 1\n")
        facts = self.facts("score loop -", input="0 0\n1 1\n")
        self.assert_holds(facts, edges=1, self_loops=1, modularity=-0.125)

    def test_tags_that_follow_the_communities_score_better(self) -> None:
        self.write("tags", TAGS)
        line = "score graph - --tags tags --communities-format groups"
        good, mixed = (self.facts(line, input=text) for text in ("a b c\nd e f", "a d c\nb e f"))
        self.assert_holds(good, coupling=0, quality=0)  # lower is better
        self.assertGreater(mixed["quality"], 0)
        self.assertGreater(good["cohesion"], mixed["cohesion"])


class JsonCommunities(CommandTest):
    def test_version_1_keeps_opening(self) -> None:
        self.write("v1", (HERE / "communities-v1.json").read_bytes())
        self.write(
            "same", "node,community,strength\na,0,1\nb,0,1\nc,0,3\nc,1,1\nd,1,1\ne,1,1\nf,,\n"
        )
        facts = self.facts("score graph v1")
        self.assert_holds(facts, communities=2, overlapping_nodes=1, uncovered_nodes=1, notes=[])
        self.assertEqual(facts, self.facts("score graph same"))
        self.assertIn("0: jazz, 音乐 (3 nodes)", self.kith("draw graph v1 -o -").stdout)

    def test_names_survive(self) -> None:
        self.write("odd", 'source,target\n"' + "[" * 200 + '\\""",中\n')
        self.kith("detect odd -o out.json")
        self.assert_holds(self.facts("score odd out.json"), communities=1, notes=[])

    def test_an_id_may_be_text(self) -> None:
        facts = self.facts(
            "score graph -", input='{"communities": [{"id": "red", "members": ["a"]}]}'
        )
        self.assertEqual(facts["community_table"][0]["community"], "red")

    def test_bad_files_are_refused(self) -> None:
        for text, cause in {
            '{"version": 2, "communities": []}': "input:1: this file is from a newer kith",
            '{"communities": [\n{"members": ["a"': "input:2: the JSON is truncated",
            '{"communities":\n[,]\n}': "input:2: the JSON is damaged",
            '{"nodes": 6}': "not communities as kith writes them",
            '{"communities": [{"members": ["a"], "strengths": [1e308]}]}': "has strength",
            '{"communities":\n' + "[" * 100: "input:2: the JSON is nested deeper",
        }.items():
            with self.subTest(cause):
                self.refused("score graph -", 1, cause, input=text)
