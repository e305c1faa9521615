"""A failure names only the causes that what was just seen leaves open."""

import unittest

from ctl import ctl, line, lines
from simulator import Simulator

PROFILE = "agneovo-smq"


class Advice(unittest.TestCase):
    def start(self, *faults, timeout=20000, values=None, **keys):
        self.sim = self.enterContext(Simulator.of({"profile": PROFILE, "values": values or {}, **keys}))
        self.words = ("-c", self.sim.address, "-p", PROFILE, "--timeout", timeout)
        for fault in faults:
            self.sim.run("fault", "all", *fault.split())

    def failure(self, *words):
        return line(*self.words, *words, status=1)["error"]["message"]

    def test_a_display_that_is_on_is_not_said_to_be_in_standby(self):
        self.start("refuse on=set", "refuse opcode=45")
        for words in (("set", "brightness=3"), ("get", "power", "volume")):
            message = self.failure(*words)
            self.assertIn("It is on", message)
            self.assertNotIn("standby", message)

    def test_standby_is_stated_when_it_was_seen(self):
        self.start(values={"power": "off"})
        self.assertIn("It is in standby. Switch it on", self.failure("set", "brightness=3"))

    def test_an_unanswered_write_is_not_blamed_on_a_mode(self):
        with Simulator.of({"profile": "philips-sicp2", "faults": ["deaf on=set"]}) as sim:
            self.words = ("-c", sim.address, "-p", "philips-sicp2", "--timeout", 400)
            message = self.failure("set", "red-gain=3")
        self.assertIn("no reply to the write", message)
        self.assertNotIn("color-temperature", message)

    def test_a_display_that_has_answered_has_the_right_id(self):
        self.start("deaf opcode=45", timeout=400)
        message = self.failure("get", "power", "volume")
        self.assertIn("did answer before", message)
        self.assertNotIn("LAN control", message)

    def test_a_chain_that_works_has_the_right_kind_of_cable(self):
        chain = (PROFILE, {"profile": PROFILE, "dead": True})
        with Simulator.of(*chain, serial=True, timeout_ms=400) as sim:
            message = lines("-s", sim.site, "get", "power", status=1)[1]["error"]["message"]
        self.assertIn("Others there do answer", message)
        self.assertNotIn("straight", message)

    def test_the_wait_for_a_start_is_told_once(self):
        self.start(values={"power": "off"}, **{"boot-ms": 2000})
        self.assertEqual(ctl(*self.words, "on").stderr.count("tell its source"), 1)
