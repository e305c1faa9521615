"""The package installer, against a make-believe system, and the counting of test cases."""

import json
import shutil
import subprocess
import tempfile
from pathlib import Path

from tree import ROOT, run_tests

PACKAGES = "meson build cmd:builder\ngettext build cmd:translator\nser2net test cmd:bridge\n"
RECORD = 'echo "${0##*/} $*" >>"$HOME/calls"'
DEBIAN = {
    "dpkg-query": 'for last; do :; done; [ -e "$HOME/has-$last" ] && echo installed',
    "apt-get": RECORD + '; for word; do : >"$HOME/has-$word"; done',
    "sudo": 'exec "$@"',
    "systemctl": RECORD,
    "invoke-rc.d": RECORD,
    "update-rc.d": RECORD,
}


def install(programs, installed, *purposes):
    """Runs the installer with only those programs in reach. Gives its result and their calls."""
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        shutil.copy(ROOT / "build-aux/install-packages", home)
        (home / "packages.txt").write_text(PACKAGES)
        (home / "calls").touch()
        for tool in "awk cut dirname env readlink sort xargs echo".split():
            (home / tool).symlink_to(shutil.which(tool))
        for program, script in programs.items():
            (home / program).write_text(f"#!/bin/sh\n{script}\n")
            (home / program).chmod(0o755)
        for package in installed:
            (home / f"has-{package}").touch()
        result = subprocess.run(
            [home / "install-packages", *purposes],
            env={"PATH": name, "HOME": name},
            capture_output=True,
            text=True,
        )
        assert result.stdout == ""
        return result, (home / "calls").read_text().splitlines()


def test_nothing_missing_is_silent():
    result, calls = install(DEBIAN, ["meson", "gettext"], "build")
    assert (result.returncode, result.stderr, calls) == (0, "", [])


def test_only_missing_packages_are_installed():
    result, (update, installation) = install(DEBIAN, ["meson", "ser2net"], "build", "test")
    assert (result.returncode, result.stderr) == (0, "Installing missing packages: gettext\n")
    assert update.endswith(" update")
    assert installation.endswith(" install -y --no-install-recommends gettext")


def test_a_new_ser2net_service_is_switched_off():
    result, calls = install(DEBIAN, [], "test")
    assert result.returncode == 0 and "Switching off the ser2net service" in result.stderr
    assert "disable" in calls[-1] and "ser2net" in calls[-1]


def test_a_failed_installation_shows_the_cause():
    result, _ = install({**DEBIAN, "apt-get": "echo No space left; exit 100"}, [], "build")
    assert result.returncode == 1 and "No space left" in result.stderr


def test_other_distributions_are_told_what_is_missing():
    result, _ = install({"builder": ""}, [], "build")
    assert result.returncode == 1 and result.stderr.endswith("again:\n  gettext (translator)\n")
    result, _ = install({"builder": "", "translator": ""}, [], "build")
    assert (result.returncode, result.stderr) == (0, "")


def test_an_unknown_purpose_is_refused():
    result, calls = install(DEBIAN, [], "biuld")
    assert (result.returncode, calls) == (2, [])


def test_cases_are_counted():
    for outcome, output, expected in [
        ("OK", "1..3\nok 1 /a\nok 2 /b # SKIP no port\nok 3 /c\n", "2 0"),
        ("OK", "not TAP at all\n", "1 0"),
        ("SKIP", "1..0 # SKIP\n", "0 0"),
        ("FAIL", "1..3\nok 1 /a\nnot ok 2 /b\nnot ok 3 /c\n", "1 2"),
        ("ERROR", "1..1\nok 1 /leaks\n", "1 1"),
        ("TIMEOUT", "", "0 1"),
    ]:
        counts = subprocess.check_output(
            [ROOT / "build-aux/count-tests.py", "/dev/stdin"],
            input=json.dumps({"result": outcome, "stdout": output}),
            text=True,
        )
        assert counts.strip() == expected, (outcome, output, counts)


run_tests(globals())
