"""po/POTFILES names every file with translatable text, and only files that exist."""

import subprocess

from tree import ROOT, run_tests

LINES = (ROOT / "po/POTFILES").read_text(encoding="utf-8").splitlines()
LISTED = {line for line in LINES if line and not line.startswith("#")}


def test_translatable_files_are_listed():
    found = subprocess.check_output([ROOT / "build-aux/update-po", "--list"], text=True).split()
    assert "data/org.mullion.Mullion.desktop.in" in found
    missing = sorted(set(found) - LISTED)
    assert not missing, f"Run build-aux/update-po. Missing from po/POTFILES: {missing}"


def test_listed_files_exist():
    gone = sorted(name for name in LISTED if not (ROOT / name).is_file())
    assert not gone, f"Run build-aux/update-po. Listed in po/POTFILES, but gone: {gone}"


run_tests(globals())
