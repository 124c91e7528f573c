"""kith report. The page itself is tested in a browser, with the Python package."""

from command import TRIANGLES, CommandTest


class Report(CommandTest):
    def test_the_page_names_no_folder_and_no_host(self):
        self.write("twice", TRIANGLES * 2)
        self.kith(f"report {self.folder}/twice halves -o page.html")
        page = self.read("page.html")
        self.assertIn("twice: 7 repeated edges merged", page)
        self.assertNotIn(self.folder.name, page)
        self.assertNotRegex(page, '(src|href)="(?!data:)')

    def test_usage(self):
        self.refused("report graph", 2, "--output is required")
        self.refused("report graph halves -a lpa -o page.html", 2, "excludes")
        self.refused("report graph halves -k 2 -o page.html", 2, "do not apply")
        self.refused("report graph -o page.svg", 2, "writes an HTML page")
        self.refused("report graph halves -o halves", 2, "halves")
        self.assertEqual(self.files(), set())
