"""The hand-over report, read as a browser and a spreadsheet would."""

import csv
import datetime
import json
import unittest
from html.parser import HTMLParser

from ctl import ctl, line
from fleet import display, site
from simulator import Simulator

MARKUP = '</style><script>alert("$")</script>&amp;'
FORMULA = "=cmd|' /C calc'!A0"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.rows, self.texts = set(), [], [], []
        self.in_cell = False
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("href", "src")]
        if tag == "tr":
            self.rows.append([])
        if tag in ("td", "th"):
            self.rows[-1].append([])
            self.in_cell = True

    def handle_endtag(self, tag):
        self.in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        self.texts.append(data.strip())
        if self.in_cell:
            self.rows[-1][-1].append(data)


def report(sim, name, *target, status=0):
    ctl("--site", sim.site, *target, "report", sim.folder / name, status=status)
    return sim.folder / name


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def office():
    tiled = {"tiling": "on", "wall-columns": 2, "wall-rows": 2}
    return site(
        {**display("A", tile_position=2, hours=8410, brightness=61, **tiled), "id": 7},
        display("B", tile_position=4, **tiled),
        {**display("Dead"), "dead": True},
        display("Off", "agneovo-smq", power="off"),
        name="Head office",
        walls=[{"name": "W", "columns": 2, "rows": 2, "tiles": ["B", "A", None, "Dead"]}],
    )


class Report(unittest.TestCase):
    def test_the_page(self):
        with office() as sim:
            days = {datetime.date.today().isoformat()}
            page = Page(report(sim, "r.html", status=1))
            days.add(datetime.date.today().isoformat())
            self.assertIn("Head office", page.texts)
            self.assertTrue(any(text[:10] in days for text in page.texts))
            self.assertEqual(
                page.rows[:2],
                [
                    [["1", "B", "ID 1", "Is set to position 4"], ["2", "A", "ID 7"]],
                    [["3", "Empty"], ["4", "Dead", "ID 1", "Did not answer"]],
                ],
            )
            facts = [sim.get("A", name) for name in ("model", "serial", "firmware")]
            row = ["A", sim.address_of("A"), "7", *facts, "8410 h", "On"]
            self.assertEqual(page.rows[3], [[cell] for cell in row])
            self.assertEqual([row[-1] for row in page.rows[5:7]], [["No reply"], ["Standby"]])
            self.assertEqual(page.links, [])
            self.assertEqual(sim.log(kind="set"), [])

    def test_what_needs_attention_comes_first(self):
        with office() as sim:
            backup = sim.folder / "b.json"
            ctl("--site", sim.site, "-d", "A", "backup", backup)
            sim.set("A", temperature=74, signal="absent", serial="NEW00000000001")
            ctl("--site", sim.site, "report", "--backup", backup, sim.folder / "r.html", status=1)
            page = Page(sim.folder / "r.html")
            texts = [text for text in page.texts if text]
            listed = texts[texts.index("Needs attention") + 1 : texts.index("Wall: W")]
            self.assertEqual(
                list(zip(listed[::3], listed[1::3])),
                [
                    ("Dead", "No answer"),
                    ("A", "Hot"),
                    ("A", "No signal"),
                    ("B", "Off its plan"),
                    ("A", "Panel replaced"),
                ],
            )
            self.assertIn("74 °C", listed[5])
            self.assertEqual(page.rows[3][-1], ["Hot"])
            self.assertNotRegex(" ".join(listed), "detect|mullionctl|profile")

    def test_a_wall_is_one_table_and_the_site_is_described(self):
        tiles = [
            {**display(name, brightness=level, contrast=47), "id": number, "tiling-stride": 15}
            for number, (name, level) in enumerate([("A", 61), ("B", 62)], 1)
        ]
        for tile in tiles:
            tile["values"].update({"schedule-2-enabled": "on", "schedule-2-on": "07:30"})
        cabling = {"start": "top-right", "order": "rows", "snake": True}
        description = {
            "connections": [{"serial": True, "baud": 19200, "displays": tiles}],
            "walls": [{"name": "W", "columns": 2, "tiles": ["A", "B"], "cabling": cabling}],
            "presets": [{"name": "Night", "entries": [{"wall": "W", "values": {"source": "hdmi2"}}]}],
        }
        with Simulator(description) as sim:
            page = Page(report(sim, "r.html"))
        texts = [text for text in page.texts if text]
        once = ("Brightness", "Contrast", "47", "07:30", "Night", "HDMI 2", "2 → 1")
        self.assertEqual({text: texts.count(text) for text in once}, dict.fromkeys(once, 1))
        heads, a, b, _ = page.rows[-4:]
        self.assertEqual([row[heads.index(["Brightness"])] for row in (a, b)], [["61"], ["62"]])
        self.assertEqual(texts[texts.index("Tiling stride") + 1], "15")
        self.assertIn("Serial, 19200 baud", texts)
        self.assertFalse([text for text in texts if text.startswith("Schedule 1")])

    def test_only_windows_in_use_are_shown(self):
        with site(display("A", window_1_x=4711, free_tile_x=4712)) as sim:
            for held, shown in [
                ({"pip": "off", "free-tile": "off"}, set()),
                ({"pip": "on"}, {"PIP source"}),
                ({"pip": "custom", "free-tile": "on"}, {"PIP source", "4711", "4712"}),
            ]:
                sim.set("A", held)
                texts = set(Page(report(sim, "r.html")).texts)
                self.assertEqual(texts & {"PIP source", "4711", "4712"}, shown)

    def test_the_details_are_kept_in_the_site(self):
        with site(display("A", "agneovo-smq"), project={"number": 7}) as sim:
            ctl("--site", sim.site, "details", "client=" + MARKUP, "Installer=Müller AV")
            ctl("--site", sim.site, "details", "client=", "customer=X", status=2)
            self.assertEqual(json.loads(sim.site.read_text())["project"], {"number": 7})
            ctl("--site", sim.site, "details", "project=Foyer")
            told = {"client": MARKUP, "project": "Foyer", "installer": "Müller AV"}
            self.assertEqual(line("--site", sim.site, "details")["values"], {"name": "", **told})
            texts = [text for text in Page(report(sim, "r.html")).texts if text]
            for key, text in told.items():
                self.assertEqual(texts[texts.index(key.title()) + 1], text)

    def test_the_last_columns_are_the_sites_own(self):
        said = {"mac": "02:00:00:00:00:01", "groups": ["G", "H"], "notes": "Left\nPassword: s3cret"}
        with site({**display("A", "agneovo-smq"), **said}) as sim:
            (row,) = read_csv(report(sim, "r.csv"))
            self.assertEqual(
                list(row.items())[-3:], [("mac", said["mac"]), ("groups", "G; H"), ("notes", "Left")]
            )
            self.assertNotIn("s3cret", report(sim, "r.html").read_text())

    def test_the_spreadsheet(self):
        with office() as sim:
            a, _, dead, off = read_csv(report(sim, "r.CSV", status=1))
            for name, value in sim.values("A").items():
                self.assertEqual(a[name], str(value))
            self.assertEqual([a[key] for key in ("id", "wall", "position")], ["7", "W", "2"])
            self.assertEqual([r["state"] for r in (a, dead, off)], ["on", "no-reply", "standby"])
            self.assertEqual(dead["serial"], "")

    def test_a_target_narrows_it(self):
        with office() as sim:
            page = Page(report(sim, "r.html", "--display", "Off"))
            self.assertEqual([row[0] for row in page.rows], [["Display"], ["Off"]] * 2)

    def test_text_stays_text(self):
        hostile = display(MARKUP, model="<img src=x>", serial="=1+2", firmware="@SUM(A1)")
        displays = [{**hostile, "groups": [MARKUP], "notes": MARKUP}, display(FORMULA + "\x1b[2J")]
        wall = {"name": MARKUP, "columns": 1, "rows": 1, "tiles": [MARKUP]}
        with site(*displays, name=MARKUP, walls=[wall]) as sim:
            page = Page(report(sim, "r.html"))
            self.assertFalse(page.tags & {"script", "img"})
            self.assertIn(MARKUP, page.texts)
            self.assertIn("<img src=x>", page.texts)
            rows = read_csv(report(sim, "r.csv"))
            self.assertEqual((rows[0]["name"], rows[0]["serial"]), (MARKUP, "'=1+2"))
            for cell in (cell for row in rows for cell in row.values()):
                self.assertNotRegex(cell, r"^[=+@]|^-\D|\x1b")
            said = ctl("--site", sim.site, "backup", sim.folder / "b.json").stdout
            self.assertNotIn("\x1b", said)

    def test_a_bad_name_is_refused_before_any_contact(self):
        with site(display("A")) as sim:
            before = sim.site.read_bytes()
            for name in ("site.json", "r.pdf", "missing/r.html"):
                report(sim, name, status=2)
            self.assertEqual((sim.site.read_bytes(), sim.stats()["requests"]), (before, 0))

    def test_no_file_of_another_kind_is_replaced(self):
        with site(display("A", "agneovo-smq")) as sim:
            listed, reported = sim.folder / "list.csv", report(sim, "r.csv")
            ctl("--site", sim.site, "export", listed)
            before = [path.read_bytes() for path in (sim.site, listed, reported)]
            requests = sim.stats()["requests"]
            for words, cause in [
                (("export", sim.site), "is a site"),
                (("export", reported), "is a hand-over report"),
                (("report", listed), "is a list of displays"),
            ]:
                self.assertIn(cause, ctl("--site", sim.site, *words, status=2).stderr)
            self.assertEqual([path.read_bytes() for path in (sim.site, listed, reported)], before)
            self.assertEqual(sim.stats()["requests"], requests)
            ctl("--site", sim.site, "export", listed)
            for name in ("r.csv", "r.html", "r.html"):
                report(sim, name)

    def test_an_empty_file_may_become_a_site(self):
        with site(display("A")) as sim:
            path = sim.folder / "new.json"
            path.touch()
            ctl("--site", path, "--connect", sim.address, "add", "A")
            self.assertEqual(line("--site", path, "list")["display"], "A")
