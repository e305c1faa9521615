"""What each fault puts on the wire."""

from simulator import wait_until
from wire import *


class Faults(WireTest):
    def setUp(self):
        self.serve({"profile": "agneovo-smq", "values": {"brightness": 50}})

    def once(self, fault, request, *replies, **options):
        self.sim.fault("all", fault, count=1, **options)
        self.exchange(request, *replies)
        self.exchange(GET_POWER, POWER_ON)
        self.assertEqual(self.sim.stats()["faults"], 1)

    def test_split(self):
        self.once("split", GET_BRIGHTNESS, BRIGHTNESS_50)

    def test_late_holds_up_the_next(self):
        self.once("late", f"{GET_BRIGHTNESS} {GET_POWER}", BRIGHTNESS_50, POWER_ON, ms=30)

    def test_joined(self):
        self.once("joined", f"{GET_BRIGHTNESS} {GET_POWER}", BRIGHTNESS_50, POWER_ON)

    def test_lost(self):
        self.once("lost", GET_BRIGHTNESS)

    def test_doubled(self):
        self.once("doubled", GET_BRIGHTNESS, BRIGHTNESS_50, BRIGHTNESS_50, ms=5)

    def test_truncated(self):
        self.once("truncated", GET_BRIGHTNESS, BRIGHTNESS_50[:-6])

    def test_short(self):
        self.once("short", GET_BRIGHTNESS, a6_reply("C1"))

    def test_long(self):
        self.once("long", GET_BRIGHTNESS, a6_reply("C1 32 5A"))

    def test_sound_junk(self):
        self.once("sound-junk", GET_BRIGHTNESS, a6_reply("EE 31"), BRIGHTNESS_50)

    def test_echo(self):
        self.once("echo", GET_BRIGHTNESS, GET_BRIGHTNESS, BRIGHTNESS_50)

    def test_other_id(self):
        self.once("other-id", GET_BRIGHTNESS, a6_reply("C1 31", 2), BRIGHTNESS_50)

    def test_ack_first(self):
        self.once("ack-first", GET_BRIGHTNESS, ACK, BRIGHTNESS_50)

    def test_refuse(self):
        self.once("refuse", GET_BRIGHTNESS, NACK)

    def test_ignored(self):
        self.once("ignored", a6("C0 0A"), ACK)
        self.assertEqual(self.sim.get("all", "brightness"), 50)

    def test_deaf(self):
        self.once("deaf", a6("C0 0A"))
        self.assertEqual(self.sim.get("all", "brightness"), 50)

    def test_lost_ack(self):
        self.once("lost-ack", a6("C0 0A"))
        self.assertEqual(self.sim.get("all", "brightness"), 10)

    def test_stale(self):
        self.once("stale", f"{a6('C0 0A')} {GET_BRIGHTNESS}", ACK, BRIGHTNESS_50, ms=600000)
        self.assertEqual(self.sim.get("all", "brightness"), 10)

    def test_damaged(self):
        self.sim.fault("all", "damaged")
        self.wire.send(GET_BRIGHTNESS)
        self.assertNotEqual(xor(bytes.fromhex(self.wire.read(9))), 0)

    def test_junk(self):
        self.sim.fault("all", "junk")
        self.wire.send(GET_BRIGHTNESS)
        size = wait_until(lambda: self.sim.stats()["bytes-out"])
        self.assertRegex(self.wire.read(size), f".. {BRIGHTNESS_50}$")

    def test_hang_up(self):
        self.sim.fault("all", "hang-up")
        self.exchange(GET_BRIGHTNESS, BRIGHTNESS_50)
        self.assertEqual(self.wire.read(1), "")

    def test_drop(self):
        self.sim.fault("all", "drop")
        self.wire.send(a6("C0 0A"))
        self.assertEqual(self.wire.read(1), "")
        self.assertEqual(self.sim.get("all", "brightness"), 10)

    def test_flood(self):
        self.sim.fault("all", "flood")
        self.wire.send(GET_BRIGHTNESS)
        self.assertEqual(len(self.wire.read(100000).split()), 100000)

    def test_dribble(self):
        self.sim.fault("all", "dribble", ms=1)
        self.wire.send(GET_BRIGHTNESS)
        self.assertNotIn(BRIGHTNESS_50, self.wire.read(40))

    def test_rules_choose_their_requests(self):
        self.sim.fault("all", "refuse", opcode="C1", skip=1, count=1)
        self.wire.send(GET_BRIGHTNESS, GET_POWER, GET_BRIGHTNESS, GET_BRIGHTNESS)
        self.expect(BRIGHTNESS_50, POWER_ON, NACK, BRIGHTNESS_50)
        self.sim.fault("all", "refuse", on="set")
        self.wire.send(GET_POWER, SET_BRIGHTNESS_50)
        self.expect(POWER_ON, NACK)
        self.sim.run("heal")
        self.exchange(SET_BRIGHTNESS_50, ACK)

    def test_a_share_is_the_same_each_run(self):
        runs = []
        for _ in range(2):
            self.serve({"profile": "agneovo-smq", "faults": ["refuse share=0.25"]})
            self.wire.send(*[GET_POWER] * 200)
            runs.append(self.wire.read(200 * 9))
        self.assertEqual(runs[0], runs[1])
        self.assertIn(runs[0].count(NACK), range(30, 70))
