"""The light of simulated displays, and the colorimeter's commands."""

import itertools
import math
import statistics
import unittest

from simulator import Simulator, SimulatorError

USER = {"color-temperature": "user", "red-gain": 200, "green-gain": 200, "blue-gain": 200}


def panel(name="A", **optics):
    return {"name": name, "profile": "philips-sicp2", "values": USER, "optics": optics}


def distance(a, b):
    return math.hypot(a["u"] - b["u"], a["v"] - b["v"])


class Optics(unittest.TestCase):
    def test_panels_differ_within_the_documented_bounds(self):
        with Simulator.of({"profile": "philips-sicp2", "count": 100, "values": USER}) as sim:
            lights = [sim.light(display["name"]) for display in sim.displays]
        assert 0.018 < max(distance(a, b) for a, b in itertools.combinations(lights, 2)) <= 0.02
        luminances = [each["Y"] for each in lights]
        assert 1.22 < max(luminances) / min(luminances) <= 1.25

    def test_gains_follow_their_curve(self):
        curves = ("linear", "gamma", "clipping")
        with Simulator.of(*(panel(each, gains=each, luminance=400) for each in curves)) as sim:

            def at(gain, name):
                sim.set(name, red_gain=gain, green_gain=gain, blue_gain=gain)
                return sim.light(name)["Y"]

            assert abs(at(100, "linear") - 200) < 1
            assert 400 / 2**2.6 < at(100, "gamma") < 400 / 2**1.8 + 1
            assert at(245, "clipping") == at(255, "clipping") > at(100, "clipping")

    def test_what_else_changes_the_light(self):
        with Simulator.of(panel(white="0.31,0.33", luminance=400)) as sim:
            white = sim.light("A")
            assert [round(white[key], 6) for key in "xyY"] == [0.31, 0.33, 400]
            sim.set("A", color_temperature="9300k", red_gain=0)
            assert 0.275 < sim.light("A")["x"] < 0.285
            sim.run("picture", "A", "black")
            assert 0.09 < sim.light("A")["Y"] <= 0.5
            sim.set("A", test_pattern="white")
            assert round(sim.light("A")["Y"]) == 400
            for setting, value in ("light_sensor", "on"), ("smart_power", "high"):
                sim.set("A", **{setting: value})
                assert 380 >= sim.light("A")["Y"] != sim.light("A")["Y"]
                sim.set("A", **{setting: "off"})
            sim.set("A", brightness=0)
            assert 20 < sim.light("A")["Y"] < 150
            sim.set("A", power="off")
            assert sim.light("A")["Y"] == 0

    def test_the_sensor_reads_where_it_is(self):
        with Simulator.of(panel(luminance=400)) as sim:
            assert sim.sensor is None and sim.run("sensor", "read")["Y"] < 5
            sim.place("A")
            readings = [sim.run("sensor", "read") for _ in range(200)]
            assert abs(statistics.mean(each["Y"] for each in readings) - 400) < 0.3
            assert 0.0015 < statistics.stdev(each["Y"] for each in readings) / 400 < 0.0025
            assert 0.0001 < statistics.stdev(each["u"] for each in readings) < 0.0003
            sim.place(None)
            state = sim.run("sensor")
            assert (state["display"], state["readings"], state["placements"]) == (None, 201, 1)
            sim.run("sensor", "misread", 1)
            for line in "sensor read", "sensor place B", "sensor x", "picture A":
                self.assertRaises(SimulatorError, sim.run, *line.split())
