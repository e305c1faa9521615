"""Scans of chains and of loopback ranges, and raw bytes."""

import json
import os
import pty
import signal
import socketserver
import subprocess
import threading
import unittest

from ctl import command, ctl, line, lines
from simulator import Simulator, wait_until

MIXED = {
    1: "philips-sicp1",
    2: "agneovo-smq",
    3: "philips-sicp2",
    4: "iiyama-prolite",
    5: "planar-simplicity",
    13: "agneovo-ifp",
    166: "philips-sicp2",
    187: "a6-signage",
    255: "philips-sicp1",
}
FEW = ("--ids", "1-6")
HALL = "Display 1"


def chain(profiles, **keys):
    return [{"id": id_, "profile": profile, **keys} for id_, profile in profiles.items()]


def found(answers):
    return {a["values"]["id"]: a["values"]["profile"] for a in answers if a["ok"]}


def scan(sim, *options, **more):
    return lines("--connect", sim.address, "scan", *options, **more)


class Chain(unittest.TestCase):
    def test_finds_slow_displays_of_every_family(self):
        for serial in (True, False):
            displays = chain(MIXED, **{"delay-ms": 400})
            with Simulator.of(*displays, serial=serial, pace=True) as sim:
                answers = scan(sim, "--timeout", 1000)
                self.assertEqual(list(found(answers).items()), list(MIXED.items()))
                self.assertEqual(answers[1]["values"]["model"], "SMQ-5501")
                self.assertEqual(answers[1]["values"]["address"], sim.address)
                self.assertEqual(sim.log(kind="set"), [])

    def test_a_neighbour_of_the_same_family_takes_one_question(self):
        wanted = {1: "agneovo-smq", 2: "agneovo-smq", 3: "agneovo-ifp", 4: "a6-signage"}
        with Simulator.of(*chain(wanted)) as sim:
            answers = scan(sim, "--ids", "1-4", "--timeout", 2000)
            self.assertEqual(found(answers), wanted)
            self.assertEqual(answers[1]["values"]["model"], "SMQ-5501")
            self.assertEqual([request["command"] for request in sim.log("Display 2")], ["power", "model"])

    def test_survives_misbehaviour(self):
        wanted = {id_: MIXED[id_] for id_ in (1, 2, 3)}
        for fault in ("echo", "junk", "sound-junk", "doubled", "split", "other-id", "lost count=1"):
            with self.subTest(fault), Simulator.of(*chain(wanted, faults=[fault])) as sim:
                self.assertEqual(found(scan(sim, *FEW)), wanted)

    def test_thorough(self):
        with Simulator.of(*chain({2: "philips-sicp1", 3: "agneovo-smq"})) as sim:
            answers = scan(sim, "--thorough", "--ids", "2-3")
            self.assertEqual(found(answers), {2: "philips-sicp1", 3: "agneovo-smq"})

    def test_a_shared_id_is_reported(self):
        for profile in ("agneovo-smq", "philips-sicp1"):
            with Simulator.of(*chain({1: profile, 4: profile}), *chain({4: profile})) as sim:
                sound, shared = scan(sim, *FEW, status=1)
                self.assertEqual(found([sound]), {1: profile})
                self.assertEqual(shared["values"]["id"], 4)
                self.assertIn("two displays", shared["error"]["message"])

    def test_adds_to_a_site_once_with_the_rate(self):
        sleeper = {"profile": "agneovo-smq", "values": {"power": "off"}}
        keys = {"serial": True, "baud": 115200, "strict_baud": True}
        with Simulator.of("philips-sicp1", sleeper, **keys) as sim:
            site = sim.folder / "new.json"
            for _ in range(2):
                scan(sim, *FEW, "--site", site, "--add", "--tiling-stride", 15)
                (connection,) = json.loads(site.read_text())["connections"]
                self.assertEqual(connection["baud"], 115200)
                self.assertEqual(
                    connection["displays"][0].pop("profile-checked")["profile"], "philips-sicp1"
                )
                self.assertEqual(
                    connection["displays"],
                    [
                        {"name": "Display 1", "id": 1, "profile": "philips-sicp1", "tiling-stride": 15},
                        {"name": "Display 2", "id": 2, "profile": "auto"},
                    ],
                )

    def test_two_framings_with_one_id_are_not_both_added(self):
        with Simulator.of(*chain({1: "agneovo-smq"}), *chain({1: "philips-sicp2"})) as sim:
            answers = scan(sim, *FEW, "--site", sim.folder / "new.json", "--add", status=1)
            self.assertEqual([answer["ok"] for answer in answers], [True, False])

    def test_an_interrupt_keeps_what_was_found(self):
        with Simulator.of("agneovo-smq") as sim:
            words = command("--json", "--connect", sim.address, "scan")
            with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
                wait_until(lambda: sim.stats()["bytes-in"] > 500)
                process.send_signal(signal.SIGINT)
                answers = [json.loads(text) for text in process.stdout]
            self.assertEqual((process.returncode, found(answers)), (1, {1: "agneovo-smq"}))

    def test_a_terminal_shows_each_display_as_it_answers(self):
        ours, theirs = pty.openpty()
        with Simulator.of("agneovo-smq") as sim, open(ours, encoding="utf-8", newline="\n") as terminal:
            words = command("--connect", sim.address, "scan", "--thorough")
            with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=theirs) as process:
                os.close(theirs)
                first = terminal.readline()
                running = process.poll() is None
                process.send_signal(signal.SIGINT)
            self.assertIn(f"Found monitor ID 1 at {sim.address}: agneovo-smq", first)
            self.assertTrue(running)

    def test_nothing_there(self):
        with Simulator.of({"profile": "agneovo-smq", "dead": True}) as sim:
            self.assertIn("No display", ctl("--connect", sim.address, "scan", *FEW).stderr)
            sim.run("unplug", "all")
            self.assertEqual(scan(sim, status=1)[0]["error"]["kind"], "unreachable")


class Stranger(socketserver.BaseRequestHandler):
    def handle(self):
        while self.request.recv(100):
            self.request.sendall(b"ERROR\r\n")


class Range(unittest.TestCase):
    def test_finds_displays_and_chains_and_passes_over_strangers(self):
        hosts = {
            "127.0.0.2": chain({1: "agneovo-smq"}),
            "127.0.0.9": chain({1: "philips-sicp2"}, faults=["hang-up"]),
            "127.0.0.10": chain({3: "philips-sicp1", 40: "a6-signage"}),
        }
        connections = [{"host": h, "same-port": h != "127.0.0.2", "displays": d} for h, d in hosts.items()]
        with Simulator({"connections": connections}) as sim:
            port = int(sim.address.split(":")[1])
            with socketserver.ThreadingTCPServer(("127.0.0.5", port), Stranger) as server:
                threading.Thread(target=server.serve_forever, daemon=True).start()
                answers = lines("scan", f"127.0.0.2-127.0.0.10:{port}")
                server.shutdown()
            self.assertEqual(
                [[a["values"][key] for key in ("address", "id", "profile")] for a in answers],
                [[f"{h}:{port}", d["id"], d["profile"]] for h in hosts for d in hosts[h]],
            )
            self.assertEqual(answers[0]["display"], f"SMQ-5501 (127.0.0.2:{port})")
            for text in ("127.0.0.3/31", "127.000.000.002-3"):
                self.assertEqual(line("scan", f"{text}:{port}")["values"]["address"], sim.address)

    def test_bad_input_is_refused(self):
        for words, cause in (
            (["127.0.0.0/19"], "4096"),
            (["127.0.0.0-127.0.16.0"], "4096"),
            (["127.0.0.9-2"], "lower"),
            (["127.0.0.0/33"], "not a range"),
            (["127.0.0.1-300"], "not a range"),
            (["127.0.0.0/30:0"], "port"),
            (["127.0.0.0/30:1", "--ids", "9-2"], "monitor IDs"),
            ([], "where"),
        ):
            self.assertIn(cause, ctl("scan", *words, status=2).stderr)


class Raw(unittest.TestCase):
    def raw(self, sim, *words, **options):
        return line("--connect", sim.address, "--timeout", 1500, "raw", *words, **options)

    def test_takes_hex_as_typed_and_needs_no_profile(self):
        with Simulator.of("agneovo-smq") as sim:
            values = self.raw(sim, "0xA6,0x01", "000000", r"\x03\x01", "19 bc")["values"]
            self.assertEqual(values["received"], "21 01 00 00 04 01 19 02 3E")
            self.assertIn("report power=on", values["meaning"])
            self.assertEqual(sim.stats()["requests"], 1)

    def test_adds_the_framing(self):
        for profile, frame in (("philips-sicp1", "04 01 19 1C"), ("philips-sicp2", "05 01 00 19 1D")):
            with Simulator.of(profile) as sim:
                values = self.raw(sim, "19", "--frame")["values"]
                self.assertEqual(values["sent"], frame)
                self.assertIn("power=on", values["meaning"])

    def test_a_destructive_frame_needs_consent(self):
        with Simulator.of("philips-sicp1") as sim:
            own = ("--profile", "philips-sicp1")
            for words in (["04 01 56 53"], ["04 01 19 1C 04 01 56 00", *own], ["56", "--frame", *own]):
                self.assertIn("--yes", self.raw(sim, *words, status=2)["error"]["message"])
            self.assertEqual(self.raw(sim, "04 01 56 53", "--dry-run")["proof"], "planned")
            self.assertEqual(sim.stats()["requests"], 0)
            self.raw(sim, "04 01 56 53", "--yes")
            self.assertEqual([request["command"] for request in sim.log()], ["factory-reset"])

    def test_silence_and_bad_hex(self):
        with Simulator.of("agneovo-smq") as sim:
            answer = self.raw(sim, "55", status=1)
            self.assertEqual((answer["error"]["kind"], answer["values"]), ("no-reply", {"sent": "55"}))
            self.assertIn("not hex", self.raw(sim, "A6 0G", status=2)["error"]["message"])
