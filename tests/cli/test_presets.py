"""Recalling, capturing and keeping presets, judged by what the simulated displays hold."""

import json
import unittest

from ctl import ctl, line, lines
from fleet import display, site, written


def preset(values, name="P", **target):
    return {"name": name, "entries": [{**(target or {"all": True}), "values": values}]}


def entries(sim, name="P"):
    (found,) = [p for p in json.loads(sim.site.read_text())["presets"] if p["name"] == name]
    return found["entries"]


def first_names(sim, target):
    return [next(iter(r["values"])) for r in sim.log(target, "set") if r["done"]]


class Recall(unittest.TestCase):
    def test_order_is_power_source_mode_picture_locks(self):
        wanted = {
            "keypad-lock": "locked",
            "red-gain": 200,
            "color-temperature": "user",
            "source": "dvi",
            "power": "on",
        }
        asleep = {**display("A", power="off", color_temperature="6500k"), "boot-ms": 700}
        with site(asleep, presets=[preset(wanted)]) as sim:
            self.assertEqual(line("--site", sim.site, "preset", "P")["values"], wanted)
            self.assertEqual(sim.values("A", *wanted), wanted)
            self.assertEqual(first_names(sim, "A"), list(reversed(wanted)))

    def test_only_what_differs_is_written(self):
        wanted = {"power": "on", "source": "hdmi1", "brightness": 20, "contrast": 41, "volume": 20}
        panels = [
            display(f"T{n}", brightness=20 if n > 4 else 70, contrast=41) for n in range(1, 10)
        ]
        with site(*panels, presets=[preset(wanted)]) as sim:
            answers = lines("--site", sim.site, "preset", "P")
            self.assertEqual([a["values"] for a in answers], [{"brightness": 20}] * 4 + [{}] * 5)
            self.assertEqual(sim.stats()["sets"], 4)
            sim.run("forget")
            ctl("--site", sim.site, "preset", "P")
            # Four reads each, and one that brings the connection in step.
            self.assertEqual((sim.stats()["sets"], sim.stats()["gets"]), (0, 9 * (4 + 1)))

    def test_power_off_comes_last_and_wakes_nobody(self):
        wanted = {"power": "off", "keypad-lock": "locked", "brightness": 5}
        with site(display("On"), display("Off", power="off"), presets=[preset(wanted)]) as sim:
            _, off = lines("--site", sim.site, "preset", "P")
            self.assertEqual(first_names(sim, "On"), ["brightness", "keypad-lock", "power"])
            self.assertEqual(sim.log("Off", "set"), [])
            self.assertEqual(set(off["skipped"]), {"brightness", "keypad-lock"})

    def test_a_sleeping_network_is_woken(self):
        sleeper = {**display("A", power="off"), "mac": "02:00:00:00:00:01", "network-sleeps": True}
        with site(sleeper, presets=[preset({"power": "on", "volume": 3})]) as sim:
            ctl("--site", sim.site, "preset", "P")
            self.assertEqual(sim.values("A", "power", "volume"), {"power": "on", "volume": 3})

    def test_a_refused_setting_does_not_hold_up_the_rest(self):
        wanted = {"red-gain": 9, "volume": 3, "power": "off"}
        with site(display("A", color_temperature="6500k"), presets=[preset(wanted)]) as sim:
            answer = line("--site", sim.site, "preset", "P", status=1)
            self.assertEqual(answer["error"]["kind"], "refused")
            self.assertEqual(answer["values"], {"volume": 3, "power": "off"})
            self.assertEqual(sim.values("A", "volume", "power"), answer["values"])

    def test_a_refused_source_does(self):
        with site(display("A"), presets=[preset({"source": "dvi", "brightness": 3})]) as sim:
            sim.fault("A", "refuse", on="set", opcode="AC")
            ctl("--site", sim.site, "preset", "P", status=1)
            self.assertEqual(written(sim), [])

    def test_mixed_families_and_a_dead_display(self):
        displays = [display("A"), display("B", "agneovo-ifp"), {**display("C"), "dead": True}]
        with site(*displays, presets=[preset({"volume": 7, "power-led": "on"})]) as sim:
            a, b, c = lines("--site", sim.site, "preset", "P", status=1)
            self.assertEqual((a["ok"], b["ok"], c["error"]["kind"]), (True, True, "no-reply"))
            self.assertEqual(list(b["skipped"]), ["power-led"])
            self.assertEqual([sim.get(name, "volume") for name in "AB"], [7, 7])

    def test_a_target_narrows_it(self):
        presets = [preset({"volume": 7}), preset({"volume": 8}, "Q", display="A")]
        with site(display("A"), display("B"), presets=presets) as sim:
            ctl("--site", sim.site, "--display", "B", "preset", "P")
            done = ctl("--site", sim.site, "--display", "B", "preset", "Q", status=2)
            self.assertIn("holds nothing", done.stderr)
            self.assertEqual([sim.get(name, "volume") for name in "AB"], [20, 7])

    def test_mistakes_and_dry_runs_write_nothing(self):
        presets = [
            preset({"volume": 7}),
            preset({"volume": 7, "brightness": 500}, "Range"),
            preset({"volume": 7, "brightnes": 5}, "Name"),
            preset({"factory-reset": ""}, "Action"),
        ]
        with site(display("A", "philips-sicp1"), presets=presets) as sim:
            for name, cause in [
                ("Range", "0 to 100"),
                ("Name", "brightnes"),
                ("Action", "cannot write"),
                ("Nope", "Range"),
            ]:
                self.assertIn(cause, ctl("--site", sim.site, "preset", name, status=2).stderr)
            self.assertEqual(len(line("--site", sim.site, "--dry-run", "preset", "P")["frames"]), 1)
            self.assertEqual(sim.log(kind="set"), [])

    def test_a_broadcast_gets_everything_unasked(self):
        with site(display("A", "philips-sicp1"), presets=[preset({"power": "off"})]) as sim:
            text = json.loads(sim.site.read_text())
            text["connections"][0]["displays"][0]["id"] = 0
            sim.site.write_text(json.dumps(text))
            self.assertEqual(line("--site", sim.site, "preset", "P")["proof"], "sent")
            sim.wait_for("A", "power", "off")
            self.assertEqual(sim.stats()["gets"], 0)


class Capture(unittest.TestCase):
    def test_there_and_back(self):
        displays = [
            display("A", "philips-sicp1", source="dvi", brightness=11),
            display("B", "agneovo-smq", volume=4),
            display("C", power="off"),
        ]
        with site(*displays) as sim:
            before = {name: sim.values(name) for name in "ABC"}
            ctl("--site", sim.site, "save-preset", "P")
            self.assertEqual(sim.log(kind="set"), [])
            sim.set("all", power="on")
            sim.set("A", source="vga", brightness=90)
            sim.set("B", volume=50, power="off")
            ctl("--site", sim.site, "preset", "P")
            self.assertEqual({name: sim.values(name) for name in "ABC"}, before)

    def test_shared_values_go_to_the_wall_and_the_rest_to_its_displays(self):
        wall = {"name": "W", "columns": 2, "rows": 1, "tiles": ["A", "B"]}
        displays = [display("A", brightness=60), display("B", brightness=62), display("C")]
        with site(*displays, walls=[wall]) as sim:
            ctl("--site", sim.site, "--wall", "W", "save-preset", "P", "source", "brightness")
            self.assertEqual(
                entries(sim),
                [
                    {"wall": "W", "values": {"source": "hdmi1"}},
                    {"display": "A", "values": {"brightness": 60}},
                    {"display": "B", "values": {"brightness": 62}},
                ],
            )
            self.assertEqual(sim.stats("C")["requests"], 0)

    def test_an_update_keeps_its_displays_and_settings(self):
        displays = [{**display(name), "groups": ["G"]} for name in "AB"]
        displays += [{**display("Dead"), "groups": ["G"], "dead": True}, display("Other")]
        with site(*displays, presets=[preset({"volume": 7}, group="G")]) as sim:
            sim.set("A", volume=7)
            ctl("--site", sim.site, "save-preset", "P", status=1)
            self.assertEqual(
                line("--site", sim.site, "presets")["displays"],
                {"A": {"volume": 7}, "B": {"volume": 20}, "Dead": {"volume": 7}},
            )

    def test_a_gain_that_is_not_in_force_is_left_out(self):
        displays = [display("A", color_temperature="6500k"), display("B", color_temperature="user")]
        with site(*displays) as sim:
            a, b = lines("--site", sim.site, "save-preset", "P", "volume", "red-gain")
            self.assertEqual(list(a["values"]), ["volume"])
            self.assertEqual(list(b["values"]), ["volume", "red-gain"])

    def test_what_cannot_be_kept_changes_no_file(self):
        with site(display("A"), display("Off", power="off")) as sim:
            before = sim.site.read_bytes()
            for name in ("hours", "time", "factory-reset", "brightnes"):
                self.assertIn(name, ctl("--site", sim.site, "save-preset", "P", name, status=2).stderr)
            ctl("--site", sim.site, "save-preset", " ", status=2)
            ctl("--site", sim.site, "--dry-run", "save-preset", "P")
            done = ctl("--site", sim.site, "--display", "Off", "save-preset", "P", "hue", status=1)
            self.assertIn("standby", done.stderr)
            self.assertEqual(sim.site.read_bytes(), before)

    def test_rename_and_remove(self):
        with site(display("A"), presets=[preset({"volume": 1}), preset({"hue": 2}, "Q")]) as sim:
            ctl("--site", sim.site, "rename-preset", "P", "Q", status=2)
            ctl("--site", sim.site, "rename-preset", "P", "Night")
            ctl("--site", sim.site, "--display", "A", "remove-preset", "Q", status=2)
            ctl("--site", sim.site, "remove-preset", "Q")
            ctl("--site", sim.site, "remove-preset", "Q", status=2)
            rows = ctl("--site", sim.site, "presets").stdout.splitlines()
            self.assertEqual([row.split() for row in rows[1:]], [["Night", "1", "volume"]])
