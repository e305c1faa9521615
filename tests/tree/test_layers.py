"""Includes point one way, and only the window sees GTK."""

import os
import re

from tree import ROOT, run_tests

MAY_INCLUDE = {
    "base": set(),
    "protocol": {"base"},
    "link": {"protocol", "base"},
    "site": {"link", "protocol", "base"},
    "jobs": {"site", "link", "protocol", "base"},
    "cli": {"jobs", "site", "link", "protocol", "base"},
    "gui": {"jobs", "site", "link", "protocol", "base", "GTK"},
    "sim": {"link", "protocol", "base"},
}
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)


def forbidden_includes(layer, text):
    for header in INCLUDE.findall(text):
        target = os.path.normpath(header).removeprefix("../").split("/")[0]
        if target in ("gtk", "gdk", "gsk", "adwaita.h"):
            target = "GTK"
        if target in {*MAY_INCLUDE, "GTK"} - {layer} - MAY_INCLUDE[layer]:
            yield header


def test_every_folder_has_a_rule():
    assert {path.name for path in (ROOT / "src").iterdir() if path.is_dir()} == set(MAY_INCLUDE)


def test_includes_point_one_way():
    faults = [
        f"{path.relative_to(ROOT)} may not include {header}"
        for layer in MAY_INCLUDE
        for path in (ROOT / "src" / layer).rglob("*.[ch]")
        for header in forbidden_includes(layer, path.read_text(encoding="utf-8"))
    ]
    assert not faults, "\n".join(faults)


def test_wrong_includes_are_noticed():
    wrong = ["site/display/display.h", "../jobs/job.h", "gtk/gtk.h", "adwaita.h"]
    right = ["link/worker.h", "protocol/frame.h", "worker.h", "gio/gio.h"]
    text = "".join(f'#include "{header}"\n' for header in wrong + right)
    assert list(forbidden_includes("link", text)) == wrong


run_tests(globals())
