"""Importing workbooks that openpyxl and XlsxWriter wrote, correcting an import, and exporting."""

import datetime
import json
import tempfile
import unittest
import zipfile
from pathlib import Path

import openpyxl
import openpyxl.styles
import xlsxwriter
from ctl import ctl

MEBIBYTE = 1024 * 1024
SHEET = "xl/worksheets/sheet1.xml"


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.site = self.folder / "site.json"
        self.book = self.folder / "list.xlsx"

    def run_import(self, path, *words):
        """The displays' values by name, and what was said."""
        done = ctl("--json", "-n", "-s", self.site, "import", path, *words)
        found = [json.loads(line) for line in done.stdout.splitlines()]
        return {line["display"]: line["values"] for line in found}, done.stderr

    def refusal(self, path, *words):
        said = ctl("-s", self.site, "import", path, *words, status=2).stderr
        self.assertFalse(self.site.exists())
        return said

    def write_book(self, *rows):
        with xlsxwriter.Workbook(self.book) as book:
            sheet = book.add_worksheet()
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)

    def rewrite(self, part, change):
        with zipfile.ZipFile(self.book) as archive:
            parts = {name: archive.read(name).decode() for name in archive.namelist()}
        parts[part] = change(parts[part])
        with zipfile.ZipFile(self.book, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, text in parts.items():
                archive.writestr(name, text)


class Workbooks(InFolder):
    def test_a_schedule_from_openpyxl(self):
        book = openpyxl.Workbook()
        book.active.title = "Cover"
        book.active.append(["Address:", "1 Main Street"])
        network = book.create_sheet("Network")
        for row in [["Name", "IP", "MAC"], *([f"Switch {n}", f"192.0.2.{n}"] for n in range(1, 9))]:
            network.append(row)
        old = book.create_sheet("Displays 2019")
        old.sheet_state = "hidden"
        old.append(["Name", "IP", "Set ID", "MAC", "Group", "Notes"])
        old.append(["Gone", "192.0.2.99"])
        sheet = book.create_sheet("AV")
        for row in [
            ["Device schedule"],
            ["Name", "Room", "Network", None, "Set ID", "Fitted", "Password"],
            [None, None, "IP Address", "Port"],
            ["Ground floor"],
            ["Wall 1", 1.1, "192.0.2.10", 4001, 1, datetime.date(2024, 3, 1), "example-pw"],
            ["Wall 2", None, None, None, 2.0],
            ["Filtered", 2, "192.0.2.11"],
            ["Dropped", 3, "192.0.2.12"],
            ["Total", None, "=COUNTA(C5:C8)"],
        ]:
            sheet.append(row)
        for cells in ("A1:G1", "A2:A3", "B2:B3", "C2:D2", "A4:G4", "B5:B6", "C5:C6", "D5:D6"):
            sheet.merge_cells(cells)
        sheet["B5"].number_format = "0.00"
        sheet.row_dimensions[7].hidden = True
        for cell in sheet[8]:
            cell.font = openpyxl.styles.Font(strike=True)
        book.save(self.book)

        found, said = self.run_import(self.book)
        common = {"address": "192.0.2.10:4001", "profile": "auto", "groups": ["Ground floor"]}
        self.assertEqual(
            found,
            {
                "Wall 1": {**common, "id": 1, "notes": "Room: 1.10\nFitted: 2024-03-01"},
                "Wall 2": {**common, "id": 2, "notes": "Room: 1.10"},
            },
        )
        for part in ("sheet “AV”", "“Network” has addresses too", "IP Address → address", "hidden"):
            self.assertIn(part, said)
        self.assertIn("struck through", said)
        self.assertNotIn("example-pw", said)
        self.assertIn("Filtered", self.run_import(self.book, "--take-lines", "7")[0])
        self.assertEqual(list(self.run_import(self.book, "--sheet", "displays 2019")[0]), ["Gone"])
        self.assertIn("Cover, Network", self.refusal(self.book, "--sheet", "Roof"))

    def test_strings_and_formulas_from_xlsxwriter(self):
        for inline in (False, True):
            with xlsxwriter.Workbook(self.book, {"constant_memory": inline}) as book:
                sheet = book.add_worksheet()
                sheet.write_row("B3", ["Name", "IP", "Monitor ID", "MAC", "Notes"])
                sheet.write_rich_string("B4", "Café ", book.add_format({"bold": True}), "<1> & 2")
                sheet.write_formula("C4", '="192.0.2."&10', None, "192.0.2.10")
                sheet.write_formula("D4", "=1+2", None, 3)
                sheet.write_number("E4", 5005301, book.add_format({"num_format": "0" * 12}))
                sheet.write_string("F4", "one\r\ntwo _x0041_")
            expected = {"address": "192.0.2.10", "id": 3, "profile": "auto", "groups": []}
            expected |= {"mac": "00:00:05:00:53:01", "notes": "one\ntwo _x0041_"}
            self.assertEqual(self.run_import(self.book)[0], {"Café <1> & 2": expected})

    def test_a_mac_address_stored_as_a_number_keeps_its_zeros(self):
        self.write_book(["Name", "IP", "MAC"], ["A", "192.0.2.1", 1122334455])
        ctl("-s", self.site, "import", self.book)
        self.assertIn('"00:11:22:33:44:55"', self.site.read_text())

    def test_a_formula_without_a_result_is_no_id(self):
        rows = [["Name", "IP", "Set ID"], ["A", "192.0.2.1", "=1+1"]]
        self.write_book(*rows)
        self.assertIn("line 2: The formula in the column “Set ID”", self.refusal(self.book))
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(self.book)
        self.assertIn("line 2: The formula in the column “Set ID”", self.refusal(self.book))

    def test_other_kinds_are_named(self):
        compound = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)
        self.write_book(["IP"], ["192.0.2.1"])
        for data, cause in [
            (self.book.read_bytes()[:-100], "damaged or cut short"),
            (compound, "old .xls workbook"),
            (compound + "EncryptedPackage\0".encode("utf-16-le"), "encrypted"),
        ]:
            self.book.write_bytes(data)
            self.assertIn(cause, self.refusal(self.book))
        with zipfile.ZipFile(self.book, "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("content.xml", "<document-content/>")
        self.assertIn(".ods", self.refusal(self.book))

    def test_entities_are_refused(self):
        private = self.folder / "private.txt"
        private.write_text("not-for-import")
        self.write_book(["Name", "IP"], ["MARK", "192.0.2.1"])
        start = f'<!DOCTYPE sst [<!ENTITY e SYSTEM "{private.as_uri()}">]><sst'
        self.rewrite("xl/sharedStrings.xml", lambda t: t.replace("<sst", start).replace("MARK", "&e;"))
        said = self.refusal(self.book)
        self.assertIn("document type", said)
        self.assertNotIn("not-for-import", said)

    def test_limits(self):
        long_text = '<row><c t="s"><v>1</v></c></row>' * 2300
        for filling, cause in [
            (" " * 64 * MEBIBYTE, "more than 64 MiB"),
            (long_text, "more than 64 MiB"),
            ("<row><c><v>1</v></c></row>" * 50050, "more than 50000 rows"),
            ('<row><c r="IW9"><v>1</v></c></row>', "more than 256 cells"),
            ("<row>" + '<c t="s"><v>1</v></c>' * 4 + "</row>", "longer than 100000 bytes"),
            ("<a>" * 64, "64 levels"),
        ]:
            self.write_book(["IP"], ["x" * 30000])
            self.rewrite(SHEET, lambda text: text.replace("</sheetData>", filling + "</sheetData>"))
            self.assertIn(cause, self.refusal(self.book))
        book = openpyxl.Workbook()
        for _ in range(250):
            book.create_sheet()
        book.save(self.book)
        self.assertIn("more than 250 sheets", self.refusal(self.book))


class Corrections(InFolder):
    def test_columns_and_rows(self):
        path = self.folder / "list.csv"
        path.write_text("Tag;Reach;Nr;Cost\nA;a.example;2;9\nB;b.example;300;9\nC;c.example;4;9\n")
        self.assertIn("No column has the heading", self.refusal(path))
        words = ["--column", "address=reach", "--column=name=Tag", "--column", "id=C"]
        words += ["--column", "ignore=Cost"]
        self.assertIn("--skip-bad", self.refusal(path, *words))
        found, said = self.run_import(path, *words, "--skip-bad", "--skip-lines", "4")
        self.assertEqual(found, {"A": {"address": "a.example", "id": 2, "profile": "auto", "groups": []}})
        self.assertIn("Line 3, “B”, is left out. “300”", said)
        self.assertIn("Tag, Reach, Nr, Cost", self.refusal(path, *words, "--column", "mac=Nope"))
        self.assertIn("FIELD=HEADING", self.refusal(path, *words, "--column", "cost=Cost"))

    def test_an_export_has_the_chosen_displays_and_no_password(self):
        displays = [
            {"name": "Cafe", "id": 1, "profile": "auto", "notes": "Ladder\nPassword: example-pw"},
            {"name": "Gym", "id": 2, "profile": "auto"},
        ]
        connection = {"address": "127.0.0.1:1", "displays": displays}
        self.site.write_text(json.dumps({"format": 1, "connections": [connection]}))
        path = self.folder / "out.csv"
        self.assertIn("Credentials", ctl("-s", self.site, "-d", "Cafe", "export", path).stderr)
        self.assertEqual(path.read_text().splitlines()[1:], ["Cafe,127.0.0.1:1,1,auto,,,,,,,,,Ladder"])
        page = self.folder / "report.html"
        ctl("-s", self.site, "-d", "Cafe", "report", page, status=1)
        self.assertIn("Ladder", page.read_text())
        self.assertNotIn("example-pw", page.read_text())
