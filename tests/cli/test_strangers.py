"""Displays that no profile fits, and devices that are no displays, against stand-ins."""

import json
import tempfile
import unittest
from pathlib import Path

from ctl import ctl, line, lines
from stand_in import MODE_FIRST, Device, TableDisplay, text

HARMLESS = {"19", "1D", "33", "35", "3B", "45", "A1", "A2", "AD"}
AGAINST = "gamma=50,source:short,model:unanswered,color-temperature:unanswered"
FEW = ("--ids", "1-2")


class UnknownFamily(unittest.TestCase):
    def setUp(self):
        self.display = self.enterContext(TableDisplay(MODE_FIRST))
        self.target = ("--connect", self.display.address)

    def test_detect_gives_the_nearest_and_no_profile(self):
        answer = line(*self.target, "detect", status=1)
        self.assertEqual(answer["values"], {"nearest": "planar-simplicity", "against": AGAINST})
        self.assertIn("gamma would be 50", answer["error"]["message"])
        self.assertLessEqual(self.display.get_opcodes(), HARMLESS)

    def test_only_what_all_families_share_is_read(self):
        self.assertEqual(line(*self.target, "dump")["values"], {"power": "on", "volume": 77})
        self.assertIn("family is unknown", ctl(*self.target, "get", "brightness", status=1).stderr)
        self.assertLessEqual(self.display.get_opcodes(), HARMLESS)

    def test_only_power_is_written(self):
        for words in (["set", "brightness=8"], ["set", "power=off", "volume=8", "--yes"], ["lock", "--yes"]):
            error = line(*self.target, *words, status=1)["error"]
            self.assertEqual(error["kind"], "unsupported")
            self.assertIn("planar-simplicity", error["message"])
        self.assertLessEqual(self.display.get_opcodes(), HARMLESS)
        for state, code in (("off", b"\1"), ("on", b"\2")):
            self.assertEqual(line(*self.target, "set", f"power={state}")["values"], {"power": state})
            self.assertEqual(self.display.reports[b"\x19"], code)

    def test_files_say_why_they_hold_little_and_write_nothing_back(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        site = ("--site", folder / "site.json")
        ctl(*self.target, *site, "add", "A")
        for words in (["backup", folder / "b.json"], ["report", folder / "r.html"]):
            self.assertEqual(ctl(*site, "--all", *words).stderr.count("No profile fits"), 1)
        self.display.reports[b"\x45"] = b"\x05"
        self.assertIn("No profile fits", ctl(*site, "--all", "restore", folder / "b.json", status=1).stderr)
        self.assertLessEqual(self.display.get_opcodes(), HARMLESS)

    def test_a_chosen_profile_warns_and_writes(self):
        done = ctl(*self.target, "--profile", "a6-signage", "set", "volume=8", status=1)
        self.assertIn("neither its profile nor any other", done.stderr)
        self.assertNotIn("planar", done.stderr)
        self.assertIn("44 08", self.display.requests)

    def test_a_scan_adds_it_without_a_profile(self):
        site = Path(self.enterContext(tempfile.TemporaryDirectory())) / "site.json"
        values = line(*self.target, "--site", site, "scan", *FEW, "--add")["values"]
        self.assertEqual((values.get("profile"), values["against"]), (None, AGAINST))
        self.assertEqual(line("--site", site, "get", "volume")["values"], {"volume": 77})
        self.assertEqual(json.loads(site.read_text())["connections"][0]["displays"][0]["profile"], "auto")


class Others(unittest.TestCase):
    def test_a_framing_with_one_profile_is_no_proof(self):
        with TableDisplay({**MODE_FIRST, "19": "01"}, sicp=True) as display:
            answer = line("--connect", display.address, "set", "power=on", "brightness=8", status=1)
            self.assertIn("No profile fits", answer["error"]["message"])
            self.assertLessEqual(display.get_opcodes(), {*HARMLESS, "18"})

    def test_standby_leaves_no_profile_in_the_site(self):
        site = Path(self.enterContext(tempfile.TemporaryDirectory())) / "site.json"
        with TableDisplay({**MODE_FIRST, "19": "01"}, sicp=True) as display:
            ctl("--connect", display.address, "--site", site, "scan", *FEW, "--add")
            ctl("--site", site, "--all", "set", "power=on")
            answer = line("--site", site, "--all", "set", "brightness=8", status=1)
            self.assertEqual(answer["error"]["kind"], "unsupported")
            self.assertLessEqual(display.get_opcodes(), {*HARMLESS, "18"})

    def test_a_display_that_tells_only_its_power_is_switched_off(self):
        with TableDisplay({"19": "02"}) as display:
            self.assertEqual(line("--connect", display.address, "get", "power")["values"], {"power": "on"})
            ctl("--connect", display.address, "set", "power=off")
            self.assertEqual(display.reports[b"\x19"], b"\1")

    def test_an_old_edition_with_a_new_name_and_short_replies_is_known(self):
        reports = {"19": "02", "AD": "55", "45": "14", "33": "32 32 32 32 32", "35": "01", "3B": "03"}
        reports |= {"1D": "01", "A1 00": text("QX-7700"), "A2 00": text("V1.88")}
        with TableDisplay(reports, sicp=True) as display:
            values = line("--connect", display.address, "detect")["values"]
            self.assertEqual(values, {"profile": "philips-sicp2", "model": "QX-7700"})


class Noise(unittest.TestCase):
    def test_a_scan_says_what_it_heard(self):
        for keys, heard in (
            ({"reply": b"ERR \x1b[2J bad command\r\n"}, "“ERR \\x1B[2J bad command”"),
            ({"heartbeat": b"\xff"}, "reply: FF."),
            ({"reply": bytes.fromhex("AA FF 01 03 4E 00 01 52")}, "AA FF 01 03 4E 00 01 52"),
        ):
            with self.subTest(heard), Device(**keys) as device:
                (answer,) = lines("--connect", device.address, "scan", *FEW, status=1)
                self.assertIn(heard.lower(), answer["error"]["message"].lower())

    def test_detect_quotes_text(self):
        with Device(reply=b"ERROR\r\n") as device:
            done = ctl("--connect", device.address, "--timeout", 200, "detect", status=1)
            self.assertIn("“ERROR”", done.stderr)

    def test_a_display_is_found_behind_a_heartbeat(self):
        with TableDisplay(MODE_FIRST, heartbeat=b"\xfe") as display:
            done = ctl("--json", "--connect", display.address, "scan", *FEW)
            self.assertEqual(json.loads(done.stdout)["values"]["id"], 1)
            self.assertIn("reply: FE.", done.stderr)
