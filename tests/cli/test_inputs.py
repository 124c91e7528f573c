"""Where graphs and truths come from, and the flags that say how to read them."""

import gzip

from command import HALVES, TRIANGLES, CommandTest


class Inputs(CommandTest):
    def test_standard_input_and_gzip(self) -> None:
        self.assertEqual(self.kith("detect -", input=TRIANGLES).stdout, HALVES)
        self.write("packed", gzip.compress(TRIANGLES.encode("utf-16")))
        self.write("truth.gz", gzip.compress(HALVES.encode()))
        with (self.folder / "packed").open("rb") as packed:
            self.assert_holds(self.facts("score - halves --truth truth.gz", stdin=packed), nmi=1.0)

    def test_bad_input_exits_with_1_and_names_file_line_and_cause(self) -> None:
        self.write("bad", "a b 1\nb c -1\n")
        self.write("cut.gz", gzip.compress(TRIANGLES.encode())[:-9])
        self.refused("detect bad", 1, "kith: bad:2: edge 'b' - 'c' has weight -1")
        self.refused("info cut.gz", 1, "kith: cut.gz: the gzip data ends early")
        self.refused("info nothing", 1, "kith: nothing: No such file")
        self.refused(
            "info -", 1, "standard input:1: the header declares", input="*Vertices 2000000000"
        )

    def test_gbk(self) -> None:
        self.write("gbk", "源,目标\n宝玉,黛玉\n黛玉,宝钗\n".encode("gbk"))
        self.write("truth", "node,community\n宝玉,甲\n黛玉,甲\n宝钗,甲\n".encode("gbk"))
        self.refused("detect gbk", 1, "--encoding gbk")
        self.assert_holds(self.summary("gbk --encoding gbk --truth truth"), common_nodes=3)
        self.assertEqual(self.read("out"), "node\tcommunity\n宝玉\t0\n宝钗\t0\n黛玉\t0\n")
        self.assert_holds(self.facts("score gbk out --encoding gbk"), communities=1, notes=[])
        self.refused("info gbk --encoding ascii", 1, "gbk:1: the text is not valid ascii")

    def test_each_file_may_have_an_encoding_of_its_own(self) -> None:
        self.write("gbk", "宝玉,黛玉\n".encode("gbk"))
        self.write("utf8", "宝玉,甲\n黛玉,甲\n")
        self.write("jis", "宝玉,甲\n黛玉,甲\n".encode("shift_jis"))
        for line in (
            "utf8 --graph-encoding gbk --truth utf8",
            "jis --encoding gbk --communities-encoding sjis --truth utf8 --truth-encoding utf-8",
            "utf8 --graph-encoding gbk --truth utf8 --tags jis --tags-encoding sjis --undirected",
        ):
            self.assert_holds(self.facts(f"score gbk {line}"), nodes=2, common_nodes=2, notes=[])
        line = "gbk --encoding gbk -a lpa --start jis --start-encoding shift-jis"
        self.assert_holds(self.summary(line), notes=[])
        self.refused("score gbk jis --graph-encoding gbk", 1, "--communities-encoding gbk")

    def test_each_file_has_index_columns_of_its_own(self) -> None:
        self.write("frame", "2,a,x\n4,b,x\n9,f,y\n")
        self.assertIn(
            "--truth-index-columns 0 keeps", self.kith("detect graph --truth frame").stderr
        )
        facts = self.summary("graph --truth frame --truth-index-columns 1")
        self.assert_holds(facts, nmi=1.0, common_nodes=3)

    def test_a_long_gbk_file_is_cut_between_characters(self) -> None:
        self.write("gbk", ("宝玉,黛玉儿\n" * 12_000).encode("gbk")[1:].replace(b"\xa6", b"x", 1))
        self.assert_holds(self.facts("info gbk --encoding gbk"), nodes=3, edges=2)

    def test_a_byte_order_mark_outranks_the_flag(self) -> None:
        self.write("marked", "é,中\n".encode("utf-8-sig"))
        self.assertIn("é\t0\n中\t0\n", self.kith("detect marked --encoding gbk").stdout)

    def test_reading_flags_arrive(self) -> None:
        for text, flags, expected in (
            (
                "n:x:y\n1,5:a:b\n",
                "--delimiter colon --source x --target 3 --weight n",
                {"total_weight": 1.5},
            ),
            ("a\tb\t1,200\n", "--decimal point", {"total_weight": 1200}),
            ("a b -1\nb a 1\n", "--unweighted --directed", {"edges": 2, "weighted": False}),
            ("x y\na b\n", "--header", {"edges": 1}),
            ("from to\n#a b\n", "--no-header --no-comments", {"edges": 2}),
            ("7 a b\n7 b c\n", "--index-columns 1", {"nodes": 3}),
            ("0 1\n1 0\n", "--format matrix", {"format": "matrix"}),
        ):
            with self.subTest(flags):
                self.assert_holds(self.facts(f"info - {flags}", input=text), **expected)

    def test_what_was_merged_is_reported(self) -> None:
        done = self.kith("info -", input="a b 1\na b 2\nb c 0\n")
        self.assertIn("1 repeated edge merged, with the weights added", done.stderr)
        self.assertIn("1 edge of weight 0 left out", done.stderr)

    def test_truths_in_each_form(self) -> None:
        for text, flags in (
            ("a 1\nb 1\nc 1\nd 2\ne 2\nf 2\n", ""),
            ("a b c\nd e f\n", " --truth-format groups"),
            ("x,a,b,c\ny,d,e,f\n", " --truth-format named-groups"),
        ):
            facts = self.facts(f"score graph halves --truth -{flags}", input=text)
            self.assert_holds(facts, nmi=1.0, common_nodes=6)
        facts = self.summary("KARATE -a fgsb -k 2 --truth-attribute value")
        self.assert_holds(facts, nmi=1.0, truth_communities=2)
        self.refused("detect KARATE --truth-attribute club", 1, "no attribute 'club'")

    def test_a_truth_is_scored_on_the_common_nodes(self) -> None:
        self.write("some", "a 1\nb 1\nf 2\nz 2\n")
        facts = self.summary("graph --truth some")
        self.assert_holds(facts, nmi=1.0, common_nodes=3, only_in_truth=1, only_in_graph=3)
        self.refused("detect graph --truth -", 1, "no node in common", input="y 1\nz 1\n")

    def test_a_mismatch_gives_examples(self) -> None:
        said = self.kith("detect graph --truth -", input="a 1\nb 1\nf 2\nz 2\n").stderr
        self.assertIn(
            "1 only in this file (such as 'z'), and 3 only in the graph (such as 'c')", said
        )
        self.assertIn("on 3 of 6 nodes", said)

    def test_an_empty_cell_of_a_truth_is_unknown(self) -> None:
        self.write("some", "node,community\na,1\nb,\nc,\nd,2\ne,2\nf,2\n")
        facts = self.summary("graph --truth some")
        self.assert_holds(facts, nmi=1.0, misplaced=0, common_nodes=4)
        self.assertIn("2 nodes with no community", facts["notes"][0])
        self.refused("detect graph --truth -", 1, "no node", input="node,community\na,\n")

    def test_columns_are_chosen_by_name(self) -> None:
        rows = [f"{name},{20 + i},{'xxxyyy'[i]}\n" for i, name in enumerate("abcdef")]
        self.write("staff", "Name,Age,Team\n" + "".join(rows))
        line = "score graph staff --communities-column team --truth staff --truth-column Team"
        facts = self.facts(line + " --tags staff --tags-column 3 --undirected --resolution 2")
        self.assert_holds(facts, nmi=1.0, communities=2, tags=2, notes=[], modularity=6 / 7 - 1)

    def test_the_flags_that_a_note_names_apply_to_that_file(self) -> None:
        truth = "a x\nb 1\nc 1\n"
        self.assertIn(
            "--no-header", self.facts("score graph halves --truth -", input=truth)["notes"][0]
        )
        facts = self.facts("score graph halves --truth - --no-header", input=truth)
        self.assert_holds(facts, common_nodes=3, truth_communities=2, communities=2)

    def test_communities_come_from_the_graph_files_that_detect_writes(self) -> None:
        for name in ("found.gml", "found.graphml"):
            self.kith(f"detect graph -o {name}")
            self.assert_holds(self.facts(f"score graph {name} --truth halves"), nmi=1.0, notes=[])
            self.assert_holds(self.summary(f"graph -a lpa --start {name} --truth {name}"), nmi=1.0)
        self.refused("score graph KARATE", 1, "no attribute 'community'")
        facts = self.facts("score KARATE KARATE --communities-column value")
        self.assert_holds(facts, communities=2)

    def test_minus_one_in_a_graph_file_is_no_community(self) -> None:
        nodes = [f'node [ id "{v}" community {c} ]' for v, c in (("a", 0), ("b", 0), ("c", -1))]
        facts = self.facts("score graph -", input=f"graph [ {' '.join(nodes)} ]")
        self.assert_holds(facts, communities=1)

    def test_a_node_without_a_starting_label_is_free(self) -> None:
        self.write("start", "a NA\nb x\nc x\nd y\ne y\nf -1\n")
        facts = self.summary("graph -a lpa --start start --fix --truth halves")
        self.assert_holds(facts, communities=2, nmi=1.0)
        self.assertIn("2 nodes with no starting label left free", " ".join(facts["notes"]))
