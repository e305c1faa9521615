"""Times `mullionctl set` beside another program on one serial port: turns.py [RUNS]

The chain has nine displays that answer after 20 ms, at 9600 baud. Each figure is the time of the
whole process.
"""

import random
import statistics
import subprocess
import sys
import time

from ctl import command, ctl
from simulator import Simulator, wait_until

RUNS = int(sys.argv[1]) if len(sys.argv) > 1 else 20
TARGET_S = 2
FIRST = "Display 1"


def time_set(sim, brightness):
    start = time.monotonic()
    ctl("--site", sim.site, "--display", FIRST, "set", f"brightness={brightness}")
    seconds = time.monotonic() - start
    assert sim.get(FIRST, "brightness") == brightness
    return seconds


def beside(work, words, dead=False):
    display = {"profile": "philips-sicp2", "count": 9, "delay-ms": 20}
    with Simulator.of(display, serial=True, pace=True) as sim:
        if dead:
            sim.run("kill", sim.displays[-1]["name"])
        other, times = None, []
        for run in range(RUNS):
            if words and (other is None or other.poll() is not None):
                sim.run("forget")
                other = subprocess.Popen(command(*words(sim)), stdout=subprocess.DEVNULL)
                wait_until(lambda: sim.stats()["requests"] > 0, "the other program has the port")
            time.sleep(random.random())
            times.append(time_set(sim, run % 100))
        if other is not None:
            other.terminate()
            other.wait()
    verdict = "met" if max(times) <= TARGET_S else "MISSED"
    print(
        f"set {work}: median {statistics.median(times):.2f} s, worst {max(times):.2f} s"
        f"  (target <= {TARGET_S}: {verdict})",
        flush=True,
    )


def dump(sim):
    return "--site", sim.site, "dump"


def watch(sim):
    return "--site", sim.site, "watch", "--interval", 2


beside("alone", None)
beside("beside dump", dump)
beside("beside scan", lambda sim: ("--connect", sim.address, "scan"))
beside("beside watch", watch)
beside("beside watch, one display dead", watch, dead=True)
