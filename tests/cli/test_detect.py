"""Detection, and the check of a profile that was chosen by hand."""

import json
import signal
import subprocess
import unittest
from pathlib import Path

from ctl import command, ctl, line, lines
from simulator import Simulator, wait_until

A6 = ["a6-signage", "agneovo-ifp", "agneovo-smq", "iiyama-prolite", "planar-simplicity"]
PROFILES = [*A6, "philips-sicp1", "philips-sicp2"]
HARMLESS = {0x19, 0x1D, 0x33, 0x35, 0x3B, 0x45, 0xA1, 0xA2, 0xAD}
PATIENT = ("--timeout", 20000)
# Where silence is part of the test, the wait cannot be long.
BRISK = ("--timeout", 300)
HALL = "Display 1"


def nameless(profile, **keys):
    """A display whose model text matches no profile's pattern."""
    values = {} if profile == "philips-sicp1" else {"model": "X100"}
    return {"profile": profile, **keys, "values": {**values, **keys.get("values", {})}}


def detect(sim, *options, **more):
    return line("--connect", sim.address, *(options or PATIENT), "detect", **more)


def read_of(request):
    """The opcode and selector, in whichever framing it was sent."""
    frame = bytes.fromhex(request["hex"])
    if frame[0] == 0xA6:
        return frame[7:-1]
    return frame[3:-1] if frame[2] == 0 else frame[2:-1]


def edit_site(sim, connection=None, **keys):
    site = json.loads(sim.site.read_text())
    site["connections"][0].update(connection or {})
    for display in site["connections"][0]["displays"]:
        display.update(keys)
    sim.site.write_text(json.dumps(site))


def saved(sim):
    return json.loads(sim.site.read_text())["connections"][0]


class Detect(unittest.TestCase):
    def test_names_every_profile_with_few_harmless_reads(self):
        for profile in PROFILES:
            # Two families have no names to go by, so all their evidence is needed.
            few = 12 if profile in ("a6-signage", "philips-sicp1") else 5
            for display, most in (({"profile": profile}, few), (nameless(profile), 12)):
                with self.subTest(display), Simulator.of(display) as sim:
                    self.assertEqual(detect(sim)["values"]["profile"], profile)
                    reads = [read_of(request) for request in sim.log()]
                    self.assertLessEqual({read[0] for read in reads}, HARMLESS)
                    self.assertLessEqual(len(reads), most)
                    self.assertEqual(sim.log(kind="set"), [])
                    for one, next_one in zip(reads, reads[1:]):
                        self.assertTrue(one == next_one or one[0] != next_one[0])

    def test_gives_the_model_and_the_rate(self):
        with Simulator.of({"profile": "philips-sicp2", "id": 166}, serial=True) as sim:
            values = detect(sim, "--id", 166, *PATIENT)["values"]
            self.assertEqual(
                values, {"profile": "philips-sicp2", "model": "55BDL4511D/00", "baud": 9600}
            )

    def test_the_trace_explains_frames_of_an_unknown_family(self):
        with Simulator.of("a6-signage") as sim:
            sim.set(HALL, source="hdmi1")
            trace = ctl("--connect", sim.address, *PATIENT, "--trace", "detect").stderr
            self.assertRegex(trace, r"> 05 01 00 19 1D +ID 1: get power\n")
            self.assertRegex(trace, r"> A6 01 00 00 00 03 01 AD 08 +ID 1: get source\n")
            self.assertRegex(trace, r"< 21 01 00 00 05 01 AD FD 0A 7E +ID 1: report source=hdmi1\n")

    def test_survives_odd_replies(self):
        for fault in ("short", "long", "echo", "doubled", "ack-first", "split", "hang-up"):
            # With no group byte, a report that lost its only byte is the request's echo.
            profiles = [p for p in PROFILES if (p, fault) != ("philips-sicp1", "short")]
            displays = [nameless(profile, faults=[fault]) for profile in profiles]
            connections = [{"timeout-ms": 1000, "displays": [d]} for d in displays]
            with self.subTest(fault), Simulator({"connections": connections}) as sim:
                found = lines("--site", sim.site, "detect")
                self.assertEqual([answer["values"]["profile"] for answer in found], profiles)

    def test_survives_a_lost_reply_anywhere(self):
        displays = [nameless(p, faults=[f"lost count=1 skip={n}"]) for p in PROFILES for n in range(9)]
        with Simulator({"connections": [{"displays": [d]} for d in displays]}) as sim:
            found = [answer["values"]["profile"] for answer in lines("--site", sim.site, "detect")]
            self.assertEqual(found, [display["profile"] for display in displays])

    def test_survives_unknown_sources(self):
        for profile in A6:
            with self.subTest(profile), Simulator.of(nameless(profile, values={"source": 85})) as sim:
                self.assertEqual(detect(sim)["values"]["profile"], profile)

    def test_takes_silence_for_a_refusal(self):
        unknown = {"planar-simplicity": ["A2"], "agneovo-smq": ["A1", "33"], "agneovo-ifp": ["A1", "33"]}
        displays = [nameless(p, faults=[f"deaf opcode={o}" for o in unknown[p]]) for p in unknown]
        with Simulator({"connections": [{"displays": [d]} for d in displays]}) as sim:
            found = [answer["values"]["profile"] for answer in lines("--site", sim.site, "detect")]
            self.assertEqual(found, list(unknown))

    def test_a_group_byte_is_never_taken_for_an_opcode(self):
        for group in (1, 0x19):
            with Simulator.of({"profile": "philips-sicp2", "values": {"group-id": group}}) as sim:
                self.assertEqual(detect(sim)["values"]["profile"], "philips-sicp2")

    def test_a_profile_of_the_user_is_found_by_its_model(self):
        own = json.loads((Path(__file__).parents[2] / "data/profiles/a6-signage.json").read_text())
        own.update(name="own", models="^X100")
        with Simulator.of(nameless("a6-signage")) as sim:
            (sim.folder / "mullion/profiles").mkdir(parents=True)
            (sim.folder / "mullion/profiles/own.json").write_text(json.dumps(own))
            env = {"XDG_DATA_HOME": str(sim.folder)}
            self.assertEqual(detect(sim, env=env)["values"]["profile"], "own")
            sim.set(HALL, model="Y200")
            self.assertEqual(detect(sim, env=env)["values"]["profile"], "a6-signage")

    def test_silence_and_no_link(self):
        with Simulator.of({"profile": "agneovo-smq", "dead": True}) as sim:
            self.assertEqual(detect(sim, *BRISK, status=1)["error"]["kind"], "no-reply")
            sim.run("unplug", "all")
            self.assertEqual(detect(sim, status=1)["error"]["kind"], "unreachable")

    def test_a_site_keeps_the_profile_and_the_stride(self):
        with Simulator.of({"profile": "philips-sicp1", "count": 3, "tiling-stride": 15}) as sim:
            edit_site(sim, profile="auto")
            self.assertEqual(len(lines("--site", sim.site, "--all", "set", "volume=7")), 3)
            for display in saved(sim)["displays"]:
                self.assertEqual((display["profile"], display["tiling-stride"]), ("philips-sicp1", 15))


class Standby(unittest.TestCase):
    def sleeper(self, profile, **keys):
        return Simulator.of({"profile": profile, "values": {"power": "off"}, **keys})

    def test_offers_the_candidates(self):
        for profile in A6:
            with self.subTest(profile), self.sleeper(profile) as sim:
                answer = detect(sim, status=1)
                self.assertIn("standby", answer["error"]["message"])
                self.assertIn(profile, answer["error"]["message"])
                self.assertIn(profile, answer["values"]["candidates"].split(","))

    def test_a_framing_with_one_profile_is_detected_once_it_is_on(self):
        for profile in ("philips-sicp1", "philips-sicp2"):
            with self.subTest(profile), self.sleeper(profile) as sim:
                site, target = sim.folder / "new.json", ("--connect", sim.address)
                self.assertEqual(detect(sim, status=1)["values"], {"candidates": profile})
                ctl(*target, "--site", site, "--tiling-stride", 15, "scan", "--ids", "1-1", "--add")
                site.replace(sim.site)
                self.assertEqual(line("--site", sim.site, "status")["state"], "standby")
                for words in (["dump"], ["backup", sim.folder / "b.json"], ["report", sim.folder / "r.html"]):
                    self.assertEqual(line("--site", sim.site, *words)["values"], {"power": "off"})
                error = line(*target, "get", "power", "brightness", status=1)["error"]
                self.assertEqual(error["kind"], "refused")
                self.assertIn("18 02", ctl(*target, "--dry-run", "set", "power=on").stdout)
                self.assertEqual(saved(sim)["displays"][0]["profile"], "auto")
                ctl("--site", sim.site, "--all", "set", "power=on")
                (display,) = saved(sim)["displays"]
                self.assertEqual((display["profile"], display["tiling-stride"]), (profile, 15))

    def test_power_is_read_and_switched_on(self):
        with self.sleeper("planar-simplicity", **{"boot-ms": 700}) as sim:
            target = ("--connect", sim.address, *PATIENT)
            self.assertEqual(line(*target, "get", "power")["values"], {"power": "off"})
            ctl(*target, "set", "power=on", "volume=999", status=2)
            ctl(*target, "--dry-run", "set", "power=on", status=1)
            self.assertEqual(sim.log(kind="set"), [])
            ctl(*target, "set", "power=on", "volume=9")
            self.assertEqual(sim.values(HALL, "power", "volume"), {"power": "on", "volume": 9})

    def test_a_family_with_its_own_power_command_is_woken_with_that(self):
        with self.sleeper("agneovo-ifp", **{"boot-ms": 700}) as sim:
            target = ("--connect", sim.address, *PATIENT)
            self.assertEqual(line(*target, "get", "power")["values"], {"power": "off"})
            ctl(*target, "set", "power=on", "volume=9")
            self.assertEqual(
                {request["hex"] for request in sim.log(kind="set")},
                {"A6 01 00 00 00 04 01 A8 01 0B", "A6 01 00 00 00 04 01 44 09 EF"},
            )

    def test_the_other_power_command_follows_if_the_usual_one_fails(self):
        with Simulator.of({"profile": "agneovo-ifp", "values": {"power": "off", "main-power": 1}}) as sim:
            ctl("--connect", sim.address, *PATIENT, "set", "power=on")
            self.assertEqual(sim.get(HALL, "power"), "on")

    def test_nothing_is_written_to_a_display_that_hides_everything(self):
        faults = [f"refuse opcode={opcode:02X}" for opcode in HARMLESS - {0x19}]
        with Simulator.of({"profile": "agneovo-smq", "faults": faults}) as sim:
            ctl("--connect", sim.address, *PATIENT, "set", "power=on", status=1)
            self.assertEqual(sim.log(kind="set"), [])

    def test_wake_on_lan_comes_before_detection(self):
        mac = "02:00:00:00:00:01"
        with self.sleeper("agneovo-smq", mac=mac, **{"network-sleeps": True}) as sim:
            wake = ("--mac", mac, "--wake-address", sim.wake_address)
            ctl("--connect", sim.address, *wake, *PATIENT, "set", "power=on")
            self.assertEqual(sim.get(HALL, "power"), "on")


class Rates(unittest.TestCase):
    def chain(self, *displays):
        sim = Simulator.of(*displays, serial=True, baud=115200, strict_baud=True)
        edit_site(sim, {"baud": 9600, "timeout-ms": 300}, profile="auto")
        return sim

    def test_the_rate_is_found_and_kept(self):
        with self.chain("iiyama-prolite", "philips-sicp1") as sim:
            found = [answer["values"]["profile"] for answer in lines("--site", sim.site, "detect")]
            self.assertEqual(found, ["iiyama-prolite", "philips-sicp1"])
            self.assertEqual(saved(sim)["baud"], 115200)

    def test_a_failure_leaves_the_rate(self):
        with self.chain({"profile": "agneovo-smq", "dead": True}) as sim:
            self.assertIn("any baud rate", ctl("--site", sim.site, "detect", status=1).stderr)
            self.assertEqual(saved(sim)["baud"], 9600)

    def test_an_interrupt_leaves_the_rate(self):
        with self.chain({"profile": "agneovo-smq", "faults": ["deaf skip=1"]}) as sim:
            words = command("--site", sim.site, "detect")
            with subprocess.Popen(words, stderr=subprocess.DEVNULL) as process:
                wait_until(lambda: sim.stats()["requests"] > 1)
                process.send_signal(signal.SIGINT)
            self.assertEqual(process.returncode, 1)
            self.assertEqual(saved(sim)["baud"], 9600)

    def test_a_chain_that_answers_keeps_its_rate(self):
        with self.chain({"profile": "agneovo-smq", "dead": True}, "agneovo-smq") as sim:
            edit_site(sim, {"baud": 115200})
            dead, alive = lines("--site", sim.site, "detect", status=1)
            self.assertIn("now 115200", dead["error"]["message"])
            self.assertTrue(alive["ok"])


class Check(unittest.TestCase):
    def write(self, sim, profile, *more, **options):
        target = ("--connect", sim.address, "--profile", profile, *PATIENT)
        return ctl(*target, *more, "set", "volume=9", **options)

    def test_objects_to_every_other_family(self):
        # Without a model text, these differ too little to object.
        alike = {("planar-simplicity", "iiyama-prolite"), ("iiyama-prolite", "planar-simplicity"),
                 ("agneovo-ifp", "iiyama-prolite")}
        for real in A6:
            with Simulator.of(nameless(real)) as sim:
                for chosen in A6:
                    if chosen != real and (real, chosen) not in alike:
                        with self.subTest(real=real, chosen=chosen):
                            self.assertIn(real, self.write(sim, chosen, status=2).stderr)
                self.assertEqual(sim.log(kind="set"), [])

    def test_locks_presets_and_restores_are_checked_too(self):
        with Simulator.of("a6-signage") as sim:
            edit_site(sim, {"timeout-ms": 20000}, profile="agneovo-smq")
            site = ("--site", sim.site, "--all")
            backup = sim.folder / "backup.json"
            ctl(*site, "backup", backup)
            ctl(*site, "save-preset", "Day")
            sim.set(HALL, volume=3)
            for words in (["unlock"], ["preset", "Day"], ["restore", backup]):
                self.assertIn("a6-signage", line(*site, *words, status=2)["error"]["message"])
            self.assertEqual(sim.log(kind="set"), [])

    def test_yes_warns_and_writes(self):
        with Simulator.of("a6-signage") as sim:
            self.assertIn("a6-signage", self.write(sim, "agneovo-smq", "--yes").stderr)
            self.assertEqual(sim.get(HALL, "volume"), 9)

    def test_oddities_draw_no_objection(self):
        for profile in A6:
            for faults in ([], ["long opcode=AD"], ["short opcode=AD"], ["refuse opcode=3B"]):
                display = nameless(profile, faults=faults, values={"source": 85})
                with self.subTest(display), Simulator.of(display) as sim:
                    self.assertEqual(self.write(sim, profile).stderr, "")

    def test_a_dry_run_is_not_checked(self):
        with Simulator.of("a6-signage") as sim:
            self.write(sim, "agneovo-smq", "--dry-run")
            self.assertEqual(sim.stats()["requests"], 0)

    def test_a_dead_display_is_waited_for_once(self):
        with Simulator.of({"profile": "agneovo-smq", "dead": True}) as sim:
            target = ("--connect", sim.address, "--profile", "agneovo-smq", *BRISK)
            self.assertIn("detect", ctl(*target, "set", "volume=9", status=1).stderr)
            self.assertEqual(sim.stats()["requests"], 3)
