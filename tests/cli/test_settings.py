"""get, dump, set and do against simulated displays."""

import os
import pty
import signal
import subprocess
import unittest

from ctl import command, ctl, line, lines
from simulator import Simulator, wait_until

PATIENT = ("--timeout", 20000)
PROFILES = [
    "a6-signage",
    "agneovo-ifp",
    "agneovo-smq",
    "iiyama-prolite",
    "philips-sicp1",
    "philips-sicp2",
    "planar-simplicity",
]
HALL = "Display 1"


def target(sim, profile):
    return ("--connect", sim.address, "--profile", profile, *PATIENT)


def site_of(*displays):
    connections = [{"timeout-ms": 300 if d.get("dead") else 20000, "displays": [d]} for d in displays]
    return Simulator({"connections": connections})


class Settings(unittest.TestCase):
    def test_every_profile_on_both_links(self):
        for profile in PROFILES:
            for serial in (False, True):
                with Simulator.of(profile, serial=serial) as sim:
                    wanted = {"source": "hdmi1", "brightness": 13, "volume": 17}
                    pairs = [f"{name}={value}" for name, value in wanted.items()]
                    answer = line(*target(sim, profile), "set", *pairs)
                    self.assertEqual(answer, {"display": sim.address, "ok": True, "values": wanted})
                    self.assertEqual(sim.values(HALL, *wanted), wanted)

    def test_dump_asks_each_command_once(self):
        for profile in PROFILES:
            with Simulator.of(profile) as sim:
                values = line(*target(sim, profile), "dump")["values"]
                settings = line("profiles", profile)["settings"]
                readable = {n for n, s in settings.items() if s["readable"]}
                # The newest edition of that profile has a fixed byte there.
                unreported = {"source-label"} if profile == "philips-sicp2" else set()
                self.assertEqual(set(values), readable - unreported)
                self.assertEqual(values, sim.values(HALL, *values))
                frames = [request["hex"] for request in sim.log()]
                self.assertEqual(len(frames), len(set(frames)), profile)

    def test_a_write_that_standby_ignores_says_so(self):
        sleeper = {"profile": "agneovo-smq", "values": {"power": "off"}, "faults": ["deaf skip=1"]}
        with Simulator.of(sleeper) as sim:
            words = ("--connect", sim.address, "--profile", "agneovo-smq", "--timeout", 1000)
            self.assertIn("in standby", ctl(*words, "set", "volume=4", status=1).stderr)

    def test_dump_notes_what_standby_refuses(self):
        with Simulator.of({"profile": "agneovo-smq", "values": {"power": "off"}}) as sim:
            answer = line(*target(sim, "agneovo-smq"), "dump")
            self.assertEqual(answer["values"], {"power": "off"})
            self.assertIn("standby", answer["skipped"]["brightness"])
            self.assertEqual(
                ctl(*target(sim, "agneovo-smq"), "dump").stdout,
                "power  off\nin standby, so it told no settings\n",
            )
            answer = line(*target(sim, "agneovo-smq"), "get", "brightness", status=1)
            self.assertEqual(answer["error"]["kind"], "refused")

    def test_dump_survives_one_ignored_command(self):
        with Simulator.of({"profile": "agneovo-ifp", "faults": ["deaf opcode=45"]}) as sim:
            answer = line("-c", sim.address, "-p", "agneovo-ifp", "dump")
            self.assertEqual(list(answer["skipped"]), ["volume"])
            self.assertIn("language", answer["values"])

    def test_a_bad_value_writes_nothing(self):
        with Simulator.of("a6-signage") as sim:
            for words, cause in [
                (["set", "brightness=40", "volume=61"], "0 to 60"),
                (["set", "brightness=40", "source=hdmi9"], "hdmi1, hdmi2"),
                (["set", "brightness=40", "date=2023-02-29"], "a date"),
                (["set", "brightness=40", "volume-min=5"], "volume-max needs a value too"),
                (["set", "volume-min=30", "volume-max=20", "volume-switch-on=25"], "not be above"),
                (["set", "tile-position=5", "wall-columns=2", "wall-rows=2"], "1 to 4"),
                (["set", "brightness=40", "brightnes=1"], "brightnes"),
                (["set", "brightness=40", "brightness=41"], "twice"),
                (["set", "hours=1"], "only be read"),
                (["set", "brightness"], "NAME=VALUE"),
                (["set", "factory-reset="], "action"),
                (["do", "brightness=4"], "setting"),
                (["do", "factory-reset"], "--yes"),
                (["do", "remote-key"], "needs a value"),
            ]:
                done = ctl(*target(sim, "a6-signage"), *words, status=2)
                self.assertIn(cause, done.stderr)
            answer = line(*target(sim, "a6-signage"), "set", "volume=61", status=2)
            self.assertEqual(answer["error"]["kind"], "invalid")
            self.assertEqual(sim.log(kind="set"), [])

    def test_a_rule_that_needs_the_display_writes_nothing(self):
        limits = {"volume-min": 10, "volume-max": 50, "volume-switch-on": 20}
        with Simulator.of({"profile": "planar-simplicity", "values": limits}) as sim:
            words = ("set", "brightness=1", "volume-min=60")
            done = ctl(*target(sim, "planar-simplicity"), *words, status=2)
            self.assertIn("must not be above", done.stderr)
            self.assertEqual(sim.log(kind="set"), [])

    def test_order_of_writes(self):
        with Simulator.of({"profile": "agneovo-smq", "values": {"power": "off"}}) as sim:
            pairs = ("remote-lock=locked", "brightness=3", "source=dvi", "power=on")
            ctl(*target(sim, "agneovo-smq"), "set", *pairs)
            ctl(*target(sim, "agneovo-smq"), "set", "power=off", "volume=2")
            order = [next(iter(request["values"])) for request in sim.log(kind="set")]
            self.assertEqual(
                order, ["power", "source", "brightness", "remote-lock", "volume", "power"]
            )

    def test_dry_run_prints_the_manuals_frames(self):
        with Simulator.of("philips-sicp1") as sim:
            words = (*target(sim, "philips-sicp1"), "--dry-run")
            self.assertEqual(ctl(*words, "set", "power=off").stdout, "05 01 18 01 1D\n")
            self.assertEqual(line(*words, "do", "factory-reset")["frames"], ["04 01 56 53"])
            self.assertEqual(sim.stats()["opened"], 0)
            sim.set(HALL, bass=77)
            self.assertEqual(ctl(*words, "set", "treble=77").stdout, "06 01 42 4D 4D 45\n")
            self.assertEqual(sim.log(kind="set"), [])

    def test_actions(self):
        with Simulator.of("a6-signage") as sim:
            answer = line(*target(sim, "a6-signage"), "do", "remote-key=menu")
            self.assertEqual(answer["proof"], "acknowledged")
            self.assertEqual(sim.log(kind="set")[0]["hex"], "A6 01 00 00 00 04 01 FD A1 FE")

    def test_broadcast_is_sent_not_confirmed(self):
        with Simulator.of({"profile": "philips-sicp1", "count": 2}, serial=True) as sim:
            words = ("-c", sim.address, "-p", "philips-sicp1", "--id", 0)
            self.assertEqual(line(*words, "set", "volume=9")["proof"], "sent")
            sim.wait_for("Display 2", "volume", 9)
            self.assertIn("needs a value too", ctl(*words, "set", "brightness=9", status=2).stderr)
            self.assertIn("ID 0", ctl(*words, "get", "volume", status=2).stderr)

    def test_a_new_monitor_id_is_saved(self):
        with site_of({"name": "A", "profile": "philips-sicp2"}) as sim:
            ctl("--site", sim.site, "--yes", "do", "set-monitor-id=7")
            self.assertEqual(line("--site", sim.site, "list")["values"]["id"], 7)
            self.assertTrue(line("--site", sim.site, "get", "power")["ok"])

    def test_some_displays_fail_and_the_others_are_done(self):
        with site_of(
            {"name": "Good", "profile": "agneovo-smq", "groups": ["G"]},
            {"name": "Dead", "profile": "agneovo-smq", "dead": True},
            {"name": "Gone", "profile": "agneovo-smq"},
            {"name": "Plain", "profile": "planar-simplicity"},
            {"name": "Deaf", "profile": "agneovo-smq", "faults": ["ignored"], "groups": ["G"]},
        ) as sim:
            sim.run("unplug", "Gone")
            answers = lines("--site", sim.site, "--all", "set", "backlight=12", status=1)
            self.assertEqual(
                [(a["display"], a.get("error", {}).get("kind")) for a in answers],
                [
                    ("Good", None),
                    ("Dead", "no-reply"),
                    ("Gone", "unreachable"),
                    ("Plain", "unsupported"),
                    ("Deaf", "unconfirmed"),
                ],
            )
            self.assertEqual(sim.get("Good", "backlight"), 12)
            self.assertEqual(answers[4]["values"], sim.values("Deaf", "backlight"))

            for choice, names in [
                (["--group", "G"], ["Good", "Deaf"]),
                (["--display", "Plain", "--display", "Good"], ["Plain", "Good"]),
                (["--display", "Plain", "Good"], ["Plain", "Good"]),
            ]:
                answers = lines("--site", sim.site, *choice, "get", "power")
                self.assertEqual([a["display"] for a in answers], names)
            self.assertIn("--all", ctl("--site", sim.site, "set", "volume=1", status=2).stderr)

    def test_tables_and_hostile_text(self):
        with site_of(
            {"name": "Café", "profile": "agneovo-smq", "values": {"model": "A\x1b[2JB"}},
            {"name": "Long name", "profile": "agneovo-smq", "values": {"model": "X", "volume": 5}},
        ) as sim:
            sim.set("Café", volume=100)
            done = ctl("--site", sim.site, "get", "volume", "model", env={"LC_ALL": "C"})
            self.assertEqual(
                done.stdout.splitlines(),
                ["display    volume  model", "Café       100     A\\x1B[2JB", "Long name  5       X"],
            )
            self.assertTrue(line("-s", sim.site, "-d", "Café", "get", "power", env={"LC_ALL": "C"}))

    def test_trace(self):
        with Simulator.of("philips-sicp1") as sim:
            trace = ctl(*target(sim, "philips-sicp1"), "--trace", "get", "power").stderr.splitlines()
            self.assertRegex(trace[0], r"^\d\d:\d\d:\d\d\.\d{3} \S+ > 04 01 19 1C +ID 1: get power$")
            self.assertRegex(trace[1], r" < 05 01 19 02 1F +ID 1: report power=on$")

    def test_progress_on_a_terminal_and_interrupt(self):
        with Simulator.of({"profile": "agneovo-smq", "delay-ms": 1000}) as sim:
            master, terminal = pty.openpty()
            with subprocess.Popen(
                command(*target(sim, "agneovo-smq"), "dump"),
                stdout=subprocess.DEVNULL,
                stderr=terminal,
                env={**os.environ, "TERM": "xterm"},
            ) as child:
                os.close(terminal)
                self.assertIn(b"0/1", os.read(master, 1000))
                wait_until(sim.log)
                child.send_signal(signal.SIGINT)
                self.assertEqual(child.wait(), 1)
            os.close(master)
            self.assertLess(len(sim.log()), 33)


class Waking(unittest.TestCase):
    ASLEEP = {"profile": "agneovo-smq", "values": {"power": "off"}, "boot-ms": 1500}

    def test_wake_on_lan(self):
        mac = "02:00:00:00:00:01"
        with Simulator.of({**self.ASLEEP, "mac": mac, "network-sleeps": True}) as sim:
            words = target(sim, "agneovo-smq")
            error = line(*words, "set", "power=on", status=1)["error"]
            self.assertEqual(error["kind"], "unreachable")
            self.assertIn("MAC address", error["message"])
            ctl(*words, "--mac", mac, "--wake-address", sim.wake_address, "set", "power=on")
            self.assertEqual(sim.get(HALL, "power"), "on")
            self.assertGreater(sim.stats()["wakes"], 0)

    def test_a_source_waits_for_the_boot(self):
        with Simulator.of(self.ASLEEP) as sim:
            ctl(*target(sim, "agneovo-smq"), "set", "source=dvi", "power=on")
            self.assertEqual(sim.get(HALL, "source"), "dvi")

    def test_the_next_program_finds_it_booted(self):
        with Simulator.of(self.ASLEEP) as sim:
            ctl(*target(sim, "agneovo-smq"), "set", "power=on")
            ctl(*target(sim, "agneovo-smq"), "set", "source=dvi")
            self.assertEqual(sim.get(HALL, "source"), "dvi")

    def test_a_power_off_that_may_be_one_way_warns(self):
        with Simulator.of({"profile": "philips-sicp2", "values": {"power-save-mode": "mode1"}}) as sim:
            words = (*target(sim, "philips-sicp2"), "set", "power=off")
            self.assertIn("power-save-mode", ctl(*words).stderr)
            self.assertEqual(sim.get(HALL, "power"), "off")
            sim.set(HALL, power="on", power_save_mode="mode3")
            self.assertEqual(ctl(*words).stderr, "")
