"""What simulated displays hold and answer, against the manuals' literal frames."""

import csv
from pathlib import Path

from wire import *

FRAMES = Path(__file__).parents[1] / "data" / "frames.tsv"
SICP_ACK = "05 01 00 06 02"
SICP_NACK = "05 01 00 15 11"
SICP_NAV = "05 01 00 18 1C"
GROUP_ACK = "06 01 01 00 06 00"
GROUP_NAV = "06 01 01 00 18 1E"


def rows(profile, kind):
    with FRAMES.open(encoding="utf-8") as file:
        table = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [row for row in table if (row["profile"], row["kind"]) == (profile, kind)]


class ManualFrames(WireTest):
    def read_frame(self, is_sicp):
        head = self.wire.read(1 if is_sicp else 5)
        rest = int(head[-2:], 16) - is_sicp
        frame = bytes.fromhex(head + self.wire.read(rest))
        self.assertEqual(xor(frame), 0)
        return frame[2:-1] if is_sicp else frame[6:-1]

    def check_profile(self, profile, done, echoes=False):
        is_sicp = profile == "philips-sicp1"
        requests = rows(profile, "get") + rows(profile, "set")
        self.assertGreater(len(requests), 20)
        self.serve(profile)
        for row in requests:
            with self.subTest(section=row["section"], frame=row["frame"]):
                opcode = bytes.fromhex(row["frame"])[2 if is_sicp else 7]
                self.sim.set("all", power="on")
                self.wire.send(row["frame"])
                body = self.read_frame(is_sicp)
                if row["kind"] == "get":
                    self.assertEqual(body[0], opcode)
                    self.assertGreater(len(body), 1)
                else:
                    self.assertEqual(body, bytes([opcode if echoes else 0, done]))

    def test_a6_signage(self):
        self.check_profile("a6-signage", 0x00)

    def test_agneovo_ifp(self):
        self.check_profile("agneovo-ifp", 0x00, echoes=True)

    def test_agneovo_smq(self):
        self.check_profile("agneovo-smq", 0x00)

    def test_philips_sicp1(self):
        self.check_profile("philips-sicp1", 0x06)

    def test_planar_simplicity(self):
        self.check_profile("planar-simplicity", 0x00)

    def test_a_set_changes_the_report(self):
        self.serve("agneovo-smq")
        self.exchange(SET_BRIGHTNESS_50, ACK)
        self.exchange(GET_BRIGHTNESS, BRIGHTNESS_50)
        self.exchange("A6 01 00 00 00 04 01 D0 30 42", ACK)
        self.exchange("A6 01 00 00 00 03 01 D1 74", "21 01 00 00 04 01 D1 30 C4")

    def test_provocations(self):
        frames = [row["frame"] for row in rows("philips-sicp1", "provoke")]
        unknown, bad_checksum, bad_value, off_again, off_elsewhere, off_to_all = frames
        self.serve("philips-sicp1")
        self.exchange(unknown, SICP_NACK)
        self.exchange(bad_checksum, SICP_NAV)
        self.exchange(bad_value, SICP_NAV)
        self.exchange(sicp("19"), sicp("19 02"))
        self.exchange(off_to_all)
        self.exchange(sicp("19"), sicp("19 01"))
        self.exchange(off_again, SICP_NAV)

        self.serve({"profile": "philips-sicp1", "id": 2})
        self.exchange(off_elsewhere)
        self.exchange(sicp("19", 2), sicp("19 02", 2))


class State(WireTest):
    def test_out_of_range_is_refused(self):
        self.serve("agneovo-smq")
        self.exchange(a6("C0 65"), NAV)
        self.exchange(a6("C0"), NAV)
        self.assertEqual(self.sim.get("all", "brightness"), 70)

    def test_too_high_has_its_own_code(self):
        self.serve("agneovo-ifp")
        self.exchange(a6("68 65"), a6_reply("68 01"))

    def test_limits_must_ascend(self):
        self.serve("philips-sicp1")
        self.exchange(sicp("B8 32 28 2D"), SICP_NAV)
        self.exchange(sicp("B8 0A 4D 32"), SICP_ACK)
        self.assertEqual(self.sim.get("all", "volume-max"), 77)

    def test_a_set_may_need_another_setting(self):
        gains = sicp("00 36 01 02 03 04 05 06")
        self.serve({"profile": "philips-sicp2", "values": {"color-temperature": "native"}})
        self.exchange(gains, GROUP_NAV)
        self.sim.set("all", color_temperature="user")
        self.exchange(gains, GROUP_ACK)
        self.assertEqual(self.sim.get("all", "blue-gain"), 3)

    def test_standby_and_boot_refuse_all_but_power(self):
        self.serve({"profile": "agneovo-smq", "boot-ms": 3600000, "values": {"power": "off"}})
        self.exchange(GET_BRIGHTNESS, NACK)
        self.exchange(a6("18 02"), ACK)
        self.exchange(GET_POWER, POWER_ON)
        self.exchange(SET_BRIGHTNESS_50, NACK)
        self.sim.run("boot", "all", 0)
        self.exchange(SET_BRIGHTNESS_50, ACK)

    def test_factory_reset_keeps_the_unit(self):
        self.serve({"profile": "philips-sicp1", "values": {"volume": 3, "hours": 77}})
        serial = self.sim.get("all", "serial")
        self.exchange("04 01 56 53", SICP_ACK)
        self.assertEqual(
            self.sim.values("all", "volume", "hours", "serial"),
            {"volume": 20, "hours": 77, "serial": serial},
        )

    def test_keys_and_steps_act(self):
        self.serve("a6-signage", {"profile": "philips-sicp2", "id": 2})
        self.exchange(a6("FD A3"), ACK)
        self.assertEqual(self.sim.get("Display 1", "volume"), 21)
        self.exchange(a6("FD A0"), ACK)
        self.assertEqual(self.sim.get("Display 1", "power"), "off")
        self.exchange(sicp("00 41 00 02", 2), sicp("01 00 06", 2))
        self.assertEqual(self.sim.get("Display 2", "volume"), 19)
        self.assertEqual(self.sim.stats()["done"], {"remote-key": 2, "volume-step": 1})

    def test_readdressing(self):
        self.serve("philips-sicp2")
        self.exchange(sicp("00 69 07"), GROUP_ACK)
        self.exchange(sicp("00 19"))
        self.exchange(sicp("00 19", 7), sicp("01 19 02", 7))

    def test_unknown_source_code(self):
        self.serve({"profile": "agneovo-smq", "values": {"source": 85}})
        self.wire.send(a6("AD"))
        self.assertEqual(self.wire.read(12).split()[6:8], ["AD", "55"])

    def test_serials_differ(self):
        self.serve({"profile": "philips-sicp1", "count": 3})
        self.assertEqual(len({self.sim.get(d["name"], "serial") for d in self.sim.displays}), 3)


class Chains(WireTest):
    def test_three_framings_share_a_chain(self):
        self.serve("agneovo-smq", "philips-sicp1", "philips-sicp2", serial=True)
        self.wire.send(GET_POWER, sicp("19", 2), sicp("00 19", 3))
        self.expect(POWER_ON, sicp("19 02", 2), sicp("01 19 02", 3))

    def test_broadcast_reaches_all_in_silence(self):
        self.serve({"profile": "agneovo-smq", "count": 2})
        self.exchange(a6("C0 32", 0))
        self.exchange(a6("C1", 2), a6_reply("C1 32", 2))
        self.exchange(GET_BRIGHTNESS, BRIGHTNESS_50)

    def test_a_group_reaches_its_members(self):
        self.serve("philips-sicp2", {"profile": "philips-sicp2", "values": {"group-id": 5}})
        self.exchange(sicp("05 18 01", 0))
        self.exchange(sicp("00 19"), sicp("01 19 02"))
        self.assertEqual(self.sim.get("Display 2", "power"), "off")

    def test_a_shared_id_garbles(self):
        self.serve({"profile": "agneovo-smq", "id": 1}, {"profile": "agneovo-smq", "id": 1})
        self.wire.send(GET_POWER)
        self.assertNotEqual(xor(bytes.fromhex(self.wire.read(9))), 0)

    def test_a_dead_display_is_silent_and_logged(self):
        self.serve({"profile": "agneovo-smq", "dead": True}, "agneovo-smq")
        self.exchange(SET_BRIGHTNESS_50)
        self.exchange(a6("19", 2), a6_reply("19 02", 2))
        (request,) = self.sim.log("Display 1")
        self.assertEqual(request["hex"], SET_BRIGHTNESS_50)
        self.assertEqual((request["values"], request["done"]), ({"brightness": 50}, False))
        self.sim.run("revive", "Display 1")
        self.exchange(GET_POWER, POWER_ON)

    def test_a_quick_display_overtakes_a_slow_one(self):
        self.serve({"profile": "agneovo-smq", "delay-ms": 50}, "agneovo-smq")
        self.wire.send(GET_POWER, a6("19", 2))
        self.expect(a6_reply("19 02", 2), POWER_ON)

    def test_pacing_does_not_drift(self):
        self.serve("agneovo-smq", pace=True, baud=115200)
        self.wire.send(*[GET_POWER] * 129)
        self.expect(*[POWER_ON] * 129)
        times = [request["time-us"] for request in self.sim.log()]
        self.assertEqual(times[-1] - times[0], 128 * 9 * 10 * 1000000 // 115200)
