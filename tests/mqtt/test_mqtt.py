"""watch --mqtt against a real mosquitto, judged by what subscribers get and displays hold."""

import contextlib
import glob
import json
import os
import re
import socket
import subprocess
import time
import unittest

from broker import Broker, Listener, free_port
from ctl import ctl, line
from fleet import describe, display, written
from simulator import PATIENCE_S, Simulator
from watcher import Watcher

STATE, SET, ERROR = (f"mullion/S/A/{leaf}" for leaf in ("state", "set", "error"))
STATUS = "mullion/S/status"


def preset(name, values):
    return {"name": name, "entries": [{"all": True, "values": values}]}


class Case(unittest.TestCase):
    def setUp(self):
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        self.enter = stack.enter_context

    def simulate(self, *displays, **keys):
        self.sim = self.enter(Simulator(describe(*displays or [display("A")], **keys)))
        self.edit(lambda site: site.update(name=keys.get("name", "S")))

    def edit(self, change):
        site = json.loads(self.sim.site.read_text())
        change(site)
        (self.sim.folder / "new").write_text(json.dumps(site))
        os.replace(self.sim.folder / "new", self.sim.site)

    def start(self, *displays, control=False, interval=1, **keys):
        self.simulate(*displays, **keys)
        self.broker = self.enter(Broker(self.sim.folder))
        self.heard = self.enter(Listener(self.broker))
        self.watch = self.watcher(*["--mqtt-control"] * control, interval=interval)

    def watcher(self, *words, url=None, **options):
        watch = Watcher(self.sim.site, "--mqtt", url or self.broker.url, *words, **options)
        self.addCleanup(lambda: watch.process.poll() is not None or watch.stop())
        return watch

    def entities(self, device):
        """Those that are retained, by component and name."""
        found = {}
        for topic, text in self.broker.retained().items():
            config = json.loads(text) if topic.endswith("/config") else None
            if config is not None and config["device"]["name"] == device:
                self.assertRegex(topic, r"^homeassistant/[a-z_]+(/[A-Za-z0-9_-]+){2}/config$")
                found[topic.split("/")[1], config["name"]] = config
        return found

    def refusal(self, payload, *flags, topic=SET):
        errors = topic.removesuffix("set") + "error"
        count = len(self.heard.texts(errors))
        self.broker.publish(topic, payload, *flags)
        self.watch.wait(lambda: len(self.heard.texts(errors)) > count, f"{payload!r:.60} fails")
        return json.loads(self.heard.texts(errors)[count])["message"]


class State(Case):
    def test_it_follows_the_display_and_only_changes_are_published(self):
        self.start({**display("A", brightness=41, source="hdmi2"), "dead": True})
        self.assertEqual(self.heard.wait_for(STATE, state="no-reply"), {"state": "no-reply"})
        self.sim.run("revive", "A")
        state = self.heard.wait_for(STATE, state="on", brightness=41, source="hdmi2")
        del state["state"]
        self.assertEqual(state, line("--site", self.sim.site, "get", *state)["values"])
        self.sim.set("A", power="off")
        self.assertNotIn("brightness", self.heard.wait_for(STATE, state="standby", power="off"))
        self.heard.catch_up()
        count, asked = len(self.heard.messages), self.sim.stats()["requests"]
        self.watch.wait(lambda: self.sim.stats()["requests"] > asked + 2, "it has polled again")
        self.heard.catch_up()
        self.assertEqual(self.heard.messages[count:], [])
        self.assertEqual(json.loads(self.broker.retained()[STATE])["power"], "off")

    def test_offline_after_a_stop_and_after_a_kill(self):
        self.start()
        self.heard.wait_for_text(STATUS, "online")
        self.broker.publish(STATUS, "offline", "-r")
        self.heard.wait(lambda: len(self.heard.texts(STATUS)) == 3, "a late will is corrected")
        self.watch.stop()
        self.heard.wait_for_text(STATUS, "offline")
        again = self.watcher()
        self.heard.wait_for_text(STATUS, "online")
        again.process.kill()
        again.process.wait()
        self.heard.wait_for_text(STATUS, "offline")
        self.assertEqual(self.broker.retained()[STATUS], "offline")

    def test_names_stay_text(self):
        levels = {
            "Büro 1": "Büro 1",
            "a/b": "a%2Fb",
            "a%2Fb": "a%252Fb",
            "+": "%2B",
            "#\t\x85\uffff": "%23%09%C2%85%EF%BF%BF",
            "status": "status",
            '"{{ 1 }}\'': '"{{ 1 }}\'',
        }
        self.start(*(display(name) for name in levels), name="H/Q", control=True)
        for number, (name, level) in enumerate(levels.items()):
            self.heard.wait_for(f"mullion/H%2FQ/{level}/state", state="on")
            self.broker.publish(f"mullion/H%2FQ/{level}/set", {"volume": number})
            self.heard.wait_for(f"mullion/H%2FQ/{level}/state", volume=number)
        configs = [json.loads(v) for k, v in self.broker.retained().items() if k.endswith("config")]
        self.assertEqual({config["device"]["name"] for config in configs}, set(levels))
        self.assertEqual(len({config["unique_id"] for config in configs}), len(configs))
        self.assertFalse([c for c in configs if "{{ 1 }}" in c["value_template"]])

    def test_what_is_gone_is_cleared(self):
        self.start(display("A"), display("B"), display("C"))
        for name in "ABC":
            self.heard.wait_for(f"mullion/S/{name}/state", state="on")
        self.edit(lambda site: site["connections"][1]["displays"][0].update(name="D"))
        self.heard.wait_for_text("mullion/S/B/state", "")
        self.heard.wait_for("mullion/S/D/state", state="on")
        self.assertEqual(self.entities("B"), {})

        self.watch.stop()
        self.edit(lambda site: site["connections"].pop())
        self.watcher()
        self.heard.wait_for_text("mullion/S/C/state", "")
        self.heard.wait(lambda: not self.entities("C"), "its entities are gone")

        self.edit(lambda site: site.pop("name"))
        self.heard.wait_for("mullion/site/A/state", state="on")
        self.assertEqual([m for m in self.broker.retained().items() if "mullion/S/" in str(m)], [])


class Discovery(Case):
    def test_sensors_become_controls(self):
        presets = [preset('{{ "Dim" }}', {"brightness": 5}), preset("L", {"keypad-lock": "locked"})]
        old = display("Old", protocol_version="1.88")
        self.start(display("A", protocol_version="2.09"), old, presets=presets)
        self.heard.wait_for(STATE, state="on")
        before = self.entities("A")
        self.assertEqual({component for component, _ in before}, {"sensor", "binary_sensor"})
        self.assertFalse([config for config in before.values() if "command_topic" in config])
        self.assertEqual(self.entities("S"), {})
        self.broker.publish(SET, {"brightness": 3})
        self.sim.set("A", volume=7)
        self.heard.wait_for(STATE, volume=7)
        self.assertEqual(written(self.sim), [])

        self.watch.stop()
        self.watch = self.watcher("--mqtt-control")
        self.heard.wait(lambda: ("sensor", "Volume") not in self.entities("A"), "they are replaced")
        self.heard.wait(lambda: ("number", "Volume") in self.entities("Old"), "both are known")
        self.heard.wait(lambda: ("number", "Volume") in self.entities("A"), "both are known")
        after = self.entities("A")
        self.assertEqual(len(after), len(before))
        self.assertIn(("switch", "Mute"), after)
        self.assertNotIn(("switch", "Mute"), self.entities("Old"))
        self.assertIn("hdmi1", after["select", "Source"]["options"])
        number = after["number", "Brightness"]
        self.assertEqual((number["min"], number["max"], number["state_topic"]), (0, 100, STATE))
        self.assertEqual([each["topic"] for each in number["availability"]], [STATUS, STATE])
        command = re.sub("{{.*?}}", "33", number["command_template"])
        self.broker.publish(number["command_topic"], command)
        self.sim.wait_for("A", "brightness", 33)
        (scene,) = self.entities("S").values()
        self.broker.publish(scene["command_topic"], scene["payload_on"])
        self.sim.wait_for("A", "brightness", 5)
        self.broker.publish(SET, after["switch", "Power"]["payload_off"])
        self.heard.wait_for(STATE, power=after["switch", "Power"]["state_off"])

    def test_again_when_home_assistant_starts(self):
        self.start()
        self.heard.wait_for(STATE, state="on")
        topics = [topic for topic in self.broker.retained() if topic.endswith("/config")]
        self.broker.publish("homeassistant/status", "online")
        self.heard.wait(lambda: all(len(self.heard.texts(t)) == 2 for t in topics), "all is told")
        self.assertGreater(len(topics), 5)


class Control(Case):
    def test_bad_commands_change_nothing(self):
        presets = [
            preset("Lock", {"brightness": 1, "keypad-lock": "locked"}),
            preset("Reset", {"factory-reset": ""}),
        ]
        self.start(control=True, presets=presets)
        self.heard.wait_for(STATE, state="on")
        for payload, cause in [
            ({"volume": 1, "keypad-lock": "locked"}, "keypad-lock.*everyday"),
            ({"factory-reset": ""}, "everyday"),
            ({"volume-step": "up"}, "everyday"),
            ({"Keypad lock": "locked"}, "Keypad lock"),
            ({"volume-max": 100}, "everyday"),
            ({"tiling": "on"}, "everyday"),
            ({"brightnes": 1}, "brightness"),
            ({"volume": 1, "brightness": 101}, "0 to 100"),
            ({"volume": 1, "sound-mode": "music"}, "sound-mode"),
            ({"brightness": ""}, "brightness"),
            ({"brightness": 1.5}, "whole number"),
            ({"brightness": None}, "whole number"),
            ({"brightness": [1]}, "whole number"),
            ('{"volume": 1, "volume": 2}', "twice"),
            ('{"volume":' + "[" * 2000, "deep|nested"),
            ('{"volume": 1}' + " " * 2_000_000, "4096 bytes"),
            (b'{"volume": 1}\0', "."),
            (b"\xff{", "UTF-8"),
            ("30", "message must be a JSON object"),
            ('[{"volume": 1}]', "message must be a JSON object"),
            ({"preset": "Lock"}, "site’s topic"),
            ("{}", "nothing"),
            ("", "."),
        ]:
            with self.subTest(payload=str(payload)[:40]):
                self.assertRegex(self.refusal(payload), cause)
        for payload, cause in [
            ({"preset": "Lock"}, "keypad-lock"),
            ({"preset": "Reset"}, "factory-reset"),
            ({"preset": "Nope"}, "No preset"),
            ({"wall": "W", "layout": "L"}, "No wall"),
            ({"brightness": 1}, "display’s topic"),
        ]:
            self.assertRegex(self.refusal(payload, topic="mullion/S/set"), cause)
        self.assertIn("No display", self.refusal({"volume": 1}, topic="mullion/S/B/set"))
        self.assertIn("retained", self.refusal({"volume": 1}, "-r"))
        self.watch.wait_for_note("mullion/S/A/set: .*4096 bytes")

        self.watch.stop()
        self.broker.publish(SET, {"contrast": 2})
        self.watcher("--mqtt-control").wait_for_note("retained")
        self.broker.publish(SET, {"mute": True})
        self.heard.wait_for(STATE, mute="on")
        self.assertEqual(written(self.sim), ["mute"])

    def test_a_written_setting_joins_the_state_and_is_followed(self):
        self.start(display("A"), display("B"), control=True)
        self.assertNotIn("aspect", self.heard.wait_for(STATE, state="on"))
        self.broker.publish(SET, {"sharpness": 7, "aspect": "4:3"})
        self.heard.wait_for(STATE, sharpness=7, aspect="4:3")
        self.edit(lambda site: site["connections"][1]["displays"][0].update(name="C"))
        self.assertNotIn("aspect", self.heard.wait_for("mullion/S/C/state", state="on"))
        self.sim.set("A", sharpness=9, aspect="full")
        self.heard.wait_for(STATE, sharpness=9, aspect="full")
        self.sim.set("A", power="off")
        self.assertNotIn("aspect", self.heard.wait_for(STATE, state="standby"))

    def test_a_flood_ends_with_the_newest(self):
        self.start(control=True, interval=3600)
        self.heard.wait_for(STATE, state="on")
        self.sim.run("delay", "A", 100)
        flood = [{"brightness": n % 50} for n in range(500)] + [{"volume": 9}, {"brightness": 77}]
        self.broker.publish(SET, "".join(json.dumps(each) + "\n" for each in flood), "-l")
        self.heard.wait_for(STATE, brightness=77, volume=9)
        self.assertLess(len(written(self.sim)), 250)

    def test_presets_keep_their_order_and_a_dead_display_holds_up_no_other(self):
        presets = [preset("Day", {"power": "on", "volume": 8}), preset("Night", {"volume": 2})]
        self.start(display("A"), {**display("B"), "dead": True}, presets=presets, control=True)
        self.heard.wait_for(STATE, state="on")
        self.broker.publish("mullion/S/set", '{"preset": "Day"}\n{"preset": "Night"}\n', "-l")
        self.heard.wait_for(STATE, volume=2)
        self.assertEqual(self.heard.texts("mullion/S/B/error"), [])
        self.sim.run("revive", "B")
        self.heard.wait_for("mullion/S/B/state", volume=2)

    def test_a_layout_and_what_comes_after_it(self):
        zone = {"column": 1, "row": 1, "columns": 2, "rows": 1, "source": "hdmi2"}
        wall = {"name": "W", "columns": 2, "rows": 1, "tiles": ["A", "B"]}
        wall["layouts"] = [{"name": "Wide", "zones": [zone]}]
        self.start(display("A"), display("B"), walls=[wall], control=True)
        self.heard.wait_for(STATE, state="on")
        self.broker.publish("mullion/S/set", self.entities("S")["scene", "W: Wide"]["payload_on"])
        self.sim.wait_for("B", "tile-position", 2)
        self.heard.wait_for(STATE, source="hdmi2")
        self.heard.wait_for("mullion/S/B/state", source="hdmi2")

        # The layout waits for B, and the newer command for A must not pass it.
        self.sim.set("B", source="hdmi1")
        self.heard.wait_for("mullion/S/B/state", source="hdmi1")
        self.sim.run("delay", "B", 300)
        self.broker.publish("mullion/S/B/set", {"volume": 3, "contrast": 4})
        self.broker.publish("mullion/S/set", {"wall": "W", "layout": "Wide"})
        self.broker.publish(SET, {"source": "hdmi3"})
        self.heard.wait_for("mullion/S/B/state", source="hdmi2")
        self.heard.wait_for(STATE, source="hdmi3")

    def test_a_display_that_was_switched_off_is_not_silent(self):
        self.start({**display("A"), "network-sleeps": True}, control=True)
        self.heard.wait_for(STATE, state="on")
        self.broker.publish(SET, {"power": "off"})
        self.heard.wait_for(STATE, state="asleep")
        self.watch.wait_for_note("A: .*standby")
        self.assertEqual(self.watch.told, [])


class Connection(Case):
    def test_a_broker_that_comes_late_and_restarts(self):
        self.simulate()
        self.broker = Broker(self.sim.folder)
        self.addCleanup(self.broker.stop)
        watch = self.watcher("--mqtt-control")
        watch.wait_for_note("cannot be reached .*refused")
        self.sim.set("A", temperature=80)
        watch.wait_for("hot", "A")
        with Listener(self.broker.start()) as heard:
            heard.wait_for(STATE, temperature=80)
        before = self.broker.retained()
        self.broker.stop()
        self.broker.start()
        watch.wait(lambda: self.broker.retained() == before, "all is published again")
        self.broker.publish(SET, {"brightness": 30})
        self.sim.wait_for("A", "brightness", 30)
        self.assertEqual(sum("keeps trying" in note for note in watch.notes), 2)

    def test_timers_go_on_while_the_broker_is_away(self):
        self.simulate(presets=[preset("Night", {"brightness": 10})])
        self.broker = self.enter(Broker(self.sim.folder))
        # By this clock, the next minute is ten seconds away.
        shift = (50 - int(time.time())) % 60
        env = {
            "TZ": "UTC",
            "LD_PRELOAD": glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")[0],
            "FAKETIME": f"+{shift}",
            "FAKETIME_DONT_FAKE_MONOTONIC": "1",
            "NO_FAKE_STAT": "1",
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0",
        }
        watch = self.watcher(env=env)
        watch.wait_for_note("Connected")
        self.broker.stop()
        watch.wait_for_note("keeps trying")
        minutes = [time.strftime("%H:%M", time.gmtime(time.time() + shift + s)) for s in (60, 120)]
        self.edit(lambda site: site.update(timers=[{"preset": "Night", "at": m} for m in minutes]))
        watch.wait_for("timer")
        self.assertEqual(self.sim.get("A", "brightness"), 10)
        with Listener(self.broker.start()) as heard:
            heard.wait_for(STATE, brightness=10)

    def test_a_broker_without_mqtt_5(self):
        self.simulate()
        # MQTT 3.1.1, 3.2.2.3: return code 1 is "unacceptable protocol version". Some just hang up.
        for answer, note in (b"\x20\x02\x00\x01", "does not speak MQTT 5"), (b"", "speaks MQTT 5"):
            server = self.enter(socket.create_server(("127.0.0.1", 0)))
            server.settimeout(PATIENCE_S)
            watch = self.watcher(url=f"mqtt://127.0.0.1:{server.getsockname()[1]}")
            with server.accept()[0] as peer:
                peer.recv(4096)
                peer.sendall(answer)
            watch.wait_for_note(note)

    def test_a_server_that_says_nothing(self):
        self.simulate()
        mute, full = (self.enter(socket.create_server(("127.0.0.1", 0), backlog=n)) for n in (9, 0))
        # With its queue full, a port drops all further attempts unanswered.
        self.enter(socket.create_connection(full.getsockname()))
        watchers = [
            self.watcher(url=f"mqtts://127.0.0.1:{port.getsockname()[1]}") for port in (mute, full)
        ]
        self.sim.set("A", temperature=80)
        for watch in watchers:
            watch.wait_for("hot", "A")
        for watch in watchers:
            watch.wait_for_note("does not answer")

    def test_a_password_and_missing_rights(self):
        self.simulate()
        port, users, file = free_port(), self.sim.folder / "users", self.sim.folder / "password"
        subprocess.run(["mosquitto_passwd", "-c", "-b", users, "me@home", "s3 cret"], check=True)
        (rights := self.sim.folder / "rights").write_text("user me@home\ntopic other/#\n")
        more = f"listener {port} 127.0.0.1", f"password_file {users}", f"acl_file {rights}"
        self.broker = self.enter(Broker(self.sim.folder, *more))
        url = f"mqtt://me%40home@127.0.0.1:{port}"
        for password, note in [
            ("wrong", "refuses .*authorized"),
            ("s3 cret\r\n", "(?s)Connected.*denies a topic"),
        ]:
            file.write_text(password)
            self.watcher("--mqtt-password-file", file, url=url).wait_for_note(note)

    def certificate(self, name):
        key, file = self.sim.folder / f"{name}.key", self.sim.folder / f"{name}.pem"
        words = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=t"
        more = ["-addext", "subjectAltName=DNS:localhost", "-keyout", key, "-out", file]
        subprocess.run([*words.split(), *more], check=True, capture_output=True)
        return key, file

    def test_tls_verifies_the_authority_and_the_name(self):
        self.simulate()
        port, (key, good), (_, other) = free_port(), self.certificate("a"), self.certificate("b")
        more = f"listener {port} 127.0.0.1", f"certfile {good}", f"keyfile {key}"
        self.broker = self.enter(Broker(self.sim.folder, *more, "allow_anonymous true"))
        for host, words, env, note in [
            ("127.0.0.1", ["--mqtt-ca-file", good], {}, "No trusted .*host name verif"),
            ("localhost", ["--mqtt-ca-file", other], {"SSL_CERT_FILE": good}, "No trusted .*verif"),
            ("localhost", [], {}, "No trusted .*verif"),
            ("localhost", [], {"SSL_CERT_FILE": good}, "Connected"),
            ("localhost", ["--mqtt-ca-file", good], {}, "Connected"),
        ]:
            with self.watcher(*words, url=f"mqtts://{host}:{port}", env=env) as watch:
                self.assertRegex(watch.wait_for_note("mqtts://.*|Connected")[0], note)
                if note == "Connected":
                    watch.wait(lambda: STATE in self.broker.retained(), "it publishes")
                else:
                    self.assertEqual(self.broker.retained(), {})

    def test_bad_options(self):
        self.simulate()
        host, file = f"127.0.0.1:{free_port()}", self.sim.site
        for words, cause in [
            (["--mqtt", f"mqtt://me:s3cret@{host}"], "--mqtt-password-file"),
            (["--mqtt", f"mqtt://me:s3cret%@{host}"], "takes mqtt://"),
            (["--mqtt", f"mqtt://{host}/s3cret"], "takes mqtt://"),
            (["--mqtt", host], "takes mqtt://"),
            (["--mqtt-control"], "No broker"),
            (["--mqtt", f"mqtt://{host}", "--mqtt-password-file", file], "needs a user"),
            (["--mqtt", f"mqtt://me@{host}", "--mqtt-password-file", f"{file}x"], "site.jsonx"),
            (["--mqtt", f"mqtt://{host}", "--mqtt-ca-file", file], "mqtts://"),
            (["--mqtt", f"mqtts://{host}", "--mqtt-ca-file", file], "no certificate"),
        ]:
            done = ctl("--site", file, "watch", *words, status=2)
            self.assertIn(cause, done.stderr)
            self.assertNotIn("s3cret", done.stdout + done.stderr)
