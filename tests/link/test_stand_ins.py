"""mullionctl against servers that say fixed bytes, from the manuals and from owners' reports."""

import socket
import threading
import time
import unittest
from functools import reduce
from operator import xor

from ctl import ctl, line

PHILIPS = ("--profile", "philips-sicp2")
OFF, ON = bytes.fromhex("06 01 01 19 01 1E"), bytes.fromhex("06 01 01 19 02 1D")
ACK, NACK, NAV = (bytes.fromhex(f"06 01 01 00 {end}") for end in ("06 00", "15 13", "18 1E"))
ANSWER_DELAY_S = 0.03


def sealed(body):
    return body + bytes([reduce(xor, body)])


def sicp(data, monitor=1):
    return sealed(bytes([len(data) + 4, monitor, 1]) + data)


class StandIn:
    """`answer` turns a request's opcode and payload into a list of pieces, sent with a pause."""

    def __init__(self, answer, opening=b"", header=3):
        self.answer, self.opening, self.header = answer, opening, header
        self.requests = []
        self.port = socket.create_server(("127.0.0.1", 0))
        self.connect = ("--connect", f"127.0.0.1:{self.port.getsockname()[1]}")
        threading.Thread(target=self.serve, daemon=True).start()

    def serve(self):
        while True:
            with self.port.accept()[0] as client:
                try:
                    client.sendall(self.opening)
                    while self.answer and (request := client.recv(99)[self.header : -1]):
                        self.requests.append(request.hex())
                        for index, piece in enumerate(self.answer(request)):
                            time.sleep(ANSWER_DELAY_S * index)
                            client.sendall(piece)
                except ConnectionError:
                    pass

    def get(self, setting, *words, **options):
        return line(*self.connect, *(words or PHILIPS), "get", setting, **options)


def in_turn(*replies):
    remaining = list(replies)
    return lambda request: [remaining.pop(0)]


class OldReplies(unittest.TestCase):
    def test_waiting_on_a_new_connection(self):
        server = StandIn(lambda request: [b"", ON], opening=OFF * 3)
        self.assertEqual(server.get("power")["values"], {"power": "on"})
        self.assertEqual(server.requests, ["19", "19"])

    def test_a_report_of_another_selector_however_late(self):
        def answer(request):
            true = ON if request == b"\x19" else sicp(b"\xa143BDL4550D")
            return [b"", sicp(b"\xa1FB01.07"), true] if len(server.requests) == 1 else [true]

        server = StandIn(answer)
        self.assertEqual(server.get("model")["values"], {"model": "43BDL4550D"})
        self.assertEqual(server.requests, ["19", "a100"])


class Refusals(unittest.TestCase):
    """The first request of each only brings the connection in step."""

    def test_a_damaged_request_is_sent_again(self):
        self.assertEqual(StandIn(in_turn(ON, NACK, NACK, ON)).get("power")["values"], {"power": "on"})

    def test_but_not_for_ever(self):
        server = StandIn(lambda request: [NACK])
        self.assertIn("damaged", server.get("power", status=1)["error"]["message"])
        self.assertEqual(len(server.requests), 1 + 3)

    def test_not_available_is_final(self):
        server = StandIn(lambda request: [NAV])
        server.get("power", status=1)
        self.assertEqual(len(server.requests), 1 + 1)

    def test_either_code_of_the_older_manuals(self):
        for profile, header, status, report, codes in [
            ("agneovo-smq", 7, "21 01 00 00 04 01 00", "21 01 00 00 04 01 19 02", ("03", "04")),
            ("philips-sicp1", 2, "05 01 00", "05 01 19 02", ("15", "18")),
        ]:
            for code in codes:
                replies = (sealed(bytes.fromhex(text)) for text in (report, status + code, report))
                server = StandIn(in_turn(*replies), header=header)
                self.assertTrue(server.get("power", "--profile", profile)["ok"])


class Text(unittest.TestCase):
    def test_a_complaint_is_quoted_and_logged(self):
        server = StandIn(None, opening=b"Device open failure: Value or file not found\r\n")
        said = ctl(*server.connect, *PHILIPS, "--trace", "get", "power", status=1)
        quoted = "“Device open failure: Value or file not found”"
        self.assertIn(f"said {quoted}", said.stdout + said.stderr)
        self.assertIn(f"text: {quoted}", said.stderr)

    def test_a_banner_does_no_harm(self):
        self.assertTrue(StandIn(lambda request: [ON], opening=b"ser2net port 1\r\n").get("power")["ok"])

    def test_other_devices_are_no_two_displays(self):
        for said, words in [(b"!ERR 1\r\n", "“!ERR 1"), (b"\xff", "only FF bytes")]:
            server = StandIn(lambda request, said=said: [said])
            error = server.get("power", *PHILIPS, "--timeout", 200, status=1)["error"]
            self.assertIn(words, error["message"])
