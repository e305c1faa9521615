"""Editions of a protocol, network settings, and what a restore cannot write."""

import json
import os
import socket
import unittest
from unittest import mock

from ctl import ctl, line, lines
from fleet import HASTY_MS, PATIENT_MS, display, site
from simulator import Simulator

STATIC = ["new-netmask=255.0.0.0", "new-gateway=127.0.0.9", "new-dns1=127.0.0.9", "new-dns2=0.0.0.0"]


def connect(sim, *more, profile="philips-sicp2"):
    return ("--connect", sim.address, "--profile", profile, "--timeout", PATIENT_MS, *more)


def sweeping(sim, *more):
    """A broadcast that looks for its listeners waits out one whole timeout."""
    return ("--connect", sim.address, "--profile", "philips-sicp2", "--timeout", 2000, *more)


def asked(sim):
    """The requests since the last call, less the reads of power that bring a link in step."""
    log = [request["hex"] for request in sim.log() if request["command"] != "power"]
    sim.run("forget", "all")
    return log


def entry(sim):
    return json.loads(sim.site.read_text())["connections"][0]


class Editions(unittest.TestCase):
    def test_an_old_display_is_sent_nothing_that_means_something_else(self):
        with site(display("A", protocol_version="2.05")) as sim:
            for dry in ((), ("--dry-run",)):
                answer = line(*connect(sim, *dry), "do", "remote-key=ok", status=1)
                self.assertIn("2.05", answer["error"]["message"])
                self.assertEqual(asked(sim), ["06 01 00 A2 00 A5"])
            self.assertIn("2.05", ctl(*connect(sim), "set", "freeze=on", status=1).stderr)
            asked(sim)
            ctl(*connect(sim), "set", "brightness=5", "mute=on")
            self.assertNotIn("06 01 00 A2 00 A5", asked(sim))
            answer = line(*connect(sim), "dump")
            self.assertNotIn("skipped", answer)
            self.assertNotIn("freeze", answer["values"])
            log = asked(sim)
            self.assertEqual(len(log), len(set(log)))

    def test_forms(self):
        with site(display("A", protocol_version="V2.03", line_out_volume="")) as sim:
            ctl(*connect(sim), "do", "volume-step=up")
            self.assertIn("06 01 00 41 01 47", asked(sim))
            ctl(*connect(sim), "set", "bezel-horizontal=0")
            self.assertEqual(asked(sim)[1:], ["06 01 00 5F 00 58", "05 01 00 5E 5A"])

    def test_the_label_that_is_not_reported(self):
        with site(display("A")) as sim:
            answer = line(*connect(sim), "set", "source=hdmi2", "source-label=off")
            self.assertEqual(answer["proof"], "acknowledged")
            self.assertEqual(len(asked(sim)), 3)

    def test_no_label_from_a_display_that_tells_no_version(self):
        with site(display("A", source_label="off")) as sim:
            sim.fault("A", "refuse", opcode="A2")
            answer = line(*connect(sim), "get", "source-label", status=1)
            self.assertIn("did not tell", answer["error"]["message"])
            answer = line(*connect(sim), "set", "source=hdmi2", "source-label=on")
            self.assertEqual(answer["proof"], "acknowledged")

    def test_a_group(self):
        with Simulator.of(display("A", group_id=5), display("B", group_id=5)) as sim:
            ctl(*sweeping(sim, "--id", 1, "--group-id", 5), "set", "brightness=10")
            sim.wait_for("B", "brightness", 10)
            self.assertIn("0C 01 05 32 0A FF FF FF FF FF FF 30", asked(sim))
            text = json.loads(sim.site.read_text())
            group = {"name": "G", "group-id": 5, "profile": "philips-sicp2"}
            text["connections"][0]["displays"].append(group)
            sim.site.write_text(json.dumps(text))
            ctl("--site", sim.site, "--display", "G", "do", "remote-key=volume-up")
            sim.wait_for("B", "volume", 21)
            sim.set("B", protocol_version="2.08")
            asked(sim)
            answer = line("--site", sim.site, "--display", "G", "do", "remote-key=ok", status=1)
            self.assertIn("2.08", answer["error"]["message"])
            self.assertEqual(sim.log(kind="set"), [])

    def test_a_broadcast_asks_whoever_answers(self):
        old = {**display("Old", protocol_version="2.05", group_id=6), "id": 200}
        with Simulator.of({**display("New", group_id=5), "id": 3}, old) as sim:
            answer = line(*sweeping(sim, "--id", 0), "do", "remote-key=volume-up", status=1)
            self.assertIn("2.05", answer["error"]["message"])
            self.assertEqual(sim.log(kind="set"), [])
            ctl(*sweeping(sim, "--group-id", 5), "do", "remote-key=volume-up")
            sim.wait_for("New", "volume", 21)
            sim.set("Old", protocol_version="2.10")
            ctl(*sweeping(sim, "--id", 0), "do", "remote-key=volume-up")
            sim.wait_for("Old", "volume", 21)

    def test_a_broadcast_asks_displays_that_have_no_profile_yet(self):
        with site(display("A")) as sim:
            text = json.loads(sim.site.read_text())
            everyone = {"name": "All", "id": 0, "profile": "philips-sicp2"}
            text["connections"][0]["displays"] = [{"name": "A", "profile": "auto"}, everyone]
            sim.site.write_text(json.dumps(text))
            ctl("--site", sim.site, "--display", "All", "do", "remote-key=volume-up")
            sim.wait_for("A", "volume", 21)

    def test_a_broadcast_schedule_where_pages_have_no_tag(self):
        with Simulator.of(display("A", protocol_version="2.03", schedule_1_tag="")) as sim:
            page = dict(enabled="on", on="06:30", off="22:00", source="hdmi1", days="mon", weekly="on")
            words = [f"schedule-1-{name}={value}" for name, value in page.items()]
            ctl(*sweeping(sim, "--id", 0), "set", *words)
            sim.wait_for("A", "schedule-1-on", "06:30")
            self.assertIn("0C 00 00 5A 11 06 1E 16 00 0D 03 47", asked(sim))

    def test_the_codes_of_refusals_change_places(self):
        with site(display("A")) as sim:
            for version, status in (("2.10", "06 01 01 00 18 1E"), ("V2.03", "06 01 01 00 15 13")):
                sim.set("A", protocol_version=version)
                with socket.create_connection(sim.address.rsplit(":", 1), PATIENT_MS / 1000) as link:
                    link.sendall(bytes.fromhex("05 01 00 EE EA"))
                    self.assertEqual(link.recv(6, socket.MSG_WAITALL), bytes.fromhex(status))

    def test_a_dry_run_needs_no_display(self):
        with Simulator.of(display("A"), unplugged=True) as sim:
            for words, frame in (
                (("do", "remote-key=power-on"), "07 01 00 FE BE 00 46"),
                (("--id", 0, "do", "remote-key=power-on"), "07 00 00 FE BE 00 47"),
                (("do", "factory-reset=android"), "06 01 00 56 02 53"),
                (("do", "factory-reset"), "05 01 00 56 52"),
            ):
                self.assertEqual(line(*connect(sim, "--dry-run"), *words)["frames"], [frame])
            answer = line(*connect(sim, "--id", 0), "do", "remote-key=ok", status=1)
            self.assertEqual(answer["error"]["kind"], "unreachable")

    def test_the_version_is_read_once_the_display_has_started(self):
        with site({**display("A", power="off"), "boot-ms": 1000}) as sim:
            answer = line(*connect(sim), "set", "power=on", "source=hdmi2", "source-label=off")
            self.assertEqual(answer["proof"], "acknowledged")

    def test_a_refused_failover_list_goes_out_in_the_manuals_length(self):
        with site(display("A", auto_source="failover")) as sim:
            sim.fault("A", "refuse", opcode="A5", count=1)
            ctl(*connect(sim), "set", "failover=dvi,vga")
            lengths = [len(request["hex"].split()) - 5 for request in sim.log(kind="set")]
            self.assertEqual(lengths, [17, 14])

    def test_ids_are_not_assigned_over_serial(self):
        with Simulator.of(display("A"), serial=True) as sim:
            refusal = ctl(*connect(sim), "--yes", "do", "assign-ids=2", status=2).stderr
            self.assertIn("only over the network", refusal)
            self.assertEqual(sim.log(kind="set"), [])

    def test_a_profile_of_ones_own_with_a_baud_rate(self):
        with Simulator.of(display("A", "iiyama-prolite"), serial=True) as sim:
            folder = sim.folder / "mullion/profiles"
            folder.mkdir(parents=True)
            first = {"format": 1, "name": "a", "extends": "b"}
            second = {"format": 1, "name": "b", "extends": "iiyama-prolite", "baud": 115200}
            for profile in (first, second):
                (folder / f"{profile['name']}.json").write_text(json.dumps(profile))
            env = {"XDG_DATA_HOME": str(sim.folder)}
            for given, rate in (((), 115200), (("--baud", 19200), 19200)):
                ctl(*connect(sim, *given, profile="a"), "get", "power", env=env)
                self.assertEqual(sim.stats()["baud"], rate)
            with mock.patch.dict(os.environ, env):
                strict = Simulator.of(display("B", "a"), serial=True, **{"strict-baud": True})
            with strict:
                ctl("--site", strict.site, "get", "power", env=env)

    def test_advice_names_what_this_display_has(self):
        with site(display("A")) as sim:
            sim.fault("A", "ignored", opcode="44")
            sim.set("A", line_out_volume=20)
            self.assertIn("line-out-volume", ctl(*connect(sim), "set", "volume=9", status=1).stderr)
            sim.fault("A", "refuse", opcode="D3")
            self.assertIn("apm to mode2", ctl(*connect(sim), "set", "power=off").stderr)


class Network(unittest.TestCase):
    def test_a_told_mac_is_stored(self):
        with site(display("A", mac_address="00:00:5E:00:53:01")) as sim:
            ctl("--site", sim.site, "--yes", "set", "power=off")
            self.assertEqual(entry(sim)["displays"][0]["mac"], "00:00:5E:00:53:01")

    def test_finding_a_display_stores_its_mac(self):
        with site(display("A", mac_address="00:00:5E:00:53:01")) as sim:
            ctl("--site", sim.site, "detect")
            self.assertEqual(entry(sim)["displays"][0]["mac"], "00:00:5E:00:53:01")
            sim.site.unlink()
            ctl("--site", sim.site, "--connect", sim.address, "scan", "--add", "--ids", "1-1")
            self.assertEqual(entry(sim)["displays"][0]["mac"], "00:00:5E:00:53:01")

    def test_settings_that_nothing_could_reach_are_refused(self):
        with site(display("A")) as sim:
            for address, mask in (("127.0.0.2", "255.0.255.0"), ("127.0.0.255", "255.255.255.0")):
                move = (f"set-static-ip={address}", f"new-netmask={mask}", *STATIC[1:])
                self.assertIn(mask, ctl("--site", sim.site, "--yes", "do", *move, status=2).stderr)
            self.assertEqual(sim.log(kind="set"), [])

    def test_the_site_follows_a_new_address(self):
        with site(display("A", ip_address="127.0.0.1")) as sim:
            move = ("do", "set-static-ip=127.0.0.2", *STATIC)
            ctl("--site", sim.site, *move, status=2)
            ctl("--site", sim.site, "--yes", "do", "set-ip-address=127.0.0.2", status=2)
            self.assertEqual(sim.log(kind="set"), [])
            ctl("--site", sim.site, "--yes", *move)
            heads = [request["hex"][9:20] for request in sim.log(kind="set")]
            self.assertEqual(heads, [f"81 01 0{int(n == 5)} 0{n}" for n in range(1, 6)])
            self.assertEqual(sim.get("A", "gateway"), "127.0.0.9")
            self.assertEqual(entry(sim)["address"], sim.address.replace("127.0.0.1", "127.0.0.2"))

    def test_a_device_server_keeps_its_address(self):
        with site(display("A", ip_address="127.0.0.7")) as sim:
            answer = line("--site", sim.site, "--yes", "do", "set-static-ip=127.0.0.2", *STATIC)
            self.assertIn("address", answer["skipped"])
            self.assertEqual(entry(sim)["address"], sim.address)

    def test_a_commit_that_cuts_the_link(self):
        old = {"timeout-ms": HASTY_MS, "displays": [display("A", ip_address="127.0.0.1")]}
        moved = {**display("Moved"), "unlisted": True}
        new = {"host": "127.0.0.2", "same-port": True, "displays": [moved]}
        with Simulator({"connections": [old, new]}) as sim:
            sim.fault("A", "lost-ack", skip=4)
            ctl("--site", sim.site, "--yes", "do", "set-static-ip=127.0.0.2", *STATIC)
            self.assertEqual(entry(sim)["address"], sim.address_of("Moved"))


class Restore(unittest.TestCase):
    def test_what_cannot_be_written_is_named(self):
        with site(display("A", picture_mode=77), display("B")) as sim:
            path = sim.folder / "backup.json"
            ctl("--site", sim.site, "backup", path)
            path.write_text(path.read_text().replace('"unset"', '"24:60"'))
            sim.set("all", picture_mode="vivid", volume=3)
            first, second = lines("--site", sim.site, "--all", "restore", path, status=1)
            self.assertIn("Not restored: picture-mode.", first["error"]["message"])
            self.assertEqual(sim.get("A", "volume"), 20)
            self.assertTrue(second["ok"])

    def test_a_request_that_is_always_damaged_fails_the_backup(self):
        with site(display("A")) as sim:
            sim.fault("A", "bad-request", opcode="43")
            path = sim.folder / "backup.json"
            self.assertIn("treble", ctl("--site", sim.site, "backup", path, status=1).stderr)

    def test_a_backup_with_a_gap_fails_and_is_saved(self):
        with Simulator.of(display("A", "planar-simplicity"), **{"timeout-ms": HASTY_MS}) as sim:
            path = sim.folder / "backup.json"
            sim.fault("A", "damaged", opcode="43")
            self.assertIn("treble", ctl("--site", sim.site, "backup", path, status=1).stderr)
            self.assertEqual(json.loads(path.read_text())["displays"][0]["values"]["volume"], 20)
