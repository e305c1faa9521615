"""Portrait walls and layouts from mullionctl, against simulated displays."""

import csv
import json
import unittest

from ctl import ctl, lines
from simulator import Simulator

SPLIT = {
    "name": "Split",
    "zones": [{"column": 2, "row": 1, "columns": 2, "rows": 2, "source": "hdmi2"}],
}
HALVES = {
    "name": "Halves",
    "zones": [{"row": 1, "columns": 3, "rows": 1}, {"row": 2, "columns": 3, "rows": 1}],
}


class WallTest(unittest.TestCase):
    def start(self, columns=3, rows=2, profile="philips-sicp2", presets=(), **keys):
        """The wall "W" of "T 1", "T 2" and so on, from left to right and then top to bottom."""
        self.names = [f"T {number + 1}" for number in range(columns * rows)]
        chain = {"name": "T", "profile": profile, "count": len(self.names)}
        wall = {"name": "W", "columns": columns, "rows": rows, "tiles": self.names, **keys}
        self.sim = self.enterContext(
            Simulator({"connections": [{"serial": True, "displays": [chain]}]})
        )
        self.edit(lambda site: site.update(walls=[wall], presets=list(presets)))
        self.site = ("--site", self.sim.site)
        self.wall = (*self.site, "--wall", "W")

    def saved(self):
        return json.loads(self.sim.site.read_text())

    def edit(self, change):
        site = self.saved()
        change(site)
        self.sim.site.write_text(json.dumps(site))

    def held(self, setting):
        return [self.sim.get(name, setting) for name in self.names]

    def places(self):
        """(position, columns, rows), or None for a single screen."""
        values = [self.sim.values(name) for name in self.names]
        return [
            (v["tile-position"], v["wall-columns"], v["wall-rows"]) if v["tiling"] == "on" else None
            for v in values
        ]

    def report(self, suffix="html"):
        path = self.sim.folder / f"report.{suffix}"
        ctl(*self.site, "report", path)
        return path.read_text(encoding="utf-8-sig")


class Portrait(WallTest):
    def test_positions_are_in_the_screens_own_frame(self):
        self.start()
        for degrees, positions in ((90, [5, 3, 1, 6, 4, 2]), (270, [2, 4, 6, 1, 3, 5])):
            made = ctl(*self.site, "--all", "--yes", "make-wall", "W", "3x2", "--rotation", degrees)
            self.assertIn("2 × 3 to the displays: (3 − 1) × 15 + 2 = 32 = 0x20", made.stdout)
            self.assertIn("assumes a source that sends the picture turned", made.stdout)
            ctl(*self.wall, "apply-wall")
            self.assertEqual(self.places(), [(position, 2, 3) for position in positions])

            planned = self.saved()["walls"][0]
            self.assertEqual(ctl(*self.wall, "read-wall").stdout, made.stdout)
            ctl(*self.wall, "remove-wall")
            ctl(*self.site, "--all", "read-wall", "--rotation", degrees, "--save", "W")
            del planned["cabling"]
            self.assertEqual(self.saved()["walls"], [planned])

        page = self.report()
        self.assertIn('<b>2</b><span class="name">T 1</span>', page)
        self.assertIn("turned 90° counterclockwise", page)
        self.assertNotIn('class="failed"', page)
        rows = csv.DictReader(self.report("csv").splitlines())
        self.assertEqual([row["position"] for row in rows], list("246135"))

    def test_a_stride_limits_the_screens_own_frame(self):
        self.start(11, 1, rotation=90)
        self.assertIn("11 × 1 is 1 × 11", ctl(*self.wall, "apply-wall", status=2).stderr)
        self.edit(lambda site: site["walls"][0].update(columns=1, rows=11))
        ctl(*self.wall, "apply-wall")
        self.assertEqual(self.places(), [(position, 11, 1) for position in range(1, 12)])

    def test_another_angle_is_refused(self):
        self.start(rotation=180)
        self.assertIn("walls[0].rotation: ", ctl(*self.wall, "show-wall", status=2).stderr)
        self.edit(lambda site: site["walls"][0].update(rotation="90"))
        self.assertIn("Write 90 without quotation", ctl(*self.wall, "show-wall", status=2).stderr)
        self.edit(lambda site: site.update(walls=[]))
        refused = ctl(*self.site, "make-wall", "V", "2x2", "--rotation", "left", status=2)
        self.assertIn("--rotation: This must be 0, 90", refused.stderr)


class Layouts(WallTest):
    def test_a_zone_is_a_wall_of_its_own_and_the_rest_single_screens(self):
        self.start(layouts=[SPLIT, HALVES])
        ctl(*self.wall, "apply-wall")
        ctl(*self.wall, "apply-wall", "--layout", "split")
        zone = [(position, 2, 2) for position in range(1, 5)]
        self.assertEqual(self.places(), [None, *zone[:2], None, *zone[2:]])
        self.assertEqual(self.held("source"), ["hdmi1", "hdmi2", "hdmi2"] * 2)

        self.assertIn("hold the layout “Split”", ctl(*self.wall, "read-wall").stdout)
        before = self.saved()
        ctl(*self.wall, "--yes", "read-wall", "--save", "W", status=2)
        self.assertEqual(self.saved(), before)
        page = self.report()
        self.assertIn("Zone 1: 2 × 2 at column 2, row 1, on HDMI 2 (H/V byte 0x11)", page)
        self.assertNotIn('class="failed"', page)

        # A tile that missed the change is off the plan, though it holds that of one picture.
        self.sim.set("T 1", tiling="on")
        self.assertIn("T 1: ", ctl(*self.wall, "read-wall", status=1).stderr)
        self.assertEqual(self.report().count("it is a single screen"), 1)

    def test_zones_turn_with_the_wall(self):
        self.start(rotation=90, layouts=[HALVES], tiles=["T 1", None, "T 3", "T 4", "T 5", "T 6"])
        ctl(*self.wall, "apply-wall", "--layout", "Halves")
        self.assertEqual(
            self.places(), [(3, 1, 3), None, (1, 1, 3), (3, 1, 3), (2, 1, 3), (1, 1, 3)]
        )

    def test_a_zone_may_fit_a_stride_that_the_wall_does_not(self):
        zones = [{"column": 4, "columns": 3}, {"column": 1, "source": "DVI"}]
        self.start(6, 1, "philips-sicp1", layouts=[{"name": "L", "zones": zones}])
        ctl(*self.wall, "apply-wall", status=2)
        ctl(*self.wall, "apply-wall", "--layout", "L")
        self.assertEqual(self.places(), [None] * 3 + [(1, 3, 1), (2, 3, 1), (3, 3, 1)])
        self.assertEqual(self.sim.get("T 1", "source"), "dvi")

    def test_a_turned_zone_has_the_byte_of_each_stride(self):
        """The zone is 3 × 2 from the front, so 2 × 3 to its displays: 2 × stride + 2."""
        layouts = [{"name": "L", "zones": [{"column": 2, "columns": 3, "rows": 2}]}]
        for profile, stride, byte in (
            ("a6-signage", 10, "16"),
            ("philips-sicp1", 5, "0C"),
            ("philips-sicp1", 15, "20"),
            ("philips-sicp2", 5, "0C"),
            ("philips-sicp2", 15, "20"),
        ):
            self.start(4, 2, profile, layouts=layouts)
            for degrees, positions in ((90, "531642"), (270, "246135")):

                def turn(site):
                    site["walls"][0]["rotation"] = degrees
                    for display in site["connections"][0]["displays"]:
                        display["tiling-stride"] = stride

                self.edit(turn)
                results = lines(*self.wall, "--dry-run", "apply-wall", "--layout", "L")
                sets = [result["frames"][0][-17:-3] for result in results]
                zone = [f"22 01 00 0{position} {byte}" for position in positions]
                self.assertEqual(sets, ["22 00 02 00 00", *zone[:3], "22 00 02 00 00", *zone[3:]])

    def test_a_dry_run_gives_frames_with_no_contact(self):
        self.start(3, 1, "philips-sicp1", layouts=[{"name": "L", "zones": [{"columns": 2}]}])
        results = lines(*self.wall, "--dry-run", "apply-wall", "--layout", "L")
        # The manual's tiling set: on or off, then 02, 00 and 00 to keep the other three.
        self.assertEqual(results[1]["frames"], ["08 02 22 01 00 02 02 29"])
        self.assertEqual(results[2]["frames"], ["08 03 22 00 02 00 00 2B"])
        self.assertEqual(self.sim.stats()["requests"], 0)

    def test_faults_are_explained_before_anything_is_sent(self):
        faults = {
            "overlap at column 2, row 2": [{"columns": 2, "rows": 2}, {"column": 2, "row": 2}],
            "reaches off the wall": [{"column": 3, "columns": 2}],
            "columns 1 to 3": [{"column": 0}],
            "Did you mean": [{"source": "hmdi2"}],
        }
        layouts = [{"name": f"L{n}", "zones": zones} for n, zones in enumerate(faults.values())]
        presets = [
            {"name": name, "entries": [{"wall": "W", "layout": name, "values": {"volume": 1}}]}
            for name in ("L0", "Gone")
        ]
        self.start(layouts=[*layouts, SPLIT], presets=presets)
        for number, cause in enumerate(faults):
            (first, *_) = lines(*self.wall, "apply-wall", "--layout", f"L{number}", status=2)
            self.assertIn(cause, first["error"]["message"])
        for words, cause in (
            ((*self.wall, "apply-wall", "--layout", "Spilt"), "Did you mean “Split”"),
            ((*self.site, "preset", "L0"), "overlap"),
            ((*self.site, "preset", "Gone"), "It has these: L0"),
        ):
            self.assertIn(cause, lines(*words, status=2)[0]["error"]["message"])
        self.assertIn("overlap", ctl(*self.site, "list").stderr)
        self.assertIn("T 1: Zone 1 of “L3”: source cannot be", ctl(*self.wall, "layouts").stderr)
        self.edit(lambda site: site["walls"][0]["layouts"][0]["zones"][0].update(row=-1))
        refused = ctl(*self.site, "list", status=2)
        self.assertIn("row: This must be a whole number from 1", refused.stderr)
        self.assertEqual(self.sim.stats()["requests"], 0)

    def test_layouts_are_made_renamed_and_removed(self):
        self.start()
        made = ctl(*self.wall, "make-layout", "Split", "2x2@2,1=hdmi2")
        self.assertIn("zone 1, 3: T 5 (ID 5)", made.stdout)
        self.assertEqual(self.saved()["walls"][0]["layouts"], [SPLIT])
        self.assertEqual(lines(*self.wall, "layouts")[0]["zones"], SPLIT["zones"])
        self.assertIn("(2 − 1) × 15 + 2 = 17 = 0x11", ctl(*self.wall, "show-wall").stdout)
        for words, cause in (
            (("Split",), "--yes"),
            (("L", "2x2"), "no zone"),
            (("L", "2x2@3,1"), "off the wall"),
            (("L", "2x1@1,1", "1x1@2,1"), "overlap"),
            (("L", "1x1@1,1=hmdi2"), "hdmi2"),
        ):
            self.assertIn(cause, ctl(*self.wall, "make-layout", *words, status=2).stderr)

        shrunk = ctl(*self.site, "--yes", "make-wall", "W", "2x2")
        self.assertIn("reaches off the wall", shrunk.stderr)
        self.assertEqual(self.saved()["walls"][0]["layouts"], [SPLIT])

        ctl(*self.wall, "save-preset", "P", "--layout", "Split")
        ctl(*self.wall, "rename-layout", "Split", "Bar")
        self.assertEqual(self.saved()["presets"][0]["entries"][0]["layout"], "Bar")
        self.assertEqual(ctl(*self.site, "complete", "layouts", "w").stdout, "Bar\n")
        self.assertIn("“P” is left without", ctl(*self.wall, "remove-layout", "Bar").stderr)
        self.assertEqual(self.saved()["presets"][0]["entries"], [])
        self.assertNotIn("layouts", self.saved()["walls"][0])

    def test_a_preset_recalls_a_layout_and_is_updated_to_what_the_wall_holds(self):
        entry = {"wall": "W", "layout": "Split", "values": {"source": "displayport"}}
        self.start(layouts=[SPLIT, HALVES], presets=[{"name": "P", "entries": [entry]}])
        ctl(*self.site, "preset", "P")
        self.assertEqual(self.held("source"), ["displayport", "hdmi2", "hdmi2"] * 2)
        self.assertEqual(self.places()[3:], [None, (3, 2, 2), (4, 2, 2)])
        self.assertIn("<span>Layout <b>Split</b></span>", self.report())
        ctl(*self.site, "save-preset", "P")
        self.assertEqual(self.saved()["presets"][0]["entries"], [entry])

        ctl(*self.wall, "apply-wall", "--layout", "Halves")
        ctl(*self.wall, "set", "source=displayport")
        ctl(*self.site, "save-preset", "P")
        self.assertEqual(self.saved()["presets"][0]["entries"], [{**entry, "layout": "Halves"}])

        ctl(*self.wall, "apply-wall")
        ctl(*self.site, "save-preset", "P")
        ctl(*self.wall, "apply-wall", "--layout", "Split")
        ctl(*self.site, "preset", "P")
        self.assertEqual(self.places(), [(position, 3, 2) for position in range(1, 7)])
