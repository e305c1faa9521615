"""backup, compare, restore, clone and the backup before a reset."""

import json
import re
import unittest
from pathlib import Path

from ctl import ctl, line, lines
from fleet import PATIENT_MS, display, site, written
from simulator import Simulator

SAMPLE = Path(__file__).parent.parent / "data/backup-format-1.json"
PROFILES = sorted(p.stem for p in (Path(__file__).parents[2] / "data/profiles").glob("*.json"))


def back_up(sim, *target, **options):
    path = sim.folder / "backup.json"
    ctl("--site", sim.site, *target, "backup", path, **options)
    return path


def saved(path):
    return {entry["name"]: entry for entry in json.loads(path.read_text())["displays"]}


def connect(sim, profile, *more):
    return ("--connect", sim.address, "--profile", profile, "--timeout", PATIENT_MS, *more)


class Backup(unittest.TestCase):
    def test_every_profile_there_and_back(self):
        with site(*(display(profile, profile) for profile in PROFILES)) as sim:
            before = {profile: sim.values(profile) for profile in PROFILES}
            path = back_up(sim)
            requests = [(r["display"], r["hex"]) for r in sim.log()]
            self.assertEqual(len(requests), len(set(requests)))
            self.assertEqual({name: e["values"] for name, e in saved(path).items()}, before)
            ctl("--site", sim.site, "compare", path)
            ctl("--site", sim.site, "restore", path)
            self.assertEqual(sim.log(kind="set"), [])

            sim.set("all", brightness=3, volume=4)
            for answer in lines("--site", sim.site, "compare", path, status=1):
                self.assertEqual(answer["values"], {"brightness": 3, "volume": 4})
                self.assertEqual(answer["backup"], {"brightness": 70, "volume": 20})
                self.assertEqual(answer["error"]["kind"], "unconfirmed")
            ctl("--site", sim.site, "--dry-run", "restore", path)
            self.assertEqual(sim.log(kind="set"), [])
            ctl("--site", sim.site, "restore", path)
            self.assertEqual(sim.stats()["sets"], 2 * len(PROFILES))
            self.assertEqual({profile: sim.values(profile) for profile in PROFILES}, before)

    def test_what_moves_by_itself_is_no_drift(self):
        with site(display("A", time_sync="off")) as sim:
            path = back_up(sim)
            sim.set("A", hours=9, temperature=60, time="03:04", date="2027-02-03", freeze="on")
            self.assertIn("1 display is as in", ctl("--site", sim.site, "compare", path).stdout)
            ctl("--site", sim.site, "restore", path)
            self.assertEqual(sim.log(kind="set"), [])

    def test_restoring_the_source_keeps_its_playlist(self):
        with site(display("A", source="hdmi1", source_playlist=3)) as sim:
            path = back_up(sim)
            sim.set("A", source="dvi")
            ctl("--site", sim.site, "restore", path)
            wanted = {"source": "hdmi1", "source-playlist": 3}
            self.assertEqual(sim.values("A", *wanted), wanted)

    def test_a_doctored_file_replays_no_action(self):
        with site(display("A")) as sim:
            path = back_up(sim)
            text = json.loads(path.read_text())
            text["displays"][0]["values"].update({"factory-reset": "", "set-monitor-id": 9})
            path.write_text(json.dumps(text))
            ctl("--site", sim.site, "restore", path)
            self.assertEqual(sim.log(kind="set"), [])

    def test_power_is_left_alone(self):
        with site(display("On"), display("Off", power="off")) as sim:
            path = back_up(sim)
            ctl("--site", sim.site, "compare", path)
            sim.set("On", power="off", brightness=1)
            sim.set("Off", power="on")
            for answer in lines("--site", sim.site, "restore", path, status=1):
                self.assertIn("standby", answer["error"]["message"])
            self.assertEqual(sim.log(kind="set"), [])

    def test_refusals_are_noted_and_not_written_blind(self):
        with site(display("A", "philips-sicp1")) as sim:
            path = back_up(sim)
            sim.fault("A", "refuse", opcode="45")
            sim.set("A", volume=1, brightness=2)
            self.assertRegex(
                ctl("--site", sim.site, "backup", sim.folder / "b.json").stdout, "refused: volume"
            )
            self.assertIn("volume", saved(sim.folder / "b.json")["A"]["skipped"])
            answer = line("--site", sim.site, "restore", path)
            self.assertEqual(answer["values"], {"brightness": 70})
            self.assertIn("volume", answer["skipped"])

    def test_a_later_backup_loses_nothing(self):
        names = ["Gone", "Asleep", "Coy", "Fine", "Unasked"]
        with site(*(display(name, "philips-sicp1") for name in names)) as sim:
            before = saved(back_up(sim))
            sim.set("all", brightness=5, volume=6)
            sim.run("unplug", "Gone")
            sim.set("Asleep", power="off")
            sim.fault("Coy", "refuse", opcode="45")
            after = saved(back_up(sim, "--display", *names[:4], status=1))
            self.assertEqual(list(after), names)
            for name in ("Gone", "Asleep", "Unasked"):
                self.assertEqual(after[name], before[name])
            self.assertEqual(after["Coy"]["values"], {**before["Coy"]["values"], "brightness": 5})
            self.assertEqual(after["Fine"]["values"]["volume"], 6)

    def test_other_files_are_neither_used_nor_overwritten(self):
        sample = SAMPLE.read_text()
        with site(display("A")) as sim:
            path = sim.folder / "other.json"
            for text, cause in [
                (sim.site.read_text(), "not a backup"),
                ("Dear all,", "line 1"),
                (sample[:200], "line"),
                (sample.replace('"format": 1', '"format": 2'), "newer"),
                (sample.replace('"id": 1', '"id": 256'), "displays[0].id"),
                (sample.replace("64", "[64]"), "displays[0].values.brightness"),
                (sample.replace('"vga-clock"', "3"), "displays[0].skipped"),
                (sample.replace('"Boardroom"', '""'), "displays[1].name"),
                (sample.replace("2026-03-01T", "Monday "), "taken"),
                ('{"format": 1, "kind": "backup", "displays": [7]}', "displays[0]"),
            ]:
                path.write_text(text)
                for command in ("backup", "compare", "restore"):
                    message = ctl("--site", sim.site, command, path, status=2).stderr
                    self.assertIn("other.json", message)
                    self.assertIn(cause, message)
                self.assertEqual(path.read_text(), text)
            ctl("--site", sim.site, "backup", sim.folder, status=2)
            ctl("--site", sim.site, "backup", sim.folder / "missing/b.json", status=2)
            self.assertEqual(sim.stats()["requests"], 0)

    def test_the_sample_of_format_1_with_unknown_keys(self):
        with site(display("Lobby 1", "philips-sicp1"), display("New")) as sim:
            path = sim.folder / "sample.json"
            path.write_text(SAMPLE.read_text().replace('"taken"', '"later": [{}], "taken"'))
            wanted = {"source": "dvi", "brightness": 64, "volume": 12}
            # The sample is of another site, with other addresses and serial numbers.
            self.assertEqual(line("--site", sim.site, "--yes", "restore", path)["values"], wanted)
            self.assertEqual(sim.values("Lobby 1", *wanted), wanted)
            _, new = lines("--site", sim.site, "--all", "compare", path, status=1)
            self.assertEqual(new["error"]["kind"], "invalid")
            ctl("--site", sim.site, "--display", "New", "restore", path, status=2)


class Matching(unittest.TestCase):
    def test_each_id_of_a_chain_has_its_own_entry(self):
        with Simulator.of(*(display(f"D{n}", volume=n) for n in (1, 2))) as sim:
            path = sim.folder / "chain.json"
            for number in (1, 2):
                ctl(*connect(sim, "philips-sicp2", "--id", number), "backup", path)
            sim.set("all", volume=9)
            ctl(*connect(sim, "philips-sicp2", "--id", 1), "restore", path)
            ctl("--site", sim.site, "--display", "D2", "restore", path)
            self.assertEqual([sim.get(name, "volume") for name in ("D1", "D2")], [1, 2])

    def test_a_sole_entry_serves_a_sole_display(self):
        with site(display("A", volume=1), display("B"), display("C")) as sim:
            path = back_up(sim, "--display", "A")
            ctl("--site", sim.site, "--display", "B", "C", "restore", path, status=2)
            ctl("--site", sim.site, "--display", "B", "restore", path)
            self.assertEqual([sim.get(name, "volume") for name in "BC"], [1, 20])

    def test_a_new_panel_in_the_same_tile(self):
        wall = {"name": "W", "columns": 2, "rows": 1, "tiles": ["A", "Old"]}
        place = {"tiling": "on", "wall-columns": 2, "tile-position": 2, "red-gain": 201}
        old = display("Old", color_temperature="user", **place)
        spare = display("Spare", color_temperature="6500k")
        with site(display("A"), old, spare, walls=[wall]) as sim:
            path = back_up(sim, "--wall", "W")
            text = json.loads(sim.site.read_text())
            del text["connections"][1]
            text["walls"][0]["tiles"][1] = "Spare"
            sim.site.write_text(json.dumps(text))
            said = ctl("--site", sim.site, "compare", path, status=1).stdout
            self.assertRegex(said, f"Spare: The panel was replaced.*{sim.get('Old', 'serial')}")
            ctl("--site", sim.site, "restore", path)
            self.assertEqual(sim.values("Spare", *place), place)
            same, new = lines("--site", sim.site, "compare", path)
            self.assertNotIn("replaced", same)
            self.assertEqual(new["replaced"]["display"], sim.get("Spare", "serial"))


class Clone(unittest.TestCase):
    OWN = {"tile-position": 2, "wall-columns": 2, "group-id": 7, "red-gain": 201}
    COMMON = {"source": "dvi", "brightness": 33, "color-temperature": "user", "power-led": "on"}

    def test_place_and_trims_only_when_asked(self):
        with site(display("A", **self.OWN, **self.COMMON), display("B")) as sim:
            own = sim.values("B", *self.OWN)
            ctl("--site", sim.site, "--all", "clone", "A")
            self.assertEqual(sim.values("B", *self.COMMON, *self.OWN), {**self.COMMON, **own})
            answer = line("--site", sim.site, "--all", "clone", "A", "--with-trims")
            self.assertEqual(answer["values"], {"red-gain": 201})
            ctl("--site", sim.site, "--all", "clone", "--with-place", "A")
            self.assertEqual(sim.values("B", *self.OWN), self.OWN)
            self.assertEqual(written(sim, "A"), [])

    def test_a_number_is_not_carried_to_another_scale(self):
        with site(display("A", "philips-sicp1", hue=50, treble=5), display("B", "a6-signage", hue=0)) as sim:
            path = sim.folder / "a.json"
            ctl("--site", sim.site, "--display", "A", "backup", path)
            answer = line("--site", sim.site, "--display", "B", "clone", "A")
            self.assertIn("scale", answer["skipped"]["hue"])
            self.assertIn("scale", answer["skipped"]["treble"])
            self.assertEqual(sim.get("B", "hue"), 0)
            answer = line("--site", sim.site, "--display", "B", "restore", path, status=1)
            self.assertIn("Not restored: aspect", answer["error"]["message"])
            self.assertEqual(sim.get("B", "hue"), 0)
            ctl("--site", sim.site, "--display", "A", "clone", "B")
            self.assertEqual(sim.get("A", "hue"), 50)

    def test_every_family_to_every_other(self):
        with site(*(display(p, p, brightness=10 + n) for n, p in enumerate(PROFILES))) as sim:
            path = back_up(sim)
            for number, source in enumerate(PROFILES):
                answers = lines("--site", sim.site, "--all", "clone", "--from", path, source)
                self.assertEqual({sim.get(p, "brightness") for p in PROFILES}, {10 + number})
                if source == "philips-sicp2":
                    self.assertIn("no such setting", answers[1]["skipped"]["power-led"])

    def test_mistakes_write_nothing(self):
        with site(display("A"), display("Off", power="off")) as sim:
            path = back_up(sim)
            for words, status in [
                (["clone", "A"], 2),
                (["--all", "clone"], 2),
                (["--all", "clone", "Nobody"], 2),
                (["--display", "A", "clone", "A"], 2),
                (["--all", "clone", "--from", path], 2),
                (["--all", "clone", "--from", path, "Off"], 2),
                (["--all", "clone", "Off"], 1),
                (["--all", "clone", "A"], 1),
            ]:
                ctl("--site", sim.site, *words, status=status)
            self.assertEqual(sim.log(kind="set"), [])


class Reset(unittest.TestCase):
    def reset(self, sim, *target, status=0, value=""):
        env = {"XDG_DATA_HOME": str(sim.folder / "data")}
        return ctl(*target, "--yes", "do", f"factory-reset={value}", status=status, env=env)

    def test_a_backup_comes_first_and_undoes_it(self):
        for profile in ("a6-signage", "philips-sicp1", "philips-sicp2"):
            with Simulator.of(display("A", profile, brightness=13, volume=14)) as sim:
                before = sim.values("A")
                value = "scaler" if profile == "philips-sicp2" else ""
                said = self.reset(sim, *connect(sim, profile), value=value).stderr
                path = re.search("saved first, in (.*)", said)[1]
                self.assertEqual(Path(path).parent, sim.folder / "data/mullion/backups")
                self.assertEqual(sim.get("A", "brightness"), 70)
                ctl(*connect(sim, profile), "restore", path)
                self.assertEqual(sim.values("A"), before)

    def test_no_backup_no_reset(self):
        with site(display("A"), display("Off", power="off"), {**display("X"), "dead": True}) as sim:
            (sim.folder / "data").write_text("not a folder")
            said = self.reset(sim, "--site", sim.site, "--all", status=1).stderr
            self.assertEqual(said.count("the reset was not sent"), 3)
            self.reset(sim, *connect(sim, "philips-sicp2", "--id", 0), status=2)
            self.assertEqual(sim.log(kind="set"), [])


class Origin(unittest.TestCase):
    def restore(self, sim, backup, site_name, *options, status=0, serial=None, address=None):
        """With a backup that differs from the truth in these ways. Gives what was said."""
        changed = json.loads(json.dumps(backup))
        changed["site"] = site_name
        entry = changed["displays"][0]
        entry["values"]["serial"] = serial or entry["values"]["serial"]
        entry["address"] = address or entry["address"]
        path = sim.folder / "changed.json"
        path.write_text(json.dumps(changed))
        sim.set("Lobby 1", brightness=5)
        said = ctl("--site", sim.site, *options, "restore", path, status=status).stderr
        self.assertEqual(sim.get("Lobby 1", "brightness"), 5 if status else 64)
        return said

    def test_only_another_sites_backup_needs_consent(self):
        with site(display("Lobby 1", "philips-sicp1", brightness=64), name="Ours") as sim:
            backup = json.loads(back_up(sim).read_text())
            panel, place = {"serial": "OTHER000000001"}, {"address": "127.0.0.1:9"}
            said = self.restore(sim, backup, "Theirs", status=2, **panel, **place)
            self.assertRegex(said, "another site.*“Theirs”.*--yes")
            self.assertNotIn("replaced", said)
            self.restore(sim, backup, "Theirs", "--yes", **panel, **place)
            self.assertIn("replaced", self.restore(sim, backup, "Ours", **panel, **place))
            self.restore(sim, backup, "Our old name", **panel)
            self.restore(sim, backup, "Our old name", **place)

    def test_another_sites_backup_is_not_overwritten(self):
        with site(display("Lobby 1", "philips-sicp1"), name="Ours") as sim:
            path = back_up(sim)
            ours = path.read_text()
            for site_name, serial, changes, status in [
                ("Theirs", "OTHER", {"address": "127.0.0.1:9"}, 2),
                ("Theirs", "OTHER", {}, 2),
                ("Theirs", "OTHER", {"address": "127.0.0.1:9", "name": "Foyer"}, 0),
                ("Ours", "OTHER", {"address": "127.0.0.1:9"}, 0),
                ("Our old name", None, {}, 0),
            ]:
                earlier = {**json.loads(ours), "site": site_name}
                entry = earlier["displays"][0]
                entry.update(changes)
                entry["values"]["serial"] = serial or entry["values"]["serial"]
                path.write_text(json.dumps(earlier))
                said = ctl("--site", sim.site, "backup", path, status=status).stderr
                self.assertEqual("another site" in said, status == 2)
                self.assertEqual(json.loads(path.read_text()) == earlier, status == 2)
