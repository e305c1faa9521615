"""Importing and exporting a list of displays, through the real window."""

import csv
import json
import unittest

import openpyxl
from driver import BUTTONS, App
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

    def test_the_preview_is_corrected(self):
        sim = self.enterContext(site(display("A", "agneovo-smq")))
        sheet, path = sim.folder / "schedule.xlsx", sim.folder / "new.json"
        book = openpyxl.Workbook()
        book.active.title = "Displays"
        for row in [
            ["Room", "Device", "Type", "IP Address", "Set ID", "Switch", "Port", "Password"],
            ["GROUND FLOOR"],
            ["Lobby", "FPD-01", "Display", sim.address, 1, "SW-01", 7, "example-pw"],
            ["Cafe", "FPD-02", "Display", sim.address, 2, "SW-01", 8],
            ["Gym", "FPD-03", "Display", sim.address, 700],
            ["Pool", "FPD-04", "Display", "TBD"],
            ["Rack", "SW-01", "Network switch", "127.0.0.1:1"],
        ]:
            book.active.append(row)
        spares = book.create_sheet("Spares")
        spares.append(["Name", "IP"])
        spares.append(["Spare 1", "127.0.0.1:1"])
        book.save(sheet)
        with App(path, home=sim.folder / "other") as app:
            app.press("Import a List…")
            app.choose_file("Import a List", sheet)
            dialog = app.dialog("Import Displays")
            dialog.find_text("credentials are never stored")
            app.screenshot("import-schedule")
            self.assertEqual(app.unnamed_controls(), [])

            def choose(name, *keys):
                app.focus()
                app.tab_to(dialog.find("combo box", name).find(BUTTONS), within=dialog)
                app.key("space")
                dialog.find("combo box", name).find("list item")
                app.key(*keys, "Return")

            choose("Sheet", "Down")
            dialog.find("check box", "Spare 1")
            choose("Sheet", "Up")
            dialog.press("Import")
            dialog.find_text("while a faulty row is ticked")
            app.screenshot("import-refused")
            choose("Column “Room”", "Home")
            dialog.wait_gone("label", "Nothing is imported while a faulty row is ticked.")
            app.screenshot("import-corrected")
            app.tab_to(dialog.find("check box", "Cafe"), within=dialog)
            app.key("space")
            dialog.find_text("You chose so.")
            dialog.press("Leave Out Faulty Rows")
            dialog.find_text("1 display in schedule.xlsx")
            dialog.press("Import")
            app.wait(path.exists, "the site is saved")
        (connection,) = json.loads(path.read_text())["connections"]
        self.assertEqual([found["name"] for found in connection["displays"]], ["Lobby"])
        self.assertNotIn("example-pw", path.read_text())
