"""Times whole mullionctl processes against mullion-sim: speed.py wire|fleet|scale|report|scan

Every connection is paced at 9600 baud. Each figure is the median of several runs, and is printed
as a ratio to a limit or baseline from the same run.
"""

import json
import statistics
import subprocess
import sys
import time

from ctl import command
from simulator import Simulator

RUNS = 5
BYTE_S = 10 / 9600
CHAIN_DELAY_MS = 20
NETWORK_DELAY_MS = 100
STATUS = ("get", "power", "source", "brightness")
PROFILES = [
    "a6-signage",
    "agneovo-ifp",
    "agneovo-smq",
    "iiyama-prolite",
    "philips-sicp1",
    "philips-sicp2",
    "planar-simplicity",
]


def run(*words, failures=0, prefix=()):
    """Seconds, and the JSON lines."""
    start = time.monotonic()
    done = subprocess.run([*prefix, *command("--json", *words)], stdout=subprocess.PIPE, check=False)
    seconds = time.monotonic() - start
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    failed = [answer for answer in answers if not answer["ok"]]
    assert answers and len(failed) == failures, failed[:3]
    return seconds, answers


def median(*words, **options):
    return statistics.median(run(*words, **options)[0] for _ in range(RUNS))


def report(work, figure, base, target=None, at_least=False):
    ratio = figure / base
    verdict = ""
    if target is not None:
        met = ratio >= target if at_least else ratio <= target
        verdict = f"  (target {'>=' if at_least else '<='} {target}: {'met' if met else 'MISSED'})"
    print(f"{work}: {figure:.3f} / {base:.3f} = {ratio:.3f}{verdict}", flush=True)


def chain(displays, **keys):
    return Simulator({"connections": [{"serial": True, "pace": True, "displays": displays}], **keys})


def against_the_wire(work, sim, *words):
    seconds = median("--site", sim.site, *words)
    stats = sim.stats()
    limit = (stats["bytes-in"] + stats["bytes-out"]) * BYTE_S
    limit += stats["requests"] * CHAIN_DELAY_MS / 1000
    frames = stats["requests"] // RUNS
    distinct = len({request["hex"] for request in sim.log()})
    report(f"{work}, {frames} frames, {distinct} distinct; s / wire", seconds, limit / RUNS, 1.10)


def wire():
    tiles = [f"Display {n}" for n in range(1, 26)]
    for profile in ("a6-signage", "philips-sicp1", "philips-sicp2"):
        displays = [{"profile": profile, "count": 25, "delay-ms": CHAIN_DELAY_MS}]
        with chain(displays, walls=[{"name": "W", "columns": 5, "rows": 5, "tiles": tiles}]) as sim:
            against_the_wire(f"5 x 5 wall, {profile}", sim, "--wall", "W", "apply-wall")
    for profile in PROFILES:
        with chain([{"profile": profile, "delay-ms": CHAIN_DELAY_MS}]) as sim:
            against_the_wire(f"dump, {profile}", sim, "dump")


def network(count):
    display = {"profile": "philips-sicp2", "delay-ms": NETWORK_DELAY_MS}
    return Simulator({"connections": [{"copies": count, "pace": True, "displays": [display]}]})


def last_request_s(sim, names):
    """When the slowest of these displays got its last request, from the first request of all."""
    log = sim.log()
    start = min(request["time-us"] for request in log)
    return (max(r["time-us"] for r in log if r["display"] in names) - start) / 1e6


def finishing_time(sim, names, failures):
    times = []
    for _ in range(RUNS):
        sim.run("forget", "all")
        run("--site", sim.site, *STATUS, failures=failures)
        times.append(last_request_s(sim, names))
    return statistics.median(times)


def fleet():
    with network(500) as sim:
        names = [f"Display {n}" for n in range(1, 501)]
        silent, alive = names[::20], set(names) - set(names[::20])

        def alone(index):
            return ("--connect", sim.addresses[index], "--profile", "philips-sicp2", *STATUS)

        one = median(*alone(0))
        together = median("--site", sim.site, *STATUS)
        report("500 displays / one, s", together, one, 2)
        in_turn = sum(run(*alone(index))[0] for index in range(500))
        report("500 in turn / together, s", in_turn, together)

        undisturbed = finishing_time(sim, alive, 0)
        for name in silent:
            sim.run("kill", name)
        report(
            "the 475 others' last request, with / without 25 silent, s",
            finishing_time(sim, alive, len(silent)),
            undisturbed,
        )
        report(
            "500 with 25 silent / one silent, s",
            median("--site", sim.site, *STATUS, failures=len(silent)),
            median(*alone(0), failures=1),
        )


def peak_kb(sim, *words):
    """GNU time is the parent, since a child of Python would start with Python's own peak."""
    record = sim.folder / "peak"
    run("--site", sim.site, *words, prefix=("/usr/bin/time", "-f", "%M", "-o", record))
    return int(record.read_text()) * 1024 / 1000


def scale():
    seconds, memory = {}, {}
    for count in (1000, 10000):
        with network(count) as sim:
            seconds[count] = median("--site", sim.site, *STATUS)
            memory[count] = peak_kb(sim, *STATUS)
    report("10,000 / 1,000 displays, s", seconds[10000], seconds[1000], 11)
    report("10,000 / 1,000 displays, peak kB", memory[10000], memory[1000], 11)
    report("peak kB / displays", memory[10000], 10000, 20)


def report_memory():
    """One run each. The displays answer at once, with the profile that has the most settings."""
    displays = [{"profile": "philips-sicp2"}]
    with Simulator({"connections": [{"copies": 10000, "displays": displays}]}) as sim:
        for name in ("report.html", "report.csv"):
            peak_mb = peak_kb(sim, "report", sim.folder / name) / 1000
            report(f"{name} of 10,000 displays, peak MB / limit", peak_mb, 250, 1)


def scan():
    """One run each. The displays cycle through all families, and end at the last ID."""
    for count, delay_ms in [(7, 400), (25, 20), (25, 400)]:
        ids = [*range(1, count), 255]
        found = {i: PROFILES[n % len(PROFILES)] for n, i in enumerate(ids)}
        with chain([{"id": i, "profile": p, "delay-ms": delay_ms} for i, p in found.items()]) as sim:
            seconds, answers = run("--connect", sim.address, "scan")
            assert {a["values"]["id"]: a["values"]["profile"] for a in answers} == found, answers
            work = f"500 ms a probe / scan, {count} displays of {delay_ms} ms, s"
            report(work, 3 * 255 * 0.5, seconds, 10, at_least=True)


{"wire": wire, "fleet": fleet, "scale": scale, "report": report_memory, "scan": scan}[sys.argv[1]]()
