"""kith update."""

import json

from command import HALVES, TRIANGLES, CommandTest

NAMED = HALVES.replace("\t0", "\t007").replace("\t1", "\t左 side")


class Update(CommandTest):
    def update(self, line: str):
        return json.loads(self.kith(f"update {line} --summary -").stdout)

    def test_with_nothing_changed_the_output_is_the_input(self) -> None:
        self.write("named", NAMED)
        for since in ("", " --since graph"):
            self.assertEqual(self.kith(f"update graph named{since}").stdout, NAMED)

    def test_names_carry_over_and_events_are_told(self) -> None:
        self.write("named", NAMED + "q\t9\n")
        self.write("later", TRIANGLES + "g f\nx y\ny z\nz x\n")
        facts = self.update("later named --since graph -o named")
        self.assertEqual(self.read("named"), NAMED + "g\t左 side\nx\t10\ny\t10\nz\t10\n")
        events = [
            {"kind": "born", "from": [], "to": ["10"]},
            {"kind": "died", "from": ["9"], "to": []},
        ]
        self.assert_holds(facts, moved=0, new_nodes=4, removed_nodes=1, events=events)

    def test_a_community_that_stays_small_gets_a_note(self) -> None:
        self.write("later", TRIANGLES + "x y\n")
        facts = self.update("later halves --min-size 3 -o out")
        self.assertIn("1 community stays below --min-size", facts["notes"][0])

    def test_a_changed_weight_wakes_its_ends(self) -> None:
        self.write("before", TRIANGLES.replace("\n", " 1\n"))
        self.write("later", self.read("before").replace("c d 1", "c d 30"))
        self.assertGreater(self.update("later halves --since before -o out")["moved"], 0)
        self.assertEqual(self.update("later halves --since later -o out")["moved"], 0)

    def test_leidens_options_arrive(self) -> None:
        said = self.kith("update graph halves --resolution 0.1").stderr
        self.assertIn("0, 1 merged into 0", said)
        self.assert_holds(self.update("graph halves --max-size 2 -o out"), communities=3)

    def test_a_name_like_a_formula_reads_back_from_csv(self) -> None:
        self.write("named", NAMED.replace("007", "=sum"))
        self.kith("update graph named -o out.csv")
        self.assertIn("a,'=sum", self.read("out.csv"))
        self.assertEqual(self.kith("update graph out.csv").stdout, self.read("named"))

    def test_a_previous_that_does_not_fit_is_refused_and_left_whole(self) -> None:
        for text, cause in (
            (HALVES + "a\t1\n", "several communities"),
            ("x\t0\n", "no node in common"),
        ):
            self.write("old", text)
            self.refused("update graph old -o old", 1, cause)
            self.assertEqual((self.read("old"), self.files()), (text, {"old"}))

    def test_json_records_the_method_and_its_options(self) -> None:
        for flags in ("--split-above 5", "-a map-equation", "--resolution 4", "-a auto", "-k 3"):
            count = self.facts(f"score KARATE {self.detected(flags)}")["communities"]
            for _ in range(2):
                facts = self.update("KARATE found.json --since KARATE -o found.json")
                self.assert_holds(facts, communities=count, moved=0, notes=[])
            self.assertLessEqual(
                abs(self.update("KARATE found.json -o out")["communities"] - count), 1
            )

    def detected(self, flags: str) -> str:
        self.kith(f"detect KARATE {flags} -o found.json")
        return "found.json"

    def test_a_bare_table_that_changes_wholesale_gets_a_note(self) -> None:
        self.kith("detect KARATE --split-above 3 -o found")
        self.assertIn("changed their community", self.update("KARATE found -o out")["notes"][0])
        self.refused("update KARATE found --split-above 3", 2, "needs the earlier")

    def test_levels_survive_in_a_table(self) -> None:
        self.write(
            "old",
            "node,community,level_1,level_2\na,x,0,0\nb,x,0,0\nc,x,1,0\nd,y,2,1\ne,y,2,1\nf,y,3,1\n",
        )
        self.write("later", TRIANGLES + "g f\n")
        self.kith("update later old --since graph -o old --no-formula-guard")
        rows = [line.split("\t") for line in self.read("old").splitlines()]
        self.assertEqual(rows[0], ["node", "community", "level_1", "level_2"])
        self.assertEqual(
            ["".join(column) for column in zip(*rows[1:], strict=True)],
            ["abcdefg", "xxxyyyy", "0012233", "0001111"],
        )

    def test_a_label_is_not_given_twice(self) -> None:
        self.write("old", HALVES + "q\t7\n")
        self.write("later", TRIANGLES + "x y\n")
        self.assert_holds(self.update("graph old -o old.json"), next_label=8)
        for previous in ("old.json", "halves --next-label 8"):
            self.assertIn("x\t8\n", self.kith(f"update later {previous}").stdout)
