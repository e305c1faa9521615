"""Measures mullionctl watch against mullion-sim: watching.py one|many

$MULLION_WATCH_INTERVALS is the length of the run, and $MULLION_WATCH_DISPLAYS the number of displays
in all. Each has a network connection of its own. The figures are processor time and resident memory.
"""

import contextlib
import json
import os
import sys
import time
from pathlib import Path

from broker import Broker
from simulator import Simulator
from watcher import Prometheus, Watcher

INTERVAL_S = 30
WATCHERS = 20
DISPLAYS = int(os.environ.get("MULLION_WATCH_DISPLAYS", 10000))
INTERVALS = int(os.environ.get("MULLION_WATCH_INTERVALS", 20))


def network(count):
    display = {"profile": "philips-sicp2", "delay-ms": 20, "values": {"signal": "present"}}
    return Simulator({"connections": [{"copies": count, "displays": [display]}]})


def processor_s(child):
    fields = Path(f"/proc/{child.process.pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def memory_kb(child):
    pages = Path(f"/proc/{child.process.pid}/statm").read_text().split()[1]
    return int(pages) * os.sysconf("SC_PAGE_SIZE") / 1000


def measure(groups, each_interval=lambda: None):
    """For each list of children: its percent of a core, and its kB after each interval."""
    start, before = time.monotonic(), [sum(map(processor_s, group)) for group in groups]
    sizes = []
    for _ in range(INTERVALS):
        each_interval()
        time.sleep(INTERVAL_S)
        sizes.append([sum(map(memory_kb, group)) for group in groups])
    seconds = time.monotonic() - start
    return [
        (100 * (sum(map(processor_s, group)) - earlier) / seconds, kb)
        for group, earlier, kb in zip(groups, before, zip(*sizes))
    ]


def report(work, figure, target=None):
    verdict = f"  (target < {target}: {'met' if figure < target else 'MISSED'})" if target else ""
    print(f"{work}: {figure:.2f}{verdict}", flush=True)


def one():
    with network(DISPLAYS) as sim:
        with Watcher(sim.site, "--metrics", ":0", interval=INTERVAL_S) as watcher:
            time.sleep(2 * INTERVAL_S)
            ((percent, sizes),) = measure([[watcher]], watcher.metrics)
            assert not watcher.told, watcher.events[:3]
            report(f"{DISPLAYS} displays, scraped each interval; % of a core", percent, 10)
            report("kB for each, at most", max(sizes) / DISPLAYS, 20)
            print("MB after each interval:", *(f"{size / 1000:.1f}" for size in sizes))

            dead = [f"Display {n}" for n in range(1, DISPLAYS + 1, max(DISPLAYS // 100, 1))]
            start = time.monotonic()
            for name in dead:
                sim.run("kill", name)
            watcher.wait(lambda: len(watcher.lines) >= len(dead), "all are told")
            report(f"{len(dead)} die; s until the last is told", time.monotonic() - start, 60)
            assert sorted(watcher.told) == sorted(("silent", name) for name in dead)

    with Simulator.of({"profile": "philips-sicp2", "count": 25}, serial=True, pace=True) as sim:
        with Watcher(sim.site, interval=INTERVAL_S) as watcher:
            time.sleep(INTERVAL_S)
            start = time.monotonic()
            for number in range(16, 26):
                sim.run("kill", f"Display {number}")
            watcher.wait(lambda: len(watcher.lines) >= 10, "all are told")
            report("10 of a chain of 25 die; s until the last is told", time.monotonic() - start, 60)


def many():
    count = DISPLAYS // WATCHERS
    with network(count * WATCHERS) as sim, contextlib.ExitStack() as stack:
        broker = stack.enter_context(Broker(sim.folder))
        whole, watchers = json.loads(sim.site.read_text()), []
        for index in range(WATCHERS):
            path = sim.folder / f"building-{index}.json"
            part = whole["connections"][index * count : (index + 1) * count]
            path.write_text(json.dumps({**whole, "name": path.stem, "connections": part}))
            watcher = Watcher(path, "--metrics", ":0", "--mqtt", broker.url, interval=INTERVAL_S)
            watchers.append(stack.enter_context(watcher))
        server = stack.enter_context(Prometheus(watchers, INTERVAL_S))
        time.sleep(2 * INTERVAL_S)

        figures = measure([watchers, [broker.child], [server]])
        assert server.query("sum(mullion_display_up)") == [({}, count * WATCHERS)]
        events = [event for watcher in watchers for event in watcher.events]
        assert not events, (len(events), events[:3])
        names = (f"{WATCHERS} watchers of {count} displays", "the broker", "Prometheus")
        for name, (percent, sizes) in zip(names, figures):
            report(f"{name}; % of a core", percent)
            report(f"{name}; MB", sizes[-1] / 1000)

        start = time.monotonic()
        sim.run("kill", "Display 1")
        watchers[0].wait_for("silent", "Display 1")
        server.wait(server.firing, "the alert fires")
        report("one dies; s until its alert fires", time.monotonic() - start)


if __name__ == "__main__":
    {"one": one, "many": many}[sys.argv[1]]()
