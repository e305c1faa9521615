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


def read_includes():
    """The modules that each module includes, with a source and its header taken as one."""
    includes = {}
    for path in (ROOT / "src").rglob("*.[ch]"):
        module = str(path.relative_to(ROOT / "src").with_suffix(""))
        headers = INCLUDE.findall(path.read_text(encoding="utf-8"))
        includes.setdefault(module, set()).update({h.removesuffix(".h") for h in headers} - {module})
    return includes


def find_reachable(includes, module, within):
    reached, waiting = set(), [module]
    while waiting:
        fresh = {each for each in includes.get(waiting.pop(), ()) if each.startswith(within)}
        waiting += fresh - reached
        reached |= fresh
    return reached


def test_job_core_knows_no_kind_of_job():
    core = {"jobs/job", "jobs/job-item", "jobs/job-private"}
    for module in core:
        assert find_reachable(read_includes(), module, "jobs/") <= core


def test_backup_widgets_form_no_ring():
    includes = read_includes()
    assert not [each for each in includes if each in find_reachable(includes, each, "gui/backups/")]


def test_no_folder_is_crowded():
    for folder in (path for path in (ROOT / "src").rglob("*") if path.is_dir()):
        assert len(list(folder.glob("*.c"))) <= 22, folder


def test_every_finish_has_one_shape():
    for path in (ROOT / "src").rglob("*.h"):
        text = path.read_text(encoding="utf-8")
        finishes = re.findall(r"_finish\(([^()]+)\);", text)
        assert finishes or not re.search(r"_async\([^()]+\);", text), path
        for parameters in finishes:
            assert "GAsyncResult *" in parameters and parameters.endswith("GError **error"), path


def test_wrong_includes_are_noticed():
    wrong = ["site/display/display.h", "../jobs/job.h", "gtk/gtk.h", "adwaita.h"]
    right = ["link/worker.h", "protocol/frame.h", "worker.h", "gio/gio.h"]
    text = "".join(f'#include "{header}"\n' for header in wrong + right)
    assert list(forbidden_includes("link", text)) == wrong


run_tests(globals())
