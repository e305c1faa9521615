"""Importing and exporting a list of displays, through the real window."""

import csv
import unittest

from driver import App
from fleet import MARKUP, display, site


class Lists(unittest.TestCase):
    def test_import_into_an_empty_site_and_export(self):
        sim = self.enterContext(site(display("A", "agneovo-smq", hours=4321)))
        folder, address = sim.folder, sim.address
        sheet, path = folder / "list.csv", folder / "new.json"
        head = f"Name;IP;Set ID;Profile\n{MARKUP};{address};01;agneovo-smq\n"
        sheet.write_text(f"{head}Spare;{address};700;agneovo-smq\n")
        with App(path, home=folder / "other") as app:
            app.press("Import a List…")
            app.choose_file("Import a List", sheet)
            dialog = app.dialog("Import Displays")
            dialog.find_text("Line 3:")
            app.screenshot("import-form")
            sheet.write_text(head)
            dialog.press("Read Again")
            app.find_text("1 display in list.csv")
            self.assertFalse(path.exists())
            app.dialog("Import Displays").press("Import")
            app.find(None, "4321 h")

            app.pick("Main Menu", "Export the List…")
            app.choose_file("Export the List", folder / "out.csv", saving=True)
            app.find_text("List exported")
        with (folder / "out.csv").open(encoding="utf-8-sig", newline="") as file:
            self.assertEqual([row["name"] for row in csv.DictReader(file)], [MARKUP])
