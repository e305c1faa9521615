"""Times a 5 x 5 a6-signage wall on one 9600-baud chain as it switches: as_one.py [RUNS]

The necessary frames are counted from the manual, not from what was sent. Each answered one also
costs the displays' reply delay.
"""

import json
import statistics
import sys
import time

from ctl import ctl
from simulator import Simulator

RUNS = int(sys.argv[1]) if len(sys.argv) > 1 else 5
BYTE_S = 10 / 9600
DELAY_S = 0.020
TILES = [f"Display {n}" for n in range(1, 26)]
ACK = 9
# Bytes of a request and its reply.
SET_SOURCE, GET_SOURCE = 13 + ACK, 9 + 10
SET_LIGHT, GET_LIGHT = 10 + ACK, 9 + 9
SET_TILING, GET_TILING = 13 + ACK, 9 + 12


def wire_s(*exchanges):
    return len(TILES) * sum(size * BYTE_S + DELAY_S for size in exchanges)


def layout(name, source):
    zones = [{"column": 1, "row": 1, "columns": 5, "rows": 5, "source": source}]
    return {"name": name, "zones": zones}


# For each: two commands that take turns, its sets, and its reads.
WORK = {
    "source": ([("set", "source=hdmi2"), ("set", "source=hdmi1")], [SET_SOURCE], [GET_SOURCE]),
    "dimmer": ([("dim", "30"), ("dim", "60")], [SET_LIGHT], [GET_LIGHT, GET_LIGHT]),
    "layout": (
        [("apply-wall", "--layout", "A"), ("apply-wall", "--layout", "B")],
        [SET_SOURCE, SET_TILING],
        [GET_SOURCE, GET_TILING],
    ),
}


def measure(sim, words):
    """The run's seconds, those from its first set to its last, and its set frames."""
    sim.run("forget", "all")
    start = time.monotonic()
    ctl("--site", sim.site, "--wall", "W", *words)
    seconds = time.monotonic() - start
    sets = sim.log(kind="set")
    return seconds, (sets[-1]["time-us"] - sets[0]["time-us"]) / 1e6, len({r["hex"] for r in sets})


def report(work, figure, base):
    verdict = "met" if figure / base <= 1.10 else "MISSED"
    print(f"{work}: {figure:.3f} / {base:.3f} = {figure / base:.3f}  (target <= 1.1: {verdict})")


def bench(broadcast):
    displays = [{"profile": "a6-signage", "count": 25, "delay-ms": round(DELAY_S * 1000)}]
    wall = {"name": "W", "columns": 5, "rows": 5, "tiles": TILES}
    wall["layouts"] = [layout("A", "hdmi2"), layout("B", "hdmi1")]
    chain = {"serial": True, "pace": True, "displays": displays}
    with Simulator({"connections": [chain], "walls": [wall]}) as sim:
        site = json.loads(sim.site.read_text())
        site["connections"][0]["broadcast"] = broadcast
        sim.site.write_text(json.dumps(site))
        print(f"The first run, which checks the profiles: {measure(sim, ('dim', '60'))[0]:.3f} s")
        for name, (commands, sets, reads) in WORK.items():
            runs = [measure(sim, commands[n % 2]) for n in range(RUNS)]
            seconds, spread, frames = (statistics.median(column) for column in zip(*runs))
            work = f"{name}{', broadcast' if broadcast else ''}, {frames:.0f} set frames"
            # Only the first set is the same for all tiles, and no display answers a broadcast.
            first = (sets[0] - ACK) * BYTE_S if broadcast else wire_s(sets[0])
            report(f"{work}; s / wire", seconds, first + wire_s(*sets[1:], *reads))
            # The last set has arrived before it is answered.
            report("  first to last, s / sets", spread, wire_s(*sets) - wire_s(sets[-1]) / len(TILES))


bench(broadcast=False)
bench(broadcast=True)
