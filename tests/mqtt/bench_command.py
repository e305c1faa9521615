"""Counts, at mullion-sim, the exchanges between a command's publication and its set on the wire.

The chain is too long for its interval, so polls always wait. The exchange that is under way when
the command is published has begun before it, and does not count.
"""

import subprocess
from collections import Counter

from broker import Broker, Listener
from simulator import Simulator, wait_until
from watcher import Watcher

DISPLAYS = 8


def main():
    chain = {"profile": "philips-sicp2", "count": DISPLAYS, "delay-ms": 40}
    with Simulator.of(chain, serial=True, pace=True) as sim, Broker(sim.folder) as broker:
        with Listener(broker, ["mullion/#"]) as heard:
            with Watcher(sim.site, "--mqtt", broker.url, "--mqtt-control"):
                topics = [f"mullion/site/Display {n}" for n in range(1, DISPLAYS + 1)]
                for topic in topics:
                    heard.wait_for(f"{topic}/state", state="on")
                for setting in "mute", "brightness":
                    counts = Counter()
                    for topic in topics:
                        counts.update(measure(sim, broker, heard, topic, setting))
                    told = ", ".join(f"{n} in {times} tries" for n, times in sorted(counts.items()))
                    verdict = "met" if max(counts) <= 2 else "MISSED"
                    print(f"{setting}; exchanges before the set: {told}  (target <= 2: {verdict})")


def measure(sim, broker, heard, topic, setting):
    words = ["mosquitto_pub", *broker.words, "--nodelay", "-t", f"{topic}/set", "-l"]
    with subprocess.Popen(words, stdin=subprocess.PIPE, text=True) as publisher:
        for value in ("on", "off") if setting == "mute" else (11, 12):
            asked = sim.stats()["requests"]
            wait_until(lambda: sim.stats()["requests"] > asked + 8, "the publisher has had time")
            sim.run("forget", "all")
            print(f'{{"{setting}": "{value}"}}', file=publisher.stdin, flush=True)
            heard.wait_for(f"{topic}/state", **{setting: value})
            requests = sorted(sim.log(), key=lambda request: request["time-us"])
            yield [request["kind"] for request in requests].index("set")


if __name__ == "__main__":
    main()
