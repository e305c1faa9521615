"""What people type: letter case, labels, steps and slips."""

import json
import tempfile
import unittest
from pathlib import Path

from ctl import ctl, line, lines
from fleet import display, site
from locales import locale_env
from simulator import Simulator


class Offline(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.env = {"XDG_DATA_HOME": str(self.folder)}
        self.site = self.folder / "mullion/site.json"
        self.site.parent.mkdir()

    def write(self, *displays, connection=None, **keys):
        displays = [{"id": i + 1, "profile": "agneovo-smq", **d} for i, d in enumerate(displays)]
        connections = [{"address": "127.0.0.1:9", "displays": displays, **(connection or {})}]
        self.site.write_text(json.dumps({"format": 1, "connections": connections, **keys}))

    def run_ctl(self, *words, status=0):
        return ctl(*words, status=status, env=self.env)

    def chosen(self, *words):
        return [answer["display"] for answer in lines(*words, "list", env=self.env)]

    def test_names_in_any_case(self):
        self.write(
            {"name": "Café", "groups": ["Floor 2"]},
            {"name": "Hall"},
            {"name": "HALL"},
            {"name": "status"},
            walls=[{"name": "Lobby", "tiles": ["Hall"]}],
        )
        self.assertEqual(self.chosen("-d", "CAFÉ", "-d", "HALL"), ["Café", "HALL"])
        self.assertEqual(self.chosen("-d", "Hall", "status"), ["Hall", "status"])
        self.assertEqual(self.chosen("-g", "floor 2"), ["Café"])
        self.assertEqual(self.chosen("-w", "lobby"), ["Hall"])
        self.assertIn("Type one of them", self.run_ctl("-d", "hall", "LIST", status=2).stderr)

    def test_slips_get_a_suggestion(self):
        self.write(
            {"name": "Boardroom", "groups": ["Floor 2"]},
            walls=[{"name": "Lobby"}],
            presets=[{"name": "Night"}],
        )
        for words, advice in [
            ("stauts", "“status”?"),
            ("off Boardroom", "--display NAME"),
            ("scna --ids 1-3", "“scan”?"),
            ("--dispaly x list", "“--display”?"),
            ("list --ids 1", "only with: scan"),
            ("get brigthness", "“brightness”?"),
            ("-a set input=hdmi1", "“source”?"),
            ("-a set source=hmdi1", "“hdmi1”?"),
            ("-d Bordroom list", "“Boardroom”?"),
            ("-g Flor2 list", "“Floor 2”?"),
            ("-w Loby show-wall", "“Lobby”?"),
            ("preset nigth", "“Night”?"),
            ("-a set brightness=+10", "brightness+=10"),
            ("-a dim +10", "brightness+=10"),
            ("-a dim -10", "brightness-=10"),
            ("-a set source+=1", "no steps"),
            ("-a set volume+=1 Volume=3", "twice"),
        ]:
            self.assertIn(advice, self.run_ctl(*words.split(), status=2).stderr, words)

    def test_the_default_site_is_read_but_not_written_unasked(self):
        self.assertIn("--connect", self.run_ctl("list", status=2).stderr)
        self.write({"name": "Only"})
        self.assertEqual(self.chosen(), ["Only"])
        for words in ("off", "set volume=1", "dim 3", "restore backup.json"):
            self.assertIn("--all", self.run_ctl(*words.split(), status=2).stderr)

    def test_rename_takes_walls_and_presets_along(self):
        entries = [{"display": "A", "values": {"volume": 1}}]
        self.write(
            {"name": "A"},
            {"name": "B"},
            walls=[{"name": "W", "tiles": ["A"]}],
            presets=[{"name": "P", "entries": entries}],
        )
        self.run_ctl("rename", "a", "B", status=2)
        self.run_ctl("rename", "a", "Foyer")
        saved = json.loads(self.site.read_text())
        self.assertEqual(saved["walls"][0]["tiles"], ["Foyer"])
        self.assertEqual(saved["presets"][0]["entries"][0]["display"], "Foyer")

    def test_a_wall_in_another_case_is_another_wall(self):
        self.write({"name": "A"}, walls=[{"name": "Lobby", "tiles": ["A"]}])
        self.assertIn("“Lobby”", self.run_ctl("--yes", "make-wall", "lobby", "2x2").stderr)
        walls = json.loads(self.site.read_text())["walls"]
        self.assertEqual([(w["name"], w["tiles"][0]) for w in walls], [("Lobby", "A"), ("lobby", None)])

    def test_a_removal_in_another_case_is_told(self):
        self.write({"name": "Hall"}, {"name": "Bar"}, presets=[{"name": "Night"}])
        self.assertIn("“Hall”", self.run_ctl("remove", "hall").stderr)
        self.assertIn("“Night”", self.run_ctl("remove-preset", "night").stderr)
        self.assertEqual(self.run_ctl("remove", "Bar").stderr, "")

    def test_help(self):
        self.assertEqual(ctl("help").stdout, ctl("--help", env={"LC_ALL": "C.UTF-8"}).stdout)
        self.assertIn("--blinks", ctl("help", "Identify").stdout)

    def test_slips_in_a_site_file_are_told_and_kept(self):
        entries = [{"group": "Flor 2", "values": {"brigthness": 20, "source": "hmdi1"}}]
        self.write(
            {"name": "A", "ID": 2, "group": "x", "tiling_stride": 15, "asset": 7},
            {"name": "B", "group": "x", "groups": ["Floor 2"], "baud": 19200},
            connection={"port": 4001, "baudrate": 19200},
            presets=[{"name": "N", "entries": entries}],
        )
        told = self.run_ctl("rename", "A", "C").stderr
        for pattern in (
            "“ID”.*“id”",
            "1 other place.*“group”.*“groups”",
            "“tiling_stride”.*“tiling-stride”",
            "“baud”.*connection",
            "“port”.*“address”",
            "“baudrate”.*“baud”",
            "“Flor 2”.*“Floor 2”",
            "“brigthness”.*“brightness”",
            "“hmdi1”.*“hdmi1”",
        ):
            self.assertRegex(told, pattern)
        self.assertEqual(len(told.splitlines()), 9)
        for kept in ("baudrate", "tiling_stride", "asset", "Flor 2", "brigthness"):
            self.assertIn(kept, self.site.read_text())


class Live(unittest.TestCase):
    def test_labels_in_two_languages_and_in_a_preset(self):
        values = {"Brightness": "30%", "Source": "HDMI 1", "mute": "no"}
        with site(display("Hall")) as sim:
            words = ("-s", sim.site, "SET", "source=HDMI 2", "Helligkeit=50%", "Mute=true")
            self.assertEqual(
                line(*words, env=locale_env("de_DE"))["values"],
                {"source": "hdmi2", "brightness": 50, "mute": "on"},
            )
            saved = json.loads(sim.site.read_text())
            saved["presets"] = [{"name": "Night", "entries": [{"all": True, "values": values}]}]
            sim.site.write_text(json.dumps(saved))
            self.assertEqual(ctl("-s", sim.site, "preset", "night").stderr, "")
            wanted = {"brightness": 30, "source": "hdmi1", "mute": "off"}
            self.assertEqual(sim.values("Hall", *wanted), wanted)

    def test_a_display_that_is_detected_first(self):
        with Simulator.of({"profile": "agneovo-smq", "values": {"brightness": 50}}) as sim:
            words = ("-c", sim.address, "--timeout", 20000)
            self.assertIn("+=10", ctl(*words, "set", "brightness=+10", status=2).stderr)
            self.assertIn("“brightness”?", ctl(*words, "get", "brigthness", status=1).stderr)
            self.assertEqual(line(*words, "set", "Brightness+=10")["values"], {"brightness": 60})

    def test_steps_start_from_each_display_and_stop_at_the_end(self):
        fleet = (display("A", volume=20, brightness=3), display("B", "a6-signage", volume=58))
        with site(*fleet) as sim:
            sim.set("B", brightness=50)
            answers = lines("-s", sim.site, "-a", "set", "volume+=5", "brightness-=5")
            self.assertEqual(
                [answer["values"] for answer in answers],
                [{"volume": 25, "brightness": 0}, {"volume": 60, "brightness": 45}],
            )

    def test_on_off_and_status(self):
        fleet = (display("A", source="hdmi2", temperature=74), {**display("B"), "dead": True})
        with site(*fleet) as sim:
            table = ctl("-s", sim.site, "status", status=1).stdout
            self.assertRegex(table, r"\nA +On +HDMI 2 .* 74 °C.* Hot\nB +No reply +- ")
            ctl("-s", sim.site, "-d", "a", "off")
            answers = lines("-s", sim.site, "status", status=1)
            self.assertEqual([answer["state"] for answer in answers], ["standby", "no-reply"])
            ctl("-s", sim.site, "-d", "a", "on")
            self.assertEqual(sim.get("A", "power"), "on")

    def test_one_cause_is_said_once(self):
        with Simulator.of({"profile": "agneovo-smq", "count": 3}) as sim:
            sim.run("unplug", sim.address)
            told = ctl("-s", sim.site, "get", "power", status=1).stderr
            self.assertRegex(told, r"\Amullionctl: 3 displays \(Display 1, Display 2, Display 3\): .*\n\Z")
            self.assertEqual(len(lines("-s", sim.site, "get", "power", status=1)), 3)

    def test_a_silent_chain_is_said_once(self):
        with Simulator.of({"profile": "agneovo-smq", "count": 2, "dead": True}, timeout_ms=50) as sim:
            told = ctl("-s", sim.site, "get", "power", status=1).stderr
            self.assertEqual(len(told.splitlines()), 1)
            self.assertIn(f"ID 1, 2 at {sim.address}", told)

    def test_saving_in_another_case_replaces_nothing(self):
        night = {"name": "Night", "entries": [{"all": True, "values": {"volume": 1}}]}
        with site(display("Hall", volume=20), presets=[night]) as sim:
            self.assertIn("“Night”", ctl("-s", sim.site, "save-preset", "night", "volume").stderr)
            presets = json.loads(sim.site.read_text())["presets"]
            self.assertEqual([preset["name"] for preset in presets], ["Night", "night"])
            self.assertEqual(presets[0], night)

    def test_a_preset_has_no_steps(self):
        up = {"name": "Up", "entries": [{"all": True, "values": {"brightness": "+10"}}]}
        with site(display("Hall", brightness=50)) as sim:
            saved = {**json.loads(sim.site.read_text()), "presets": [up]}
            sim.site.write_text(json.dumps(saved))
            self.assertIn("no steps", ctl("-s", sim.site, "list").stderr)
            self.assertNotIn("+=", ctl("-s", sim.site, "preset", "Up", status=2).stderr)
            saved["connections"][0]["displays"][0]["profile"] = "auto"
            sim.site.write_text(json.dumps(saved))
            self.assertIn("no steps", ctl("-s", sim.site, "preset", "Up", status=2).stderr)
            self.assertEqual(sim.get("Hall", "brightness"), 50)
