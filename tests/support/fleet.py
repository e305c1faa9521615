"""What the tests of presets, backups and reports have in common."""

from simulator import Simulator

PATIENT_MS = 20000
HASTY_MS = 200
MARKUP = "<b>R&D_1</b>"


def display(name, profile="philips-sicp2", **values):
    return {
        "name": name,
        "profile": profile,
        "values": {key.replace("_", "-"): value for key, value in values.items()},
    }


def describe(*displays, **keys):
    """A connection for each display. Only a dead one is given up on quickly."""
    connections = [
        {"timeout-ms": HASTY_MS if each.get("dead") else PATIENT_MS, "displays": [each]}
        for each in displays
    ]
    return {"connections": connections, **keys}


def site(*displays, **keys):
    return Simulator(describe(*displays, **keys))


def written(sim, target="all"):
    """The command of each set that was carried out, in order."""
    return [request["command"] for request in sim.log(target, "set") if request["done"]]
