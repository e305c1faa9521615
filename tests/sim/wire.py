"""A bare client for the simulator, which shares no code with the project's own."""

import functools
import operator
import os
import select
import socket
import termios
import unittest

from simulator import PATIENCE_S, Simulator

GET_POWER = "A6 01 00 00 00 03 01 19 BC"
POWER_ON = "21 01 00 00 04 01 19 02 3E"
GET_BRIGHTNESS = "A6 01 00 00 00 03 01 C1 64"
SET_BRIGHTNESS_50 = "A6 01 00 00 00 04 01 C0 32 50"
BRIGHTNESS_50 = "21 01 00 00 04 01 C1 32 D6"
ACK = "21 01 00 00 04 01 00 00 25"
NACK = "21 01 00 00 04 01 00 03 26"
NAV = "21 01 00 00 04 01 00 04 21"


def xor(data):
    return functools.reduce(operator.xor, data)


def sealed(text):
    """The bytes with their checksum."""
    return f"{text} {xor(bytes.fromhex(text)):02X}"


def a6(body, monitor=1):
    return sealed(f"A6 {monitor:02X} 00 00 00 {len(body.split()) + 2:02X} 01 {body}")


def a6_reply(body, monitor=1):
    return sealed(f"21 {monitor:02X} 00 00 {len(body.split()) + 2:02X} 01 {body}")


def sicp(body, monitor=1):
    return sealed(f"{len(body.split()) + 3:02X} {monitor:02X} {body}")


class Wire:
    def __init__(self, address):
        if address.startswith("/"):
            self.fd = os.open(address, os.O_RDWR | os.O_NOCTTY)
        else:
            host, port = address.rsplit(":", 1)
            self.fd = socket.create_connection((host, int(port))).detach()

    def close(self):
        if self.fd is not None:
            os.close(self.fd)
        self.fd = None

    def set_speed(self, speed):
        settings = termios.tcgetattr(self.fd)
        settings[4] = settings[5] = speed
        termios.tcsetattr(self.fd, termios.TCSANOW, settings)

    def send(self, *frames):
        os.write(self.fd, bytes.fromhex(" ".join(frames)))

    def read(self, size):
        """Fewer bytes only if the link has closed."""
        data = b""
        poll = select.poll()
        poll.register(self.fd, select.POLLIN)
        while len(data) < size:
            assert poll.poll(PATIENCE_S * 1000), f"Silence after {data.hex(' ')}"
            try:
                more = os.read(self.fd, size - len(data))
            except OSError:
                break
            if not more:
                break
            data += more
        return data.hex(" ").upper()


class WireTest(unittest.TestCase):
    def serve(self, *displays, **connection):
        self.sim = self.enterContext(Simulator.of(*displays, **connection))
        self.wire = self.connect(self.sim.address)

    def connect(self, address):
        wire = Wire(address)
        self.addCleanup(wire.close)
        return wire

    def expect(self, *frames, wire=None):
        wanted = " ".join(frames)
        self.assertEqual((wire or self.wire).read(len(wanted.split())), wanted)

    def exchange(self, request, *replies, wire=None):
        """A display answers in order, so the next exchange shows that no other reply came."""
        (wire or self.wire).send(request)
        self.expect(*replies, wire=wire)
