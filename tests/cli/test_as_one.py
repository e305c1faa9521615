"""A chain switches as one: the order and count of its frames, broadcasts, and remembered profiles."""

import json
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from ctl import PATIENCE_S, command, ctl, lines
from simulator import Simulator, wait_until

TILES = ["T 1", "T 2", "T 3", "T 4"]
# The a6-signage manual's source command for HDMI 2, to monitor ID 0.
BROADCAST_HDMI2 = "A6 00 00 00 00 07 01 AC 05 01 00 00 08"
HALVES = [
    {"column": 1, "row": 1, "columns": 1, "rows": 2, "source": "hdmi2"},
    {"column": 2, "row": 1, "columns": 1, "rows": 2, "source": "hdmi2"},
]


def each(*steps):
    """Each step for every tile in turn."""
    return [f"{step} {name}" for step in steps for name in TILES]


class ChainTest(unittest.TestCase):
    def start(self, profile="a6-signage", timeout_ms=5000, broadcast=False, check=True):
        tiles = {"name": "T", "profile": profile, "count": 4, "values": {"source": "hdmi1"}}
        layouts = [{"name": "Halves", "zones": HALVES}]
        night = {"all": True, "values": {"source": "hdmi2", "backlight": 7}}
        description = {
            "connections": [{"serial": True, "timeout-ms": timeout_ms, "displays": [tiles]}],
            "walls": [{"name": "W", "columns": 2, "rows": 2, "tiles": TILES, "layouts": layouts}],
            "presets": [
                {"name": "Night", "entries": [night]},
                {"name": "Split", "entries": [{"wall": "W", "layout": "Halves", "values": {}}]},
            ],
        }
        self.sim = self.enterContext(Simulator(description))
        self.wall = ("--site", self.sim.site, "--wall", "W")
        self.first = ("--site", self.sim.site, "--display", "T 1")
        if broadcast:
            self.edit(lambda connection: connection.update(broadcast=True))
        if check:
            ctl(*self.wall, "set", "source=hdmi1")
            self.sim.run("forget", "all")

    def edit(self, change):
        site = json.loads(self.sim.site.read_text())
        change(site["connections"][0])
        self.sim.site.write_text(json.dumps(site))

    def notes(self):
        displays = json.loads(self.sim.site.read_text())["connections"][0]["displays"]
        return [display.get("profile-checked") for display in displays]

    def frames(self):
        """Those since the last call. A broadcast stands once for each display that it reached."""
        log = self.sim.log()
        self.sim.run("forget", "all")
        return [
            f"{'all' if r['hex'].split()[1] == '00' else r['kind']} {r['command']} {r['display']}"
            for r in log
        ]

    def held(self, setting):
        return [self.sim.get(name, setting) for name in TILES]


class OrderTest(ChainTest):
    def test_sets_come_before_read_backs(self):
        self.start()
        answers = lines(*self.wall, "set", "source=hdmi2")
        self.assertEqual([a["values"] for a in answers], [{"source": "hdmi2"}] * 4)
        self.assertEqual(self.frames(), each("set source", "get source"))

    def test_blocks_are_read_first_and_keep_their_other_fields(self):
        self.start()
        self.sim.set("T 3", contrast=13)
        ctl(*self.wall, "set", "brightness=41")
        self.assertEqual(self.frames(), each("get picture", "set picture", "get picture"))
        self.assertEqual(self.sim.values("T 3", "contrast"), {"contrast": 13})

    def test_the_dimmer(self):
        self.start()
        ctl(*self.wall, "dim", "12")
        self.assertEqual(self.frames(), each("get backlight", "set backlight", "get backlight"))

    def test_a_light_in_a_block_is_read_once(self):
        self.start("philips-sicp1")
        self.sim.set("T 3", contrast=13)
        ctl(*self.wall, "dim", "12")
        self.assertEqual(self.frames(), each("get picture", "set picture", "get picture"))
        self.assertEqual((self.held("brightness"), self.sim.get("T 3", "contrast")), ([12] * 4, 13))

    def test_a_layout_has_all_its_sets_together(self):
        self.start()
        ctl(*self.wall, "apply-wall", "--layout", "Halves")
        frames = self.frames()
        self.assertEqual(frames[:8], each("set source", "set tiling"))
        self.assertCountEqual(frames[8:], each("get source", "get tiling"))
        self.assertEqual(self.held("tile-position"), [1, 1, 2, 2])

    def test_a_tiling_that_came_too_early_is_sent_again(self):
        self.start()
        self.sim.fault("T 2", "ignored", on="set", skip=1, count=1)
        ctl(*self.wall, "apply-wall", "--layout", "Halves")
        self.assertEqual(self.frames().count("set tiling T 2"), 2)
        self.assertEqual(self.held("tiling"), ["on"] * 4)

    def test_a_refused_source_keeps_the_tiling_back(self):
        self.start()
        self.sim.fault("T 2", "refuse", on="set")
        answers = lines(*self.wall, "apply-wall", "--layout", "Halves", status=1)
        self.assertEqual([a["ok"] for a in answers], [True, False, True, True])
        self.assertNotIn("set tiling T 2", self.frames())

    def test_a_preset_goes_stage_by_stage(self):
        self.start()
        ctl("--site", self.sim.site, "preset", "Night")
        stages = [(f"get {name}", f"set {name}", f"get {name}") for name in ("source", "backlight")]
        self.assertEqual(self.frames(), each(*stages[0], *stages[1]))

    def test_a_layout_in_a_preset_has_all_its_sets_together(self):
        self.start()
        ctl("--site", self.sim.site, "preset", "Split")
        frames = self.frames()
        self.assertCountEqual(frames[:8] + frames[16:], each("get source", "get tiling") * 2)
        self.assertEqual(frames[8:16], each("set source", "set tiling"))

    def test_a_dead_tile_is_tried_again_only_after_the_others_are_set(self):
        self.start(timeout_ms=600)
        self.sim.run("kill", "T 2")
        for value, first in [("source=hdmi2", "set source T 2"), ("hue=3", "get picture T 2")]:
            self.edit(lambda c: c["displays"][1].update({"profile-checked": self.note_for(2)}))
            answers = lines(*self.wall, "set", value, status=1)
            self.assertEqual([a["ok"] for a in answers], [True, False, True, True])
            frames = self.frames()
            last = max(i for i, f in enumerate(frames) if f.startswith("set") and "T 2" not in f)
            self.assertEqual([f for f in frames[:last] if "T 2" in f], [first])

    def test_a_slow_chain_goes_in_waves_and_an_old_block_is_read_again(self):
        self.start(timeout_ms=20000)
        self.sim.fault("T 2", "late", count=1, ms=5200)
        words = command(*self.wall, "set", "brightness=41")
        with subprocess.Popen(words, stdout=subprocess.DEVNULL) as child:
            wait_until(lambda: self.sim.log("T 2"))
            self.sim.set("T 1", contrast=13)
            self.assertEqual(child.wait(PATIENCE_S), 0)
        frames = self.frames()
        self.assertEqual(self.held("brightness"), [41] * 4)
        self.assertEqual(self.sim.get("T 1", "contrast"), 13)
        self.assertEqual(frames[: frames.index("set picture T 1")].count("get picture T 1"), 2)
        self.assertLess(frames.index("set picture T 2"), frames.index("get picture T 4"))

    def note_for(self, monitor_id):
        return {"profile": "a6-signage", "address": self.sim.address, "id": monitor_id}

    def test_a_cancel_reads_back_what_was_set(self):
        self.start()
        self.sim.fault("T 2", "late", on="set", ms=3000)
        words = command("--json", *self.wall, "set", "source=hdmi2")
        with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
            wait_until(lambda: self.sim.log("T 2", "set"))
            child.send_signal(signal.SIGINT)
            output = child.communicate(timeout=PATIENCE_S)[0]
        done = [json.loads(line)["ok"] for line in output.splitlines()]
        self.assertEqual(done, [True, True, False, False])
        self.assertEqual(self.held("source"), ["hdmi2", "hdmi2", "hdmi1", "hdmi1"])
        self.assertEqual(self.frames()[2:], ["get source T 1", "get source T 2"])


class BroadcastTest(ChainTest):
    def start(self, **keys):
        super().start(broadcast=True, timeout_ms=2000, **keys)

    def assert_no_broadcast(self):
        frames = self.frames()
        self.assertTrue([f for f in frames if f.startswith("set")], frames)
        self.assertFalse([f for f in frames if f.startswith("all")], frames)

    def test_one_frame_and_then_every_read_back(self):
        self.start()
        answers = lines(*self.wall, "set", "source=hdmi2")
        self.assertEqual([a.get("proof") for a in answers], [None] * 4)
        self.assertEqual({r["hex"] for r in self.sim.log(kind="set")}, {BROADCAST_HDMI2})
        self.assertEqual(self.frames(), each("all source", "get source"))
        self.assertIs(json.loads(self.sim.site.read_text())["connections"][0]["broadcast"], True)

    def test_the_other_framings(self):
        for profile in ("philips-sicp1", "philips-sicp2"):
            self.start(profile=profile)
            ctl(*self.wall, "set", "source=hdmi2")
            self.assertEqual(self.frames()[-8:], each("all source", "get source"))

    def test_a_tile_that_missed_it_is_set_alone(self):
        self.start()
        self.sim.fault("T 3", "deaf", on="set", count=1)
        ctl(*self.wall, "set", "backlight=9")
        self.assertEqual([f for f in self.frames() if f.startswith("set")], ["set backlight T 3"])
        self.assertEqual(self.held("backlight"), [9] * 4)

    def test_a_layout_broadcasts_only_its_source(self):
        self.start()
        ctl(*self.wall, "apply-wall", "--layout", "Halves")
        self.assertEqual(self.frames()[:8], each("all source", "set tiling"))

    def test_never_for_some_of_the_displays(self):
        self.start()
        ctl(*self.first, "--display", "T 2", "--display", "T 3", "set", "source=hdmi2")
        self.assert_no_broadcast()
        self.assertEqual(self.sim.get("T 4", "source"), "hdmi1")

    def test_never_where_the_blocks_differ(self):
        self.start()
        self.sim.set("T 3", contrast=13)
        ctl(*self.wall, "set", "brightness=41")
        self.assert_no_broadcast()

    def test_never_for_an_action(self):
        self.start()
        ctl(*self.wall, "do", "remote-key=menu")
        self.assert_no_broadcast()

    def test_a_dry_run_shows_the_frames_that_would_go(self):
        self.start()
        shown = ctl(*self.wall, "--dry-run", "set", "source=hdmi2").stdout
        self.assertEqual(shown.split(), [self.sim.address, *BROADCAST_HDMI2.split()])
        answers = lines(*self.wall, "--dry-run", "apply-wall")
        self.assertEqual([a["frames"][0][:5] for a in answers], ["A6 01", "A6 02", "A6 03", "A6 04"])
        self.assertEqual(self.sim.log(kind="set"), [])

    def test_a_value_that_is_not_true_or_false(self):
        self.start(check=False)
        self.edit(lambda connection: connection.update(broadcast="yes"))
        self.assertIn("connections[0].broadcast", ctl(*self.wall, "get", "power", status=2).stderr)


class RememberedTest(ChainTest):
    def is_checked_first(self, *words):
        ctl(*self.first, *(words or ("set", "backlight=3")))
        return self.frames()[0] == "get power T 1"

    def test_the_check_is_made_once_in_every_framing(self):
        for profile in ("a6-signage", "philips-sicp1", "philips-sicp2"):
            self.start(profile, check=False)
            self.assertTrue(self.is_checked_first("set", "source=hdmi2"))
            note = {"profile": profile, "address": self.sim.address, "id": 1}
            self.assertEqual(self.notes(), [note, None, None, None])
            self.assertFalse(self.is_checked_first("set", "source=hdmi1"))

    def test_a_check_that_could_only_warn_needs_a_site_to_remember_it(self):
        for profile in ("philips-sicp1", "philips-sicp2"):
            self.start(profile, check=False)
            ctl("--connect", self.sim.address, "--profile", profile, "set", "source=hdmi2")
            frames = [f for f in self.frames() if "version" not in f]
            self.assertEqual(frames[0].split()[1], "source", frames)
            self.assertEqual({f.split()[1] for f in frames}, {"source"})

    def test_detection_counts_and_no_sound_reply_ends_it(self):
        self.start(check=False)
        self.edit(lambda c: c["displays"][0].update(profile="auto"))
        ctl(*self.first, "get", "source")
        ctl(*self.first, "dump")
        self.frames()
        self.assertFalse(self.is_checked_first())

    def test_an_edit_by_hand_ends_it(self):
        self.start()
        for key, value in [("profile", "agneovo-smq"), ("id", 2), ("address", "x"), ("id", "1")]:
            self.edit(lambda c: c["displays"][0]["profile-checked"].update({key: value}))
            self.assertTrue(self.is_checked_first(), key)
        self.edit(lambda c: c["displays"][0].update(profile="planar-simplicity"))
        self.assertIn("a6-signage", ctl(*self.first, "set", "source=hdmi2", status=2).stderr)
        self.assertEqual(self.sim.log(kind="set"), [])

    def test_another_panel_or_a_silence_ends_it(self):
        self.start(timeout_ms=600)
        ctl(*self.first, "get", "serial")
        self.sim.set("T 1", serial="OTHER")
        ctl(*self.first, "get", "serial")
        self.sim.run("kill", "T 2")
        ctl(*self.wall, "get", "power", status=1)
        self.assertEqual([note is not None for note in self.notes()], [False, False, True, True])

    def swap_for_another_family(self):
        """The site remembers a6-signage, and the panel is a planar-simplicity."""
        self.start("planar-simplicity", check=False)
        note = {"profile": "a6-signage", "address": self.sim.address, "id": 1}
        wrong = {"profile": "a6-signage", "profile-checked": note}
        self.edit(lambda c: c["displays"][0].update(wrong))

    def test_a_lock_is_checked_again(self):
        self.swap_for_another_family()
        self.assertIn("planar-simplicity", ctl(*self.first, "lock", status=2).stderr)
        self.assertEqual(self.sim.log(kind="set"), [])
        self.assertIsNone(self.notes()[0])

    def test_a_block_that_does_not_fit_is_not_written(self):
        self.swap_for_another_family()
        self.assertIn("planar-simplicity", ctl(*self.first, "set", "brightness=4", status=2).stderr)
        self.assertEqual(self.sim.log(kind="set"), [])

    def test_a_stray_misfit_costs_only_a_check(self):
        self.start()
        self.sim.fault("T 1", "long", count=1)
        ctl(*self.first, "set", "brightness=4")
        self.assertEqual(self.sim.get("T 1", "brightness"), 4)
        self.assertIsNotNone(self.notes()[0])

    def test_writing_anyway_is_not_remembered(self):
        self.swap_for_another_family()
        subprocess.run(command(*self.first, "--yes", "lock"), capture_output=True, check=False)
        self.assertIsNone(self.notes()[0])

    def test_a_site_that_cannot_be_saved_makes_no_noise(self):
        self.start(check=False)
        before = self.sim.site.read_bytes()
        words = command(*self.wall, "set", "source=hdmi2")
        limited = ["sh", "-c", 'trap "" XFSZ; ulimit -f 0; exec "$@"', "sh", *words]
        done = subprocess.run(limited, capture_output=True, timeout=PATIENCE_S, check=False)
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        self.assertEqual(self.sim.site.read_bytes(), before)


class SampleTest(unittest.TestCase):
    def test_a_save_keeps_what_holds_and_drops_what_has_lapsed(self):
        sample = (Path(__file__).parent.parent / "data" / "site-broadcast.json").read_text()
        site = Path(self.enterContext(tempfile.TemporaryDirectory())) / "site.json"
        site.write_text(sample)
        ctl("--site", site, "rename", "Left", "West")
        expected = json.loads(sample)["connections"]
        expected[0]["displays"][0]["name"] = "West"
        del expected[0]["displays"][1]["profile-checked"]
        self.assertEqual(json.loads(site.read_text())["connections"], expected)


class PowerOffTest(unittest.TestCase):
    def test_a_silent_display_delays_no_other(self):
        dead = {"name": "Dead", "profile": "philips-sicp2", "dead": True}
        hall = {"name": "Hall", "profile": "philips-sicp2"}
        connections = [{"timeout-ms": 60000, "displays": [one]} for one in (dead, hall)]
        presets = [{"name": "Off", "entries": [{"all": True, "values": {"power": "off"}}]}]
        with Simulator({"connections": connections, "presets": presets}) as sim:
            words = command("--site", sim.site, "preset", "Off")
            with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
                try:
                    sim.wait_for("Hall", "power", "off")
                    self.assertLessEqual(len(sim.log("Dead")), 1)
                finally:
                    child.kill()
