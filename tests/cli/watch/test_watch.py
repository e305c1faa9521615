"""What "watch" tells, and what it keeps quiet about."""

import datetime
import json
import os
import signal
import subprocess
import unittest

from ctl import command, ctl
from fleet import display
from simulator import PATIENCE_S, Simulator, wait_until
from watcher import Child, Watcher, private_env

TIMEOUT_MS = 300
OLD_MAC, NEW_MAC = "02:00:00:00:00:01", "02:00:00:00:00:02"


def site(*displays, **keys):
    connections = [{"timeout-ms": TIMEOUT_MS, "displays": [each]} for each in displays]
    return Simulator({"connections": connections, **keys})


def sleeper(name, **values):
    """Its network is off in standby."""
    return {**display(name, "agneovo-smq", **values), "network-sleeps": True}


def wait_for_polls(sim, name, count=2, command=None):
    def polls():
        asked = [request["command"] for request in sim.log(name, "get")]
        return max(map(asked.count, [command] if command else ["signal", "source"]))

    wanted = polls() + count
    wait_until(lambda: polls() >= wanted, f"{name} is polled")


def outlast(sim, watcher, name="Witness"):
    """Waits for longer than any fault that there is now takes to be told."""
    before = watcher.told.count(("silent", name))
    wait_for_polls(sim, name)
    sim.run("kill", name)
    watcher.wait_for("silent", name, before + 1)
    sim.run("revive", name)
    watcher.wait_for("back", name, before + 1)


def told(watcher):
    return [event for event in watcher.told if event[1] != "Witness"]


def switch(sim, name, power, status=0):
    ctl("--site", sim.site, "-d", name, power, env=private_env(sim.site), status=status)


def replace(path, content):
    path.with_suffix(".new").write_text(json.dumps(content))
    os.replace(path.with_suffix(".new"), path)


def entries(sim):
    return [d for c in json.loads(sim.site.read_text())["connections"] for d in c["displays"]]


class Silence(unittest.TestCase):
    def test_dead_ones_on_a_chain_are_told_once_and_come_back(self):
        displays = [display(name) for name in "ABC"] + [{**display("D"), "dead": True}]
        with Simulator.of(*displays, serial=True, timeout_ms=TIMEOUT_MS) as sim:
            with Watcher(sim.site) as watcher:
                self.assertIn("may also be in standby", watcher.wait_for("silent", "D")["message"])
                for name in "AB":
                    sim.run("kill", name)
                watcher.wait_for("silent", "A")
                event = watcher.wait_for("silent", "B")
                sim.run("revive", "A")
                watcher.wait_for("back", "A")
        self.assertCountEqual(watcher.told, [*(("silent", n) for n in "ABD"), ("back", "A")])
        self.assertEqual(list(event), ["event", "display", "time", "message"])
        self.assertRegex(event["message"], "No reply from monitor ID 2 .* Check")
        self.assertIsNotNone(datetime.datetime.fromisoformat(event["time"]).tzinfo)

    def test_a_lost_reply_or_a_whole_lost_poll_is_no_event(self):
        with site(display("A"), display("B"), display("Witness")) as sim:
            with Watcher(sim.site) as watcher:
                wait_for_polls(sim, "B")
                sim.fault("A", "lost", count=1)
                sim.fault("B", "lost", count=3, opcode="19")
                outlast(sim, watcher)
                self.assertEqual(sim.stats()["faults"], 4)
        self.assertEqual(told(watcher), [])

    def test_a_port_that_other_mullions_use_is_no_event(self):
        chain = {"serial": True, "displays": [{**display("A"), "delay-ms": 40}]}
        witness = {"timeout-ms": TIMEOUT_MS, "displays": [display("Witness")]}
        with Simulator({"connections": [chain, witness]}) as sim:
            with Watcher(sim.site) as first, Watcher(sim.site) as second:
                ctl("--site", sim.site, "-d", "A", "dump")
                sim.set("A", temperature=80)
                for watcher in (first, second):
                    watcher.wait_for("hot", "A")
                outlast(sim, first)
        self.assertEqual([told(first), told(second)], [[("hot", "A")]] * 2)

    def test_switched_off_by_another_program_is_no_event_but_failing_to_wake_is(self):
        with site(sleeper("A"), display("Witness")) as sim:
            with Watcher(sim.site) as watcher:
                wait_for_polls(sim, "A")
                switch(sim, "A", "off")
                outlast(sim, watcher)
            self.assertEqual(told(watcher), [])
            with Watcher(sim.site) as watcher:
                outlast(sim, watcher)
                self.assertEqual(told(watcher), [])
                switch(sim, "A", "on", status=1)
                self.assertIn("should be on by now", watcher.wait_for("silent", "A")["message"])

    def test_a_power_off_that_never_arrived_excuses_nothing(self):
        with site({**display("A", "agneovo-smq"), "dead": True}) as sim:
            switch(sim, "A", "off", status=1)
            with Watcher(sim.site) as watcher:
                watcher.wait_for("silent", "A")

    def test_silence_after_standby_is_no_event_until_it_has_been_on_again(self):
        with site(display("A", power="off"), display("Witness")) as sim:
            with Watcher(sim.site) as watcher:
                wait_for_polls(sim, "A", command="power")
                sim.run("kill", "A")
                outlast(sim, watcher)
                self.assertEqual(told(watcher), [])
                sim.set("A", power="on")
                sim.run("revive", "A")
                wait_for_polls(sim, "A")
                sim.run("kill", "A")
                watcher.wait_for("silent", "A")
        self.assertEqual(told(watcher), [("silent", "A")])

    def test_its_own_schedule_excuses_a_display_only_at_its_time(self):
        def scheduled(name, minutes):
            now = datetime.datetime.now(datetime.timezone.utc)
            off = now + datetime.timedelta(minutes=minutes)
            page = {
                "enabled": "on",
                "on": f"{now - datetime.timedelta(hours=3):%H:%M}",
                "off": f"{off:%H:%M}",
                "days": "mon,tue,wed,thu,fri,sat,sun",
            }
            return display(name, **{f"schedule-2-{key}": value for key, value in page.items()})

        with site(scheduled("Due", 1), scheduled("Early", 60), display("Witness")) as sim:
            with Watcher(sim.site, env={"TZ": "UTC"}) as watcher:
                for name in ("Due", "Early"):
                    wait_for_polls(sim, name, 3)
                    sim.run("kill", name)
                watcher.wait_for("silent", "Early")
                outlast(sim, watcher)
        self.assertEqual(told(watcher), [("silent", "Early")])


class Findings(unittest.TestCase):
    def test_heat_is_told_once_until_it_has_really_cooled(self):
        with site(display("A", temperature=64, temperature2=30)) as sim:
            with Watcher(sim.site) as watcher:
                for celsius, count in ((64, 0), (65, 1), (61, 1), (70, 1), (60, 2)):
                    sim.set("A", temperature=celsius)
                    wait_for_polls(sim, "A", command="temperature")
                    wait_until(lambda: len(watcher.told) >= count)
                    self.assertEqual(len(watcher.told), count)
        self.assertEqual(watcher.told, [("hot", "A"), ("cooled", "A")])
        self.assertRegex(watcher.events[0]["message"], "65.°C. Check")

    def test_a_reading_that_was_lost_is_soon_asked_for_again(self):
        with site(display("A", temperature=40)) as sim, Watcher(sim.site) as watcher:
            wait_for_polls(sim, "A")
            sim.fault("A", "lost", count=3, opcode="2F")
            wait_until(lambda: sim.stats()["faults"] == 3, "a reading is lost")
            sim.run("forget", "A")
            sim.set("A", temperature=70)
            watcher.wait_for("hot", "A")
            asked = [request["command"] for request in sim.log("A", "get")]
            self.assertLess(asked[: asked.index("temperature")].count("power"), 5)

    def test_no_signal_is_not_told_in_standby_or_while_sources_change(self):
        displays = [display(name, signal="absent") for name in ("Dark", "Zapped")]
        with site(*displays, display("Off", signal="absent", power="off")) as sim:
            sim.set("Zapped", signal="present")
            with Watcher(sim.site) as watcher:
                for source in ("dvi", "vga") * 3:
                    sim.set("Zapped", source=source, signal="absent")
                    wait_for_polls(sim, "Zapped", 1)
                sim.set("Zapped", signal="present")
                watcher.wait_for("no-signal", "Dark")
                sim.set("Dark", signal="present")
                watcher.wait_for("signal", "Dark")
        self.assertEqual(watcher.told, [("no-signal", "Dark"), ("signal", "Dark")])

    def test_a_new_panel_is_told_once_and_its_mac_address_is_saved(self):
        with site({**display("A", serial="OLD1"), "mac": OLD_MAC}) as sim:
            with Watcher(sim.site) as watcher:
                wait_for_polls(sim, "A", 3)
                sim.set("A", serial="NEW2", mac_address=NEW_MAC)
                self.assertRegex(watcher.wait_for("replaced", "A")["message"], "OLD1.*NEW2")
                wait_until(lambda: entries(sim)[0]["mac"] == NEW_MAC, "the MAC address is saved")
                wait_for_polls(sim, "A", 1, "serial")
                wait_for_polls(sim, "A", 1)
        self.assertEqual(watcher.told, [("replaced", "A")])


class TheFile(unittest.TestCase):
    def test_edits_are_followed_and_damage_is_survived(self):
        hot = [display(name, "agneovo-smq", temperature=80) for name in "AB"]
        with site(*hot) as sim:
            whole = json.loads(sim.site.read_text())
            replace(sim.site, {**whole, "connections": whole["connections"][:1]})
            with Watcher(sim.site) as watcher:
                watcher.wait_for("hot", "A")
                replace(sim.site, {**whole, "connections": whole["connections"][::-1]})
                watcher.wait_for("hot", "B")
                sim.site.write_text('{"format": 1, "connections": [')
                watcher.wait_for_note(r"site.json.*line 1.*watched as it was")
                sim.set("B", temperature=30)
                watcher.wait_for("cooled", "B")
                sim.site.write_text(json.dumps({**whole, "connections": whole["connections"][1:]}))
                watcher.wait_for_note(r"as it was.*\n.*Watching 1 display")
                sim.set("A", temperature=30)
                wait_for_polls(sim, "B")
        self.assertEqual(watcher.told, [("hot", "A"), ("hot", "B"), ("cooled", "B")])

    def test_profiles_are_detected_and_saved(self):
        with site(display("A", temperature=80), {**display("B"), "dead": True}) as sim:
            content = json.loads(sim.site.read_text())
            for connection in content["connections"]:
                connection["displays"][0]["profile"] = "auto"
            replace(sim.site, content)
            with Watcher(sim.site) as watcher:
                watcher.wait_for("hot", "A")
                watcher.wait_for("silent", "B")
                sim.run("revive", "B")
                watcher.wait_for("back", "B")
            self.assertEqual([d["profile"] for d in entries(sim)], ["philips-sicp2"] * 2)
        self.assertEqual(len(watcher.told), 3)


class TheProgram(unittest.TestCase):
    def test_lines_for_people_and_an_interrupt(self):
        with site(display("Hall", temperature=80)) as sim:
            with Child(command("--site", sim.site, "watch"), private_env(sim.site)) as child:
                child.wait(lambda: child.lines, "it prints")
                child.stop(signal.SIGINT)
        self.assertRegex(child.lines[0], r"^\d{4}-\S+  hot +Hall: The display is at 80")

    def test_it_ends_when_nobody_reads(self):
        with site(display("Hall", temperature=80)) as sim:
            reading, writing = os.pipe()
            os.close(reading)
            done = subprocess.run(
                command("--site", sim.site, "watch"),
                stdout=writing,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                timeout=PATIENCE_S,
                check=False,
            )
            os.close(writing)
        self.assertEqual(done.returncode, 1)
        self.assertIn("could not be written: Broken pipe", done.stderr)

    def test_bad_usage_contacts_nothing(self):
        with site(display("Hall")) as sim:
            for words, text in (
                (("--interval", "0"), "1 to 86400"),
                (("--interval", "5s"), "1 to 86400"),
                (("--display", "Hall"), "whole site"),
                (("--dry-run",), "whole site"),
                (("--timeout", "100"), "site file holds its own"),
            ):
                self.assertIn(text, ctl("--site", sim.site, "watch", *words, status=2).stderr)
            self.assertIn("none.json", ctl("-s", sim.folder / "none.json", "watch", status=2).stderr)
            self.assertEqual(sim.stats()["requests"], 0)
