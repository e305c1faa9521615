"""Timers in the site file, and as real `watch` processes run them by a clock that faketime sets."""

import contextlib
import glob
import hashlib
import json
import os
import signal
import socket
import time
import unittest
from datetime import datetime
from pathlib import Path

from ctl import command, ctl, lines
from fleet import MARKUP, display, site, written
from watcher import Child, Watcher, private_env

(FAKETIME,) = glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")
PRESETS = [
    {"name": name, "entries": [{"all": True, "values": {"brightness": brightness}}]}
    for name, brightness in (("Day", 80), ("Night", 10), (MARKUP, 30))
]
NIGHT = {"preset": "Night", "at": "19:30"}


class Building(unittest.TestCase):
    """The first of June 2026 is a Monday."""

    def setUp(self):
        displays = (display(name, "agneovo-smq", brightness=50) for name in ("Hall", "Shop"))
        self.sim = self.enterContext(site(*displays, presets=PRESETS))
        self.clock = self.sim.folder / "clock"
        self.env = {
            **private_env(self.sim.site),
            "TZ": "Europe/Berlin",
            "LD_PRELOAD": FAKETIME,
            "FAKETIME_TIMESTAMP_FILE": str(self.clock),
            "FAKETIME_NO_CACHE": "1",
            "FAKETIME_DONT_FAKE_MONOTONIC": "1",
            "NO_FAKE_STAT": "1",
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0",
        }
        self.set_clock("12:00")

    def set_clock(self, at, date="2026-06-01"):
        wanted = datetime.fromisoformat(f"{date}T{at}+02:00").timestamp()
        draft = self.clock.with_suffix(".new")
        draft.write_text(f"{int(wanted - time.time()) + 1:+}\n")
        draft.replace(self.clock)

    def jump(self, *when):
        """A listing makes every watcher look at the clock, as the next full minute would."""
        self.set_clock(*when)
        return self.listed()

    def edit(self, **keys):
        draft = self.sim.site.with_suffix(".new")
        draft.write_text(json.dumps({**self.saved(), **keys}))
        draft.replace(self.sim.site)

    def saved(self):
        return json.loads(self.sim.site.read_text())

    def ctl(self, *words, **options):
        return ctl("--site", self.sim.site, *words, env=self.env, **options)

    def listed(self, user="reader"):
        env = {**self.env, "XDG_STATE_HOME": str(self.sim.folder / user)}
        return lines("--site", self.sim.site, "timers", env=env)

    def watch(self, user="service"):
        env = {**self.env, "XDG_STATE_HOME": str(self.sim.folder / user)}
        watcher = Watcher(self.sim.site, env=env)
        self.addCleanup(lambda: watcher.process.poll() is not None or watcher.stop())
        return watcher

    def wait_for_results(self, watcher, *results):
        def holds():
            return tuple(t["last"] and t["last"]["result"] for t in self.listed()) == results

        watcher.wait(holds, f"the results are {results}")

    def kill(self, watcher):
        with contextlib.suppress(AssertionError):
            watcher.stop(signal.SIGKILL)


class File(Building):
    def test_listing(self):
        day = {"preset": "Day", "at": "8 am", "days": "Mon-Fri"}
        self.edit(timers=[day, {**NIGHT, "on-holidays": True}], holidays=["06-01..06-03"])
        first, second = self.listed()
        self.assertEqual(
            first,
            {
                "ok": True,
                "preset": "Day",
                "at": "08:00",
                "days": "mon,tue,wed,thu,fri",
                "on-holidays": False,
                "next": "2026-06-04T08:00:00+02:00",
                "last-success": None,
                "last": None,
            },
        )
        self.assertEqual(second["next"], "2026-06-01T19:30:00+02:00")
        done = self.ctl("timers")
        self.assertRegex(done.stdout, r"Day +08:00 +Mon–Fri +Thu 2026-06-04 08:00 +-")
        self.assertIn("No program on this computer runs", done.stderr)

    def test_none_says_how_to_add_one(self):
        self.edit(timers=[])
        done = self.ctl("timers")
        self.assertEqual(done.stdout, "")
        self.assertIn("The site has no timers. Add one", done.stderr)

    def test_errors_name_their_place(self):
        for keys, expected in (
            ({"timers": {}}, "timers: "),
            ({"timers": [NIGHT, 3]}, "timers[1]: "),
            ({"timers": [{"preset": "Night"}]}, "timers[0].at: "),
            ({"timers": [{**NIGHT, "preset": "Nite"}]}, "timers[0].preset: "),
            ({"timers": [{**NIGHT, "at": "24:00"}]}, "timers[0].at: “24:00” is no time"),
            ({"timers": [{**NIGHT, "days": "mon,xyz"}]}, "timers[0].days: “mon,xyz”"),
            ({"timers": [{**NIGHT, "days": ""}]}, "timers[0].days: "),
            ({"timers": [NIGHT] * 501}, "at most 500 timers"),
            ({"holidays": ["12-25", "2026-02-29"]}, "holidays[1]: “2026-02-29” is no date"),
            ({"holidays": ["2027-01-02..2026-12-24"]}, "ends before it begins"),
            ({"holidays": ["12-24..2027-01-02"]}, "is no date"),
        ):
            with self.subTest(expected):
                self.edit(**{"timers": [], "holidays": [], **keys})
                self.assertIn(expected, self.ctl("timers", status=2).stderr)

    def test_warnings(self):
        self.edit(timers=[{**NIGHT, "day": "mon", "skip": []}, {**NIGHT, "days": "sat"}])
        self.assertRegex(self.ctl("timers").stderr, "(?s)“day”.*days.*“holidays”.*It runs once")

    def test_follows_its_preset(self):
        own = {"preset": "Day", "at": "8h", "days": "fri-sun", "ticket": 7}
        self.edit(timers=[NIGHT, own], holidays=["2026-12-24 to 2027-1-2"])
        self.ctl("rename-preset", "Day", "Open")
        self.assertIn("timers are removed", self.ctl("remove-preset", "Night").stderr)
        self.assertEqual(
            self.saved()["timers"],
            [{"preset": "Open", "at": "08:00", "days": "fri,sat,sun", "ticket": 7}],
        )
        self.assertEqual(self.saved()["holidays"], ["2026-12-24..2027-01-02"])

    def test_sample_outlasts_a_save(self):
        sample = (Path(__file__).parents[1] / "data/site-timers.json").read_text()
        self.sim.site.write_text(sample)
        self.ctl("rename", "Hall", "Foyer")
        for key in ("timers", "holidays"):
            self.assertEqual(self.saved()[key], json.loads(sample)[key])

    def test_report(self):
        self.edit(timers=[{"preset": MARKUP, "at": "19:30", "days": "sat,sun"}], holidays=["12-25"])
        self.ctl("report", self.sim.folder / "report.html")
        self.assertRegex(
            (self.sim.folder / "report.html").read_text(),
            "(?s)<h2>Timers</h2>.*&lt;b&gt;R&amp;D_1&lt;/b&gt;.*19:30.*Sat–Sun.*12-25",
        )


class Running(Building):
    def test_on_the_minute_and_nothing_from_before(self):
        self.edit(timers=[{"preset": "Day", "at": "19:20"}])
        self.set_clock("19:25")
        watcher = self.watch()
        # These come by an edit, and the first is past already.
        self.edit(timers=[{"preset": MARKUP, "at": "19:24"}, NIGHT])
        path = self.sim.folder / "service/mullion/timers"
        watcher.wait(lambda: any("Night" in f.read_text() for f in path.glob("*.json")), "it reloads")
        self.jump("19:29:56")
        before = self.sim.site.read_bytes()
        event = watcher.wait_for("timer")
        self.assertEqual((event["preset"], event["ok"]), ("Night", True))
        self.assertEqual((len(written(self.sim)), self.sim.get("Hall", "brightness")), (2, 10))
        self.assertEqual(self.sim.site.read_bytes(), before)
        self.assertRegex(self.listed()[1]["last-success"], "^2026-06-01T19:30")

    def test_clock_set_back(self):
        self.edit(timers=[NIGHT])
        watcher = self.watch()
        self.jump("19:30")
        watcher.wait_for("timer")
        self.sim.set("all", brightness=50)
        self.jump("19:00")
        self.assertEqual(self.jump("19:31")[0]["last"]["result"], "done")
        self.jump("19:30", "2026-06-02")
        watcher.wait_for("timer", count=2)
        self.assertEqual(self.listed()[0]["last"]["time"], "2026-06-02T19:30:00+02:00")
        self.assertEqual(len(written(self.sim)), 4)

    def test_long_sleep(self):
        self.edit(timers=[{"preset": "Day", "at": "13:00"}, {"preset": MARKUP, "at": "19:00"}, NIGHT])
        watcher = self.watch()
        self.jump("19:45", "2026-06-04")
        self.wait_for_results(watcher, "missed", "missed", "done")
        self.assertEqual((len(written(self.sim)), self.sim.get("Hall", "brightness")), (2, 10))

    def test_restart_across_the_minute(self):
        self.edit(timers=[NIGHT])
        self.set_clock("19:20")
        self.watch().stop()
        # It makes up only for the timers that it knew, and only once.
        self.edit(timers=[NIGHT, {"preset": "Day", "at": "19:31"}])
        self.set_clock("19:35")
        with self.watch() as watcher:
            self.wait_for_results(watcher, "done", None)
        self.sim.set("all", brightness=50)
        self.wait_for_results(self.watch(), "done", None)
        self.assertEqual(len(written(self.sim)), 2)

    def test_a_long_stop_is_a_new_opening_but_a_power_cut_is_made_up_for(self):
        self.edit(timers=[{"preset": "Day", "at": "13:00"}, NIGHT, {"preset": MARKUP, "at": "19:50"}])
        self.watch().stop()
        self.set_clock("19:35")
        watcher = self.watch()
        self.jump("19:50")
        self.wait_for_results(watcher, None, None, "done")
        self.kill(watcher)
        self.set_clock("19:35", "2026-06-02")
        self.wait_for_results(self.watch(), "missed", "done", "done")

    def test_boots_in_1970(self):
        self.edit(timers=[NIGHT])
        self.watch().stop()
        self.set_clock("19:29", "1970-01-02")
        watcher = self.watch()
        self.assertIsNone(self.jump("19:31", "1970-01-02")[0]["last"])
        self.jump("19:35")
        self.wait_for_results(watcher, "done")

    def test_two_run_it_once(self):
        self.edit(timers=[{"preset": "Day", "at": "19:30"}, NIGHT])
        self.sim.site.chmod(0o444)
        watchers = [self.watch("one"), self.watch("other")]
        self.jump("19:30")
        for watcher in watchers:
            watcher.wait_for("timer", count=2)
        levels = [request["values"]["brightness"] for request in self.sim.log("Hall", "set")]
        self.assertEqual(levels, [80, 10])

        self.kill(watchers[0])
        self.jump("19:30", "2026-06-02")
        watchers[1].wait_for("timer", count=4)
        self.assertEqual(len(written(self.sim, "Hall")), 4)

    def test_beside_a_confined_service(self):
        """It sees a /tmp of its own, and may write nothing but its state."""
        self.edit(timers=[{"preset": "Day", "at": "19:30"}, NIGHT])
        state, program = self.sim.folder / "state", os.environ["MULLIONCTL"]
        state.mkdir()
        walls = ["--ro-bind", "/", "/", "--tmpfs", "/tmp", "--ro-bind", program, program]
        walls += ["--ro-bind", self.sim.folder, self.sim.folder, "--bind", state, state]
        for name, value in {**self.env, "STATE_DIRECTORY": state}.items():
            walls += ["--setenv", name, value]
        words = command("--site", self.sim.site, "--json", "watch")
        service = Child(["bwrap", "--die-with-parent", *walls, *words])
        self.addCleanup(self.kill, service)
        service.wait_for_note("Watching")
        other = self.watch("other")
        self.jump("19:30")
        other.wait_for("timer", count=2)
        service.wait(lambda: "".join(service.lines).count('"timer"') == 2, "it tells too")
        self.assertEqual(len(written(self.sim)), 4)
        self.assertEqual(len(list(state.glob("timers/*.json"))), 1)

    def meeting_place(self, name):
        site_id = hashlib.sha256(bytes(self.sim.site.resolve())).hexdigest()[:24]
        return f"\0mullion-timers/{site_id}/{name}"

    def new_socket(self):
        return self.enterContext(socket.socket(socket.AF_UNIX))

    def test_peers_that_hang_or_talk_nonsense_hold_up_no_timer(self):
        self.edit(timers=[NIGHT])
        watcher = self.watch()
        files = Path(f"/proc/{watcher.process.pid}/fd")
        before = len(list(files.iterdir()))
        odd = [None, -1, 1e300, 2**63 - 1, "x", [[None]], {}]
        keys = "day", "due", "outcome", "displays", "reports", "revision", "failures", "problem"
        records = [{"days": v, "success": v, "last": dict.fromkeys(keys, v)} for v in odd] + odd
        messages = [{"timers": {"19:30 Night": v}, "hello": v, "written": v} for v in records] + odd
        for text in (b"\xff\0", b"[" * 9999, *(json.dumps(m).encode() for m in messages)):
            with socket.socket(socket.AF_UNIX) as peer:
                peer.connect(self.meeting_place(0))
                peer.sendall(text)
            self.assertIsNone(watcher.process.poll())
        for _ in range(100):
            self.new_socket().connect(self.meeting_place(0))
        self.listed()
        self.assertLess(len(list(files.iterdir())), before + 40)

        # This one has claimed the timer, takes a seat, and says nothing.
        what = f"{datetime(2026, 6, 1).toordinal()} {19 * 60 + 30} Night".encode()
        self.new_socket().bind(self.meeting_place(hashlib.sha256(what).hexdigest()[:24]))
        seat = self.new_socket()
        seat.bind(self.meeting_place(7))
        seat.listen(0)
        self.jump("19:30")
        self.assertTrue(watcher.wait_for("timer")["ok"])
        self.assertEqual(len(written(self.sim)), 2)

    def start_with_a_second_in_reserve(self):
        """The first runs the timer, since the second is stopped at the time."""
        self.edit(timers=[NIGHT])
        first, second = self.watch("one"), self.watch("other")
        second.process.send_signal(signal.SIGSTOP)
        try:
            self.jump("19:30")
            self.sim.wait_for("Hall", "brightness", 10)
        finally:
            second.process.send_signal(signal.SIGCONT)
        return first, second

    def test_killed_halfway(self):
        self.sim.run("kill", "Shop")
        first, second = self.start_with_a_second_in_reserve()
        self.kill(first)
        self.sim.run("revive", "Shop")
        self.assertTrue(second.wait_for("timer")["ok"])
        self.assertEqual([len(written(self.sim, name)) for name in ("Hall", "Shop")], [1, 1])

    def test_killed_while_a_display_is_away(self):
        self.sim.run("unplug", "Shop")
        first, second = self.start_with_a_second_in_reserve()
        self.assertFalse(second.wait_for("timer")["ok"])
        self.kill(first)
        self.sim.set("Hall", brightness=50)
        self.sim.run("replug", "Shop")
        self.wait_for_results(second, "done")
        self.assertEqual([self.sim.get(name, "brightness") for name in ("Hall", "Shop")], [50, 10])

    def start_without_the_shop(self):
        self.edit(timers=[NIGHT])
        self.sim.run("unplug", "Shop")
        watcher = self.watch()
        self.jump("19:30")
        self.assertIn("Shop", watcher.wait_for("timer")["message"])
        self.assertTrue(self.is_waiting())
        return watcher

    def is_waiting(self):
        return self.listed()[0]["last"]["failed"][0]["waiting"]

    def test_away_over_a_restart(self):
        self.start_without_the_shop().stop()
        self.set_clock("23:00")
        self.sim.run("replug", "Shop")
        self.assertTrue(self.watch().wait_for("timer")["ok"])
        self.assertEqual(self.sim.get("Shop", "brightness"), 10)

    def test_a_person_goes_first(self):
        watcher = self.start_without_the_shop()
        self.ctl("preset", "Day", status=1)
        watcher.wait(lambda: not self.is_waiting(), "it lets go")

    def test_waits_a_day(self):
        watcher = self.start_without_the_shop()
        self.edit(holidays=["06-02"], name="Closed")
        self.assertEqual(self.jump("19:00", "2026-06-02")[0]["next"][:10], "2026-06-03")
        self.assertTrue(self.is_waiting())
        self.jump("19:35", "2026-06-02")
        watcher.wait(lambda: not self.is_waiting(), "it gives up")
