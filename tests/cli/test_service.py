"""The systemd unit: what systemd makes of it, and its command in a likeness of its confinement.
No service is started."""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from ctl import PATIENCE_S, ctl
from simulator import Simulator, wait_until

ROOT = Path(__file__).resolve().parents[2]
UNIT = (ROOT / "data/service/mullion-watch.service.in").read_text()
DEFAULTS = (ROOT / "data/service/mullion").read_text()
USER = 65534
DIALOUT = 20
EXPOSURE_MAX = 25  # in tenths, of systemd's 10.0


def setting(name):
    return re.search(rf"^{name}=(.*)$", UNIT, re.M)[1]


@unittest.skipUnless(shutil.which("systemd-analyze"), "systemd is not installed")
class Unit(unittest.TestCase):
    def analyze(self, *words):
        with tempfile.TemporaryDirectory() as folder:
            unit = Path(folder, "mullion-watch.service")
            unit.write_text(UNIT.replace("@bindir@", os.path.dirname(os.environ["MULLIONCTL"])))
            done = subprocess.run(
                ["systemd-analyze", *words, unit], capture_output=True, text=True, check=False
            )
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done

    def test_systemd_finds_no_fault(self):
        self.assertNotIn("mullion", self.analyze("verify", "--man=no").stderr)

    def test_it_is_confined(self):
        done = self.analyze("security", "--offline=true", f"--threshold={EXPOSURE_MAX}")
        self.assertIn("Overall exposure level", done.stdout)

    @unittest.skipUnless(os.geteuid() == 0, "only root can make users")
    def test_its_user_may_open_ports_outside_the_unit_too(self):
        with tempfile.TemporaryDirectory() as root:
            Path(root, "etc").mkdir()
            Path(root, "etc/group").write_text(f"dialout:x:{DIALOUT}:\n")
            users = ROOT / "data/service/sysusers.conf"
            subprocess.run(["systemd-sysusers", f"--root={root}", users], check=True)
            groups = Path(root, "etc/group").read_text().splitlines()
        self.assertIn(f"dialout:x:{DIALOUT}:{setting('User')}", groups)

    def test_the_defaults_name_real_options(self):
        options = re.findall(r"--[a-z-]+", DEFAULTS)
        usage = ctl("watch", "--help").stdout
        self.assertTrue(options)
        self.assertEqual([option for option in options if option not in usage], [])


@unittest.skipUnless(os.geteuid() == 0 and shutil.which("bwrap"), "it takes root and bubblewrap")
class Confined(unittest.TestCase):
    def start(self, folder, words=None):
        """As another user, who can write only to what stands for the unit's two folders.
        `words` take the place of the unit's "watch" and its options."""
        state = "/var/lib/" + setting("StateDirectory")
        variables = dict(word.split("=") for word in shlex.split(setting("Environment")))
        variables["MULLION_OPTIONS"] = "--interval 1"
        line = re.sub(r"\$\{?(\w+)\}?", lambda name: variables[name[1]], setting("ExecStart"))
        line = line.replace("@bindir@", "/usr/local/bin").split()
        if words is not None:
            line[line.index("watch") :] = words
        process = subprocess.Popen(
            [
                *("bwrap", "--ro-bind", "/", "/", "--dev", "/dev", "--tmpfs", "/tmp"),
                *("--dev-bind", "/dev/pts", "/dev/pts", "--unshare-ipc", "--die-with-parent"),
                *("--tmpfs", "/var/lib", "--bind", folder / "state", state),
                *("--bind", folder / "lock", setting("ReadWritePaths").lstrip("-")),
                *("--ro-bind", folder / "share", "/usr/local/share"),
                *("--ro-bind", folder / "bin", "/usr/local/bin", "--chdir", "/"),
                *("--cap-add", "CAP_SETUID", "--cap-add", "CAP_SETGID"),
                *("setpriv", f"--reuid={USER}", f"--regid={USER}", f"--groups={DIALOUT}"),
                *("--pdeathsig=KILL", "env", "-i", f"HOME={state}", f"STATE_DIRECTORY={state}"),
                *("sh", "-c", f'umask {setting("UMask")}; echo $$; exec "$@"', "sh"),
                *line,
            ],
            stdout=subprocess.PIPE,
            text=True,
        )
        self.addCleanup(process.stdout.close)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process, int(process.stdout.readline())

    def test_it_watches_a_chain_with_a_profile_of_ones_own(self):
        if subprocess.run(["bwrap", "--ro-bind", "/", "/", "true"], check=False).returncode != 0:
            self.skipTest("no namespaces can be made here")
        with Simulator.of({"profile": "agneovo-smq", "count": 2}, serial=True) as sim:
            for name in ("state", "lock", "bin", "share/mullion/profiles"):
                (sim.folder / name).mkdir(parents=True)
            shutil.copy(os.environ["MULLIONCTL"], sim.folder / "bin")
            own = {"format": 1, "name": "own", "title": "Own", "extends": "agneovo-smq"}
            (sim.folder / "share/mullion/profiles/own.json").write_text(json.dumps(own))
            content = json.loads(sim.site.read_text())
            first, second = content["connections"][0]["displays"]
            first["profile"], second["profile"] = "own", "auto"
            content["presets"] = [{"name": "Day", "entries": [{"all": True, "values": {"hue": 5}}]}]
            far_hour = (time.localtime().tm_hour + 12) % 24
            content["timers"] = [{"preset": "Day", "at": f"{far_hour:02}:00"}]
            site = sim.folder / "state/site.json"
            site.write_text(json.dumps(content))
            for path in (site, site.parent, sim.folder / "lock"):
                os.chown(path, USER, USER)
            os.chown(sim.address, 0, DIALOUT)
            os.chmod(sim.address, 0o660)

            began = int(time.time())
            service, pid = self.start(sim.folder)
            wait_until(lambda: '"auto"' not in site.read_text(), "the detected profile is saved")
            ctl("--site", sim.site, "--display", first["name"], "set", "volume=7")
            self.assertEqual(sim.get(first["name"], "volume"), 7)
            sim.run("kill", first["name"])
            self.assertRegex(service.stdout.readline(), rf"silent +{first['name']}")
            os.kill(pid, signal.SIGTERM)
            self.assertEqual(service.wait(PATIENCE_S), 0)
            (record,) = sim.folder.glob("state/timers/*-watch.json")
            self.assertEqual(record.stat().st_uid, USER)
            self.assertGreaterEqual(json.loads(record.read_text())["checked"], began)

            words = ["--display", second["name"], "set", "power=off"]
            switch, _ = self.start(sim.folder, words)
            self.assertEqual(switch.wait(PATIENCE_S), 0)
            self.assertEqual(len(list(sim.folder.glob("lock/mullion-power.*/*.off"))), 1)
