"""Debian's mosquitto, and a subscriber to all of it, as children of a test on loopback."""

import getpass
import json
import socket
import subprocess

from simulator import PATIENCE_S, wait_until
from watcher import Child

MARK = "test/mark"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


class Broker:
    """It keeps nothing over a restart. `more` are lines for its configuration."""

    def __init__(self, folder, *more):
        self.port = free_port()
        self.url = f"mqtt://127.0.0.1:{self.port}"
        self.words = ["-h", "127.0.0.1", "-p", str(self.port)]
        self.child = None
        self._config = folder / "mosquitto.conf"
        lines = [
            f"user {getpass.getuser()}",
            "per_listener_settings true",
            f"listener {self.port} 127.0.0.1",
            "allow_anonymous true",
            *more,
        ]
        self._config.write_text("\n".join(lines) + "\n")

    def start(self):
        self.child = Child(["/usr/sbin/mosquitto", "-c", self._config])
        self.child.wait_for_note("running")
        return self

    def stop(self):
        if self.child is not None:
            self.child.stop()
        self.child = None

    def __enter__(self):
        return self.start()

    def __exit__(self, *exception):
        self.stop()

    def publish(self, topic, payload, *flags):
        """Returns once the broker has it. With "-l", each line is a message."""
        if isinstance(payload, dict):
            payload = json.dumps(payload)
        data = payload.encode() if isinstance(payload, str) else payload
        source = [] if "-l" in flags else ["-s" if data else "-n"]
        words = ["mosquitto_pub", *self.words, "-q", "1", "-t", topic, *source, *flags]
        subprocess.run(words, input=data, check=True, timeout=PATIENCE_S)

    def retained(self):
        """What a newcomer gets."""
        with Listener(self) as listener:
            listener.catch_up()
            return {topic: text for topic, text, retained in listener.messages if retained}


class Listener(Child):
    def __init__(self, broker, filters=("mullion/#", "homeassistant/#")):
        self.broker = broker
        self._marks = 0
        self._parsed = []
        broker.publish(MARK, "0", "-r")
        topics = [word for each in (*filters, MARK) for word in ("-t", each)]
        super().__init__(["mosquitto_sub", *broker.words, *topics, "-F", "%r %x %t"])
        self.wait(lambda: self.texts(MARK), "it has subscribed")

    def stop(self, how=None):
        self.process.kill()
        self.process.wait(PATIENCE_S)

    def _parse(self):
        for line in self.lines[len(self._parsed) :]:
            retained, digits, topic = line[:-1].split(" ", 2)
            text = bytes.fromhex(digits).decode(errors="replace")
            self._parsed.append((topic, text, retained == "1"))
        return self._parsed

    @property
    def messages(self):
        return [message for message in self._parse() if message[0] != MARK]

    def catch_up(self):
        self._marks += 1
        mark = f"{id(self)} {self._marks}"
        self.broker.publish(MARK, mark)
        self.wait(lambda: mark in self.texts(MARK), "it has caught up")

    def texts(self, topic):
        return [text for each, text, _ in self._parse() if each == topic]

    def wait_for_text(self, topic, text):
        self.wait(lambda: self.texts(topic)[-1:] == [text], f"{topic} is {text!r}")

    def wait_for(self, topic, **values):
        """The topic's last object, once it has these values."""

        def check():
            last = json.loads((self.texts(topic) or [""])[-1] or "{}")
            return last if values.items() <= last.items() else None

        return wait_until(check, f"{topic} has {values}")
