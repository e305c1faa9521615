"""Recording and replay. Every file in tests/data/recordings is a case."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from ctl import ctl, line
from simulator import Simulator
from stand_in import MODE_FIRST, TableDisplay, text

RECORDINGS = Path(__file__).parents[1] / "data/recordings"
HARMLESS = {"19", "1D", "33", "35", "3B", "45", "A1", "A2", "AD"}
SERIAL, MAC, IP = "AU1A2245000123", "A4B1C2D3E4F5", "010020030040"
PHILIPS = {
    "19": "02",
    "AD": "0D",
    "45": "14",
    "33": "32 33 34 35 36",
    "A1 00": text("43BDL4550D/00"),
    "A1 01": text(f"FB1.2 {SERIAL}"),
    "A2 00": text("2.10"),
    "15": text(SERIAL),
    "82 01": "01 01 01" + text(IP),
    "82 06": "01 01 06" + text(MAC),
}


def replay(path):
    return Simulator(arguments=["--replay", path])


def get_replies(path):
    return {read["get"]: read["reply"] for read in json.loads(path.read_text())["reads"]}


class WithFile(unittest.TestCase):
    def setUp(self):
        self.file = Path(self.enterContext(tempfile.TemporaryDirectory())) / "recording.json"

    def record(self, device, *more, **options):
        return ctl("--connect", device.address, *more, "record", self.file, **options)

    def assert_lacks(self, *secrets):
        replies = b"|".join(bytes.fromhex(reply) for reply in get_replies(self.file).values())
        for secret in secrets:
            self.assertNotIn(secret.encode(), replies + self.file.read_bytes())


class Record(WithFile):
    def test_an_unknown_family_gets_the_harmless_reads_whatever_its_profile(self):
        secrets = ("SN2245000123", "a4:b1:c2:d3:e4:f5", "10.20.30.40")
        labels = {f"A2 0{i}": text(f"is {secret}") for i, secret in enumerate(secrets)}
        with TableDisplay({**MODE_FIRST, **labels, "A1 00": text("55E7000-B1AG")}) as display:
            self.record(display, "--profile", "agneovo-ifp")
            self.assertEqual(display.get_opcodes(), HARMLESS)
        replies = get_replies(self.file)
        self.assertEqual((replies["33"], replies["35"]), ("33 03 20 20 01 01 01 32", "00 03"))
        self.assertEqual(bytes.fromhex(replies["A1 00"]), b"\xa155E7000-B1AG")
        self.assert_lacks(*secrets, "127.0.0.1")

    def test_a_known_family_is_read_in_full_and_replayed(self):
        with TableDisplay(PHILIPS, sicp=True) as display:
            self.record(display)
            self.assertLessEqual({"5B 07", "0F 02", "82 06"}, set(display.requests))
        self.assert_lacks(SERIAL, MAC, IP, "10.20.30.40", "a4:b1", "A4:B1")
        self.assertEqual(len(bytes.fromhex(get_replies(self.file)["15"])), 1 + len(SERIAL))
        with replay(self.file) as sim:
            target = ("--connect", sim.address)
            ctl(*target, "set", "brightness=8")
            raw = line(*target, "--timeout", 1500, "raw", "05 01 00 33 37")["values"]
            self.assertEqual(raw["received"], "0A 01 01 33 08 33 34 35 36 35")
            self.assertEqual(line(*target, "set", "mute=on", status=1)["error"]["kind"], "refused")
            ctl(*target, "set", "power=off")
            ctl(*target, "get", "volume", status=1)

    def test_secrets_are_found_in_other_replies_and_spellings(self):
        secrets = ("10.9.8.7", "a4b1.c2d3.e4f6", "AB-2245-000124", "c4b1c2deeffa", "K7Q9Z", "fe80::a6b1:c2ff")
        texts = {
            "A1 01": text(f"at {secrets[0]}. {secrets[1]}"),
            "A1 02": text(f"{secrets[2]} MAC_{secrets[3]}"),
            "A2 01": text(f"S/N: {secrets[4]} {secrets[5]}"),
        }
        own = {"82 04": "01 01 04" + text("009008007006"), "A2 02": text("dns 9.8.7.6 2024-01-31")}
        with TableDisplay({**PHILIPS, **texts, **own}, sicp=True) as display:
            self.record(display)
        self.assert_lacks(*secrets, "9.8.7.6")
        self.assertIn("43BDL4550D/00", self.file.read_text())
        self.assertIn("2024-01-31", self.file.read_text())
        with TableDisplay({**MODE_FIRST, **texts, "35": text(SERIAL), "3B": "32" * 12}) as display:
            self.record(display)
        self.assert_lacks(*secrets, SERIAL)
        self.assertEqual(get_replies(self.file)["3B"], "3B" + " 32" * 12)

    def test_silence_is_replayed(self):
        with Simulator.of({"profile": "agneovo-smq", "faults": ["deaf opcode=2F"]}) as sim:
            self.record(sim)
        self.assertIsNone(get_replies(self.file)["2F"])
        with replay(self.file) as sim:
            answer = line("--connect", sim.address, "get", "temperature", status=1)
            self.assertEqual(answer["error"]["kind"], "no-reply")

    def test_a_display_that_goes_away_leaves_no_file(self):
        with Simulator.of({"profile": "agneovo-smq", "faults": ["deaf skip=12"]}) as sim:
            self.record(sim, "--timeout", 300, status=1)
        self.assertFalse(self.file.exists())

    def test_only_a_recording_is_replaced(self):
        with TableDisplay(MODE_FIRST) as display:
            for content in ('{"format": 1, "connections": []}', "notes", '{"format": 2, "kind": "recording"}'):
                self.file.write_text(content)
                self.assertIn("This file is", self.record(display, status=2).stderr)
                self.assertEqual(self.file.read_text(), content)
            self.assertEqual(display.requests, [])
            self.file.write_bytes((RECORDINGS / "made-up-short-replies.json").read_bytes())
            self.record(display)
        self.assertEqual(get_replies(self.file)["45"], "45 4D")


class Replay(WithFile):
    def test_every_recording_is_detected_and_read_as_it_says(self):
        paths = sorted(RECORDINGS.glob("*.json"))
        self.assertTrue(paths)
        for path in paths:
            recording = json.loads(path.read_text())
            with self.subTest(path.name), replay(path) as sim:
                target = ("--connect", sim.address, "--id", recording.get("id", 1))
                found = line(*target, "record", self.file)["values"]
                self.assertEqual(found.get("profile"), recording.get("profile"))
                again = {read["get"]: read for read in json.loads(self.file.read_text())["reads"]}
                for read in recording["reads"]:
                    if "meaning" in read:
                        self.assertEqual(again[read["get"]].get("meaning"), read["meaning"])
                    elif read["get"] in again:
                        self.assertEqual(again[read["get"]]["reply"], read["reply"])

    def test_a_bad_recording_is_refused_with_its_cause(self):
        sound = {"format": 1, "kind": "recording", "framing": "a6", "reads": [{"get": "19"}]}
        for change, cause in (
            ({"kind": "backup"}, "not a recording"),
            ({"format": 2}, "format"),
            ({"framing": "x"}, "framing"),
            ({"id": 0}, "id"),
            ({"reads": []}, "reads"),
            ({"reads": [7]}, "reads[0]"),
            ({"reads": [{"get": ""}]}, "get"),
            ({"reads": [{"get": "19"}, {"get": "19"}]}, "twice"),
            ({"reads": [{"get": "19", "reply": "45 01"}]}, "reply"),
            ({"reads": [{"get": "19", "reply": "19" * 42}]}, "at most 40"),
        ):
            self.file.write_text(json.dumps({**sound, **change}))
            words = [os.environ["MULLION_SIM"], "--until-eof", "--replay", self.file]
            done = subprocess.run(words, input="", capture_output=True, encoding="utf-8", check=False)
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.stderr.partition("recording.json: ")[2])
