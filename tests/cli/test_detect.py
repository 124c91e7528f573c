"""kith detect: the methods, their options and their reports."""

import json
import subprocess

from command import COMMAND, HALVES, MODULARITY, TAGS, CommandTest


class Detect(CommandTest):
    def test_the_table_goes_to_standard_output_and_the_summary_to_standard_error(self) -> None:
        done = self.kith("detect graph")
        self.assertEqual(done.stdout, HALVES)
        self.assertIn("6 nodes, 7 edges\nleiden: 2 communities, modularity 0.3571", done.stderr)
        self.assertEqual(self.kith("detect graph -q").stderr, "")

    def test_json_keys(self) -> None:
        facts = self.summary("graph --truth halves")
        self.assert_holds(facts, nodes=6, edges=7, self_loops=0, directed=False, communities=2)
        self.assert_holds(facts, modularity=MODULARITY, converged=True, method="leiden", notes=[])
        self.assert_holds(
            facts, nmi=1.0, ami=1.0, jaccard=1.0, f_same=100.0, overlapping_nmi=1.0, f1=1.0
        )
        self.assertLessEqual({"iterations", "seconds_read", "seconds_detect"}, set(facts))

    def test_every_method_finds_two_cliques(self) -> None:
        pairs = [(u, v) for u in range(12) for v in range(u) if u // 6 == v // 6]
        self.write("cliques", "".join(f"{u} {v}\n" for u, v in pairs))
        rows = [f"{v}\t{v // 6}" for v in range(12)]
        for row in self.facts("methods"):
            if "--tags" in row["options"]:
                continue
            method = row["name"] + (" -k 2" if "-k" in row["options"] else "")
            with self.subTest(method):
                facts = self.summary(f"cliques -a {method}")
                self.assert_holds(facts, method=method.split()[0], communities=2, modularity=0.5)
                written = self.read("out").splitlines()[1:]
                self.assertEqual(["\t".join(line.split("\t")[:2]) for line in written], rows)

    def test_methods_lists_each_with_its_flags(self) -> None:
        rows = {row["name"]: row for row in self.facts("methods")}
        flags = ["--max-memberships", "--as-printed", "--guard", "--max-iterations"]
        flags += ["--min-weight", "--strongest", "--reweight"]
        self.assert_holds(rows["copra"], options=flags, overlapping=True)
        self.assert_holds(rows["similarity"], overlapping=False, weights="cut_only")
        self.assert_holds(rows["similarity"]["option_details"][2], values="1 to 3", default=2)
        self.assertRegex(self.kith("methods").stdout, r"--guard +word +auto, off, on +auto ")

    def test_method_options_arrive(self) -> None:
        for options, expected in {
            "--resolution 0 --restarts 1 --seed 010": {"communities": 1, "seed": 10},
            "-a cdabslp --alpha 0.25": {"alpha": 0.25},
            "-a ocdabslp --max-memberships 3 --alpha 1": {"max_memberships": 3, "alpha": 1.0},
            "-a similarity --layers 1 --threshold 0.5": {"layers": 1, "threshold": 0.5},
            "-a similarity --exact": {"estimated": False},
            "-a girvan-newman -k 3": {"communities": 3},
            "-a lpa --guard on": {"guard": "on"},
            "-a cdabslp --alpha 1": {"guard": "off"},
            "-a cdabslp --alpha 1 --guard auto": {"guard": "on"},
            "-a lpa-classic --max-iterations 1": {"iterations": 1, "converged": False},
        }.items():
            with self.subTest(options):
                self.assert_holds(self.summary(f"KARATE {options}"), **expected)

    def test_a_block_model_says_when_more_groups_would_fit_better(self) -> None:
        self.kith("generate blocks --nodes 300 --blocks 5 --degree 16 -o five")
        capped = self.summary("five.edges -a fgsb --max-k 4")
        self.assert_holds(capped, k=4, wants_more_groups=True)
        self.assertIn("more groups would fit better; --max-k raises the limit", capped["notes"])
        self.assert_holds(self.summary("five.edges -a fgsb"), k=5, wants_more_groups=False)

    def test_a_long_wait_is_foretold(self) -> None:
        self.kith("generate lfr --nodes 50000 -o large")
        line = [*COMMAND, "detect", "large.edges", "-a", "girvan-newman", "-o", "out"]
        with subprocess.Popen(line, cwd=self.folder, stderr=subprocess.PIPE, text=True) as run:
            said = run.stderr.readline()
            run.terminate()
        self.assertRegex(said, r"girvan-newman could take up to \d+ (days|years) more")

    def test_the_resolution_of_each_modularity_is_said(self) -> None:
        said = self.kith("detect graph --resolution 2 --summary facts").stderr
        self.assertIn("modularity 0.3571 at resolution 1", said)
        self.assertIn("used resolution 2.0000, at which the modularity is -0.1429", said)
        facts = json.loads(self.read("facts"))
        self.assert_holds(facts, resolution=2.0, modularity=MODULARITY, quality=6 / 7 - 1)

    def test_the_seed_decides_the_result_and_the_threads_do_not(self) -> None:
        one, same, other = (
            self.kith(f"detect KARATE -a lpa-classic {options}").stdout
            for options in ("--seed 1 --threads 1", "--seed 1 --threads 7", "--seed 0")
        )
        self.assertEqual(one, same)
        self.assertNotEqual(one, other)

    def test_fixed_labels_keep_their_names(self) -> None:
        self.write("start", "a\tred\nb\tred\ne\tblue\nf\tblue\n")
        rows = self.kith("detect graph -a lpa --start start --fix").stdout.splitlines()
        self.assertEqual(
            [row.split("\t")[2] for row in rows], ["label", *["red"] * 3, *["blue"] * 3]
        )

    def test_the_block_model_says_who_links_to_whom(self) -> None:
        self.write("sides", "".join(f"l{u} r{v}\n" for u in range(4) for v in range(4)))
        done = self.kith("detect sides -a fgsb -k 2 --summary facts")
        self.assertIn("community 0 links to community 1 (100% of its links", done.stderr)
        facts = json.loads(self.read("facts"))
        self.assertAlmostEqual(facts["block_matrix"][0][1], 0.5, places=3)
        self.assertLess(facts["log_likelihood"], 0)

    def test_what_a_method_does_not_use_is_said(self) -> None:
        self.write("arcs", "a b 2\nc d 1\n")
        notes = " ".join(self.summary("arcs --directed -a girvan-newman -k 1")["notes"])
        for part in ("undirected form", "weights only choose the cut", "more components"):
            self.assertIn(part, notes)

    def test_tags_name_the_communities(self) -> None:
        self.write("tags", TAGS.replace("a\t音乐", "a\t音乐\nz\t").replace("d\tfree", "d\tFREE"))
        facts = self.summary("graph -a tag-cut --tags tags --fold-case -k 2")
        self.assert_holds(
            facts, nodes=7, directed=True, tags=2, core_tags=[["音乐"], ["free jazz"]]
        )
        self.assert_holds(
            facts, users_without_tags=1, users_without_links=1, core_tag_holders=[[3], [3]]
        )
        self.assertIn("1 user that the graph lacks", facts["notes"][0])
        self.assertRegex(
            self.read("out"), "^node\tcommunity\t.*core_tags\tadopted\na\t0\t.*音乐\tno\n"
        )

    def test_an_expansion_that_adds_nothing_says_so(self) -> None:
        self.write("tags", TAGS)
        facts = self.summary("graph -a tag-cut --tags tags --expand")
        self.assertEqual(facts["gained_tags"], 0)
        self.assertIn("expansion added no tag", facts["notes"][-1])

    def test_new_weights_leave_the_modularity_that_of_the_graph(self) -> None:
        facts = self.summary("graph --reweight shared")
        self.assert_holds(facts, reweight="shared", communities=2, modularity=MODULARITY)
        self.assertIn(
            "new weights (--reweight hubs)", self.kith("detect graph --reweight hubs").stderr
        )
        unused = self.summary("graph -a link-clustering --reweight hubs")
        self.assertIn("weights are not used", unused["notes"][0])
        self.refused("detect graph --slices 3 --reweight hubs", 2, "combined with --reweight")

    def test_link_clustering_says_where_it_cut(self) -> None:
        facts = self.summary("graph -a link-clustering")
        self.assert_holds(facts, communities=2, threshold=0.75, partition_density=6 / 7)

    def test_a_looser_tolerance_ends_a_fit_sooner(self) -> None:
        loose, tight = (self.summary(f"KARATE -a fgsb -k 4 --tolerance {x}") for x in (0.1, 1e-9))
        self.assertLess(loose["iterations"], tight["iterations"])

    def test_auto_writes_a_confidence_and_the_scales_that_it_offers(self) -> None:
        said = self.kith("detect KARATE -a auto -o plain").stderr
        self.assertIn("--levels writes them", said)
        self.assertEqual(self.read("plain").split("\n")[0], "node\tcommunity\tconfidence")
        self.kith("detect KARATE -a auto --levels -o out --summary facts")
        offered = [s for s in json.loads(self.read("facts"))["scales"] if s["offered"]]
        header, *rows = [line.split("\t") for line in self.read("out").splitlines()]
        self.assertEqual(header[3:], [f"level_{i + 1}" for i in range(len(offered))])
        counts = [len({row[column] for row in rows}) for column in range(3, len(header))]
        self.assertEqual(counts, [scale["communities"] for scale in reversed(offered)])
        self.assertTrue(all(0 <= float(row[2]) <= 1 for row in rows))
        self.write("unsure", "node\tcommunity\tconfidence\n" + "".join(
            f"{row[0]}\t{row[1]}\t0\n" for row in rows
        ))  # fmt: skip
        self.assert_holds(self.facts("score KARATE unsure --truth plain"), nmi=1, communities=2)

    def test_auto_says_what_it_chose_and_how_sure_it_is(self) -> None:
        said = self.kith("detect KARATE -a auto -o out --summary facts").stderr
        self.assertIn("chose leiden at resolution", said)
        self.assertIn("the evidence is weak", said)
        facts = json.loads(self.read("facts"))
        self.assert_holds(facts, communities=2, significant=False)
        counts = [scale["communities"] for scale in facts["scales"]]
        self.assertEqual((counts[:2], counts), ([1, 2], sorted(counts)))
        lengths = {key: facts[key] for key in ("description_length", "evidence")}
        self.assert_holds(self.facts("score KARATE out"), **lengths)
        said = self.kith("detect - -a auto", input="a b\nb c\nc d\nd a\na c\n").stderr
        self.assertIn("no more grouping than chance", said)
