"""The metrics of "watch", and the alerts on them, judged by Prometheus's own programs."""

import glob
import http.client
import json
import socket
import subprocess
import unittest
import urllib.error
import urllib.parse
from pathlib import Path

from ctl import ctl
from fleet import display, site
from watcher import RULES, Prometheus, Watcher, fetch, private_env

ODD = 'Café "2" \\n {x="y"}'


def promtool(*words, text=None):
    done = subprocess.run(
        ["promtool", *words], input=text, capture_output=True, encoding="utf-8", check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def of(watcher, name):
    suffix = f'{{display="{name}"}}'
    return {
        key.removeprefix("mullion_display_").removesuffix(suffix): value
        for key, value in watcher.metrics().items()
        if key.endswith(suffix)
    }


class Metrics(unittest.TestCase):
    def test_only_what_is_known_now_has_a_sample(self):
        values = {"temperature": 41, "temperature2": 44, "hours": 1200, "signal": "present"}
        displays = display("A", **values), display("Plain", "agneovo-ifp"), display(ODD)
        with site(*displays) as sim, Watcher(sim.site, "--metrics", ":0") as watcher:
            self.assertRegex(watcher.url, r"^http://127\.0\.0\.1:\d+/metrics$")
            for name in ("A", "Plain", r"Café \"2\" \\n {x=\"y\"}"):
                watcher.wait_for_metric(f'mullion_display_up{{display="{name}"}}', 1)
            on = {"up": 1, "asleep": 0, "power": 1}
            more = {"signal": 1, "temperature_celsius": 44, "operating_seconds_total": 4320000}
            self.assertEqual(of(watcher, "A"), {**on, **more})
            self.assertEqual(of(watcher, "Plain"), on)
            self.assertEqual(promtool("check", "metrics", text=fetch(watcher.url)), "")

            sim.set("A", power="off")
            watcher.wait_for_metric('mullion_display_power{display="A"}', 0)
            self.assertEqual(of(watcher, "A"), {**on, "power": 0})
            sim.set("A", hours=1201, temperature2=20, power="on")
            watcher.wait(lambda: "temperature_celsius" in of(watcher, "A"), "it is read again")
            more.update(temperature_celsius=41, operating_seconds_total=4323600)
            self.assertEqual(of(watcher, "A"), {**on, **more})
            sim.run("unplug", "Plain")
            watcher.wait_for("silent", "Plain")
            self.assertEqual(of(watcher, "Plain"), {"up": 0, "asleep": 0})

    def test_timers_tell_their_last_success_and_what_they_switch_off_is_asleep(self):
        def clock(time):
            return {
                "LD_PRELOAD": glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")[0],
                "FAKETIME": f"@2026-06-01 {time}:00",
                "FAKETIME_DONT_FAKE_MONOTONIC": "1",
                "NO_FAKE_STAT": "1",
                "ASAN_OPTIONS": "verify_asan_link_order=0",
                "TZ": "UTC",
            }

        displays = {**display("A", "agneovo-smq"), "network-sleeps": True}, display("B")
        with site(*displays) as sim:
            sim.run("unplug", "B")
            content = json.loads(sim.site.read_text())
            content["presets"] = [
                {"name": preset, "entries": [{"display": name, "values": {"power": "off"}}]}
                for preset, name in (('"Night"', "A"), ("Lost", "B"))
            ]
            content["timers"] = [
                {"preset": preset, "at": at, "days": "mon"}
                for preset, at in (('"Night"', "19:30"), ("Lost", "19:30"), ("Lost", "23:00"))
            ]
            sim.site.write_text(json.dumps(content))
            with Watcher(sim.site, "--metrics", ":0", env=clock("19:20")) as watcher:
                self.assertEqual([name for name in watcher.metrics() if "timer" in name], [])
            # It makes up for the timers of a short break.
            with Watcher(sim.site, "--metrics", ":0", env=clock("19:35")) as watcher:
                watcher.wait_for("timer", count=2)
                watcher.wait_for_metric('mullion_display_asleep{display="A"}', 1)
                self.assertEqual(promtool("check", "metrics", text=fetch(watcher.url)), "")
                samples = {k: v for k, v in watcher.metrics().items() if "timer" in k}
        night, lost = (f'{{preset="{n}",at="19:30",days="mon"}}' for n in (r"\"Night\"", "Lost"))
        success = samples.pop("mullion_timer_last_success_timestamp_seconds" + night)
        self.assertAlmostEqual(success, 1780342500, delta=300)  # 19:35 on that day
        self.assertEqual(
            samples, {"mullion_timer_failed" + night: 0, "mullion_timer_failed" + lost: 1}
        )
        self.assertCountEqual(
            [(e["preset"], e["at"], e["ok"]) for e in watcher.events if e["event"] == "timer"],
            [('"Night"', "19:30", True), ("Lost", "19:30", False)],
        )
        self.assertNotIn(("silent", "A"), watcher.told)

    def test_it_is_read_only(self):
        with site(display("A")) as sim, Watcher(sim.site, "--metrics", "0") as watcher:
            self.assertEqual(fetch(watcher.url, "HEAD"), "")
            self.assertIn("# TYPE", fetch(watcher.url.removesuffix("metrics")))
            for path, method, code in (("", "POST", 405), ("", "DELETE", 405), ("/x", "GET", 404)):
                with self.assertRaises(urllib.error.HTTPError) as caught:
                    fetch(watcher.url + path, method)
                self.assertEqual(caught.exception.code, code)
                caught.exception.close()

    def test_clients_that_leave_cost_no_sockets(self):
        with site(display("A")) as sim, Watcher(sim.site, "--metrics", ":0") as watcher:
            place = urllib.parse.urlsplit(watcher.url)
            files = Path(f"/proc/{watcher.process.pid}/fd")
            before = len(list(files.iterdir()))
            for _ in range(20):
                client = http.client.HTTPConnection(place.netloc)
                client.request("GET", place.path)
                self.assertIn(b"# TYPE", client.getresponse().read())
                client.close()
                socket.create_connection((place.hostname, place.port)).close()
            fetch(watcher.url)
            watcher.wait(lambda: len(list(files.iterdir())) < before + 10, "they are closed")

    def test_a_bad_or_taken_address_is_refused(self):
        with site(display("A")) as sim, socket.create_server(("127.0.0.1", 0)) as taken:
            port = taken.getsockname()[1]
            for address, text in (
                *((bad, "takes HOST:PORT") for bad in ("", "localhost", ":70000", "::1:80", ":-1")),
                (f"127.0.0.1:{port}", "already in use"),
                (f"localhost:{port}", "already in use"),
            ):
                done = ctl("--site", sim.site, "watch", "--metrics", address, status=2)
                self.assertIn(text, done.stderr)
            self.assertEqual(sim.stats()["requests"], 0)


class Alerts(unittest.TestCase):
    def test_the_rules_fire_when_they_should(self):
        self.assertIn("5 rules found", promtool("check", "rules", RULES))
        cases = Path(__file__).parents[2] / "data/alert-rules-test.yml"
        self.assertIn("SUCCESS", promtool("test", "rules", cases))

    def test_a_dead_display_fires_its_alert_and_one_switched_off_does_not(self):
        sleeper = {**display("Off", "agneovo-smq"), "network-sleeps": True}
        with site(display(ODD), sleeper) as sim, Watcher(sim.site, "--metrics", ":0") as watcher:
            with Prometheus([watcher]) as server:
                server.wait(lambda: len(server.query("mullion_display_up == 1")) == 2, "both are up")
                ctl("--site", sim.site, "-d", "Off", "off", env=private_env(sim.site))
                server.wait(lambda: server.query("mullion_display_asleep == 1"), "one is asleep")
                sim.run("unplug", ODD)
                firing = server.wait(server.firing, "an alert fires")
                self.assertEqual(firing, [("MullionDisplaySilent", ODD)])
                sim.run("replug", ODD)
                server.wait(lambda: not server.firing(), "the alert ends")
                self.assertEqual(server.query('count_over_time(ALERTS{display="Off"}[1h])'), [])
