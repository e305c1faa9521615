"""The simulator's TCP ports, virtual serial ports and Wake-on-LAN listener."""

import json
import resource
import subprocess
import tempfile

from simulator import wait_until
from wire import *


class Network(WireTest):
    def test_unplug_and_replug(self):
        self.serve("agneovo-smq")
        self.exchange(GET_POWER, POWER_ON)
        self.sim.run("unplug")
        self.assertEqual(self.wire.read(1), "")
        self.assertRaises(ConnectionRefusedError, Wire, self.sim.address)
        self.sim.run("replug")
        self.exchange(GET_POWER, POWER_ON, wire=self.connect(self.sim.address))

    def test_one_client(self):
        self.serve("agneovo-smq", one_client=True)
        self.exchange(GET_POWER, POWER_ON)
        self.assertEqual(self.connect(self.sim.address).read(1), "")
        self.wire.close()
        self.exchange(GET_POWER, POWER_ON, wire=self.connect(self.sim.address))

    def test_a_client_that_has_finished_sending_is_answered(self):
        self.serve({"profile": "agneovo-smq", "delay-ms": 20})
        self.wire.send(GET_POWER)
        with socket.socket(fileno=os.dup(self.wire.fd)) as same:
            same.shutdown(socket.SHUT_WR)
        self.assertEqual(self.wire.read(100), POWER_ON)

    def test_copies_take_following_addresses(self):
        self.serve("agneovo-smq", host="127.0.9.254", copies=3)
        port = self.sim.address.split(":")[1]
        hosts = ["127.0.9.254", "127.0.9.255", "127.0.10.0"]
        self.assertEqual(self.sim.addresses, [f"{host}:{port}" for host in hosts])

    def test_wake_on_lan(self):
        self.serve({"profile": "agneovo-smq", "network-sleeps": True, "mac": "02:00:00:00:00:07"})
        self.exchange(a6("18 01"), ACK)
        self.assertEqual(self.wire.read(1), "")
        self.assertRaises(ConnectionRefusedError, Wire, self.sim.address)

        host, port = self.sim.wake_address.split(":")
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            for mac in ["020000000008", "020000000007"]:
                sender.sendto(bytes.fromhex("FF" * 6 + mac * 16), (host, int(port)))
        self.sim.wait_for("all", "power", "on")
        self.assertEqual(self.sim.stats()["wakes"], 1)
        self.exchange(GET_POWER, POWER_ON, wire=self.connect(self.sim.address))

    def test_a_standby_setting_keeps_the_network_on(self):
        values = {"power": "off", "power-save-mode": "mode4"}
        self.serve({"profile": "philips-sicp2", "network-sleeps": True, "values": values})
        self.exchange(sicp("00 19"), sicp("01 19 01"))

    def test_every_port_has_a_client_under_a_low_file_limit(self):
        command = [os.environ["MULLION_SIM"], "--profile=agneovo-smq", "--copies=200", "--until-eof"]
        with subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (64, 300)),
        ) as process:
            wires = [self.connect(a) for a in json.loads(process.stdout.readline())["addresses"]]
            self.assertEqual(len(wires), 200)
            for wire in wires:
                self.exchange(GET_POWER, POWER_ON, wire=wire)


class Serial(WireTest):
    def test_control_characters_pass(self):
        self.serve("agneovo-smq", serial=True)
        for byte in ["0A", "0D", "11", "13", "03", "04"]:
            self.exchange(a6(f"C0 {byte}"), ACK)
            self.exchange(GET_BRIGHTNESS, a6_reply(f"C1 {byte}"))

    def test_deaf_at_another_rate(self):
        self.serve("agneovo-smq", serial=True, baud=19200, strict_baud=True)
        self.wire.set_speed(termios.B9600)
        self.wire.send(GET_BRIGHTNESS)
        wait_until(lambda: self.sim.stats()["bytes-in"] == 9)
        self.wire.set_speed(termios.B19200)
        self.exchange(GET_POWER, POWER_ON)
        self.assertEqual(self.sim.stats()["baud"], 19200)

    def test_a_port_vanishes_and_returns(self):
        link = self.enterContext(tempfile.TemporaryDirectory()) + "/port"
        self.serve("agneovo-smq", link=link)
        self.sim.run("unplug")
        self.assertFalse(os.path.lexists(link))
        self.assertEqual(self.wire.read(1), "")
        self.sim.run("replug")
        self.exchange(GET_POWER, POWER_ON, wire=self.connect(link))

    def test_clients_are_counted(self):
        self.serve("agneovo-smq", serial=True)
        self.exchange(GET_POWER, POWER_ON)
        self.connect(self.sim.address).close()
        self.assertEqual(self.sim.stats()["open"], 1)
        self.wire.close()
        self.assertEqual(self.sim.stats()["open"], 0)
        self.assertEqual(self.sim.stats()["opened"], 1)
        self.exchange(GET_POWER, POWER_ON, wire=self.connect(self.sim.address))
