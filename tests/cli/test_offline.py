"""The commands that contact no display, usage errors, users' profiles, and the manuals."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from ctl import ctl, line, lines
from simulator import Simulator

ROOT = Path(os.environ["G_TEST_SRCDIR"]).parent


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.site = self.folder / "site.json"


class Reference(unittest.TestCase):
    def test_the_help_groups_the_commands(self):
        text = ctl("--help").stdout
        self.assertRegex(text, r"\n\nFinding displays\n  detect ")
        self.assertRegex(text, r"\n\nBackups\n(  .*\n)*  clone ")

    def test_decode(self):
        for profile, frame, kind, values in [
            ("agneovo-smq", "A6 01 00 00 00 04 01 C0 32 50", "set", {"brightness": 50}),
            ("agneovo-smq", "0x21,0x01,0,0,4,1,0xDD,0,0xF8", "report", {"gamma": "2.2"}),
            ("agneovo-smq", "A6010000000301C164", "get", {}),
            ("agneovo-ifp", "21 01 00 00 04 01 A8 00 8D", "status", {"status": "ack", "code": 0}),
            ("philips-sicp1", "05 01 00 18 1C", "status", {"status": "refused", "code": 24}),
            ("philips-sicp1", "06 01 AD FD 0A 5D", "report", {"source": "hdmi1"}),
            ("philips-sicp2", "06 01 01 19 02 1D", "report", {"power": "on"}),
        ]:
            answer = line("--profile", profile, "decode", frame)
            self.assertEqual((answer["kind"], answer["values"]), (kind, values))

    def test_decode_follows_the_stride(self):
        frame = "08 01 22 01 00 02 12 3A".split()
        for stride, size in [(15, (3, 2)), (5, (3, 4))]:
            values = line("-p", "philips-sicp1", "--tiling-stride", stride, "decode", *frame)["values"]
            self.assertEqual((values["wall-columns"], values["wall-rows"]), size)

    def test_usage_errors_name_the_cause(self):
        here = ("--connect", "127.0.0.1:9", "--profile", "agneovo-smq")
        for words, cause in [
            ((), "Give a command"),
            (("frobnicate",), "frobnicate"),
            (("--frobnicate", "list"), "frobnicate"),
            (("get",), "Usage"),
            (("get", "power"), "--connect"),
            ((*here, "--id", "256", "get", "power"), "0 to 255"),
            ((*here, "--baud", "300", "get", "power"), "115200"),
            ((*here, "--tiling-stride", "5", "get", "power"), "no tiling"),
            ((*here, "--group-id", "5", "get", "power"), "no group"),
            ((*here, "--mac", "nonsense", "get", "power"), "MAC"),
            ((*here, "--all", "get", "power"), "not both"),
            (("-c", "127.0.0.1:9", "-p", "acme", "get", "power"), "philips-sicp1"),
            (("-c", "a b", "get", "power"), "not an address"),
            (("-p", "philips-sicp1", "--tiling-stride", "7", "decode", "04 01 19 1C"), "5, 15"),
            (("-p", "philips-sicp1", "decode", "04 01 19 1D"), "should be 1C"),
            (("-p", "philips-sicp1", "decode", "05 01 19 1C"), "calls for 5 bytes"),
            (("-p", "agneovo-smq", "decode", "04 01 19 1C"), "do not start a frame"),
            (("decode", "04 01 19 1C"), "--profile"),
        ]:
            done = ctl(*words, status=2)
            self.assertIn(cause, done.stderr)
            self.assertEqual(done.stdout, "")

    def test_profiles(self):
        self.assertEqual(len(lines("profiles")), 7)
        self.assertRegex(ctl("profiles", "a6-signage").stdout, r"\ntreble +get, set +-8 to 8\n")
        volume = line("profiles", "a6-signage")["settings"]["volume"]
        self.assertEqual((volume["min"], volume["max"]), (0, 60))

    def test_settings_are_explained_in_the_family_s_own_words(self):
        text = ctl("profiles", "philips-sicp2").stdout
        self.assertRegex(text, r"\nblack-level +get, set +0 to 100  # How dark ")
        self.assertRegex(text, r"\napm .*# .*Mode 1: only Wake-on-LAN")
        settings = line("profiles", "philips-sicp2")["settings"]
        self.assertIn("modes 3 and 4", settings["power-save-mode"]["explanation"])
        self.assertNotIn("explanation", settings["volume"])

    def test_the_manuals_name_every_command_and_option(self):
        commands = ctl("complete", "commands").stdout.split()
        options = {o for c in commands for o in ctl("complete", "options", c).stdout.split()}
        page = (ROOT / "docs/command-line.md").read_text()
        man = (ROOT / "data/man/mullionctl.1").read_text().replace("\\-", "-")
        for word in [*commands, *options]:
            self.assertRegex(page, rf"[` \[]{word}[` \]]", word)
            self.assertRegex(man, rf"(?m)^\.B[IR]? (.* )?\"?{word}\b", word)


class Sites(InFolder):
    def test_add_list_remove(self):
        ctl("-s", self.site, "-c", "/dev/ttyUSB0", "--id", "010", "-p", "a6-signage", "add", "A")
        ctl("-s", self.site, "-c", "192.0.2.1", "add", "B")
        self.assertEqual(
            [(a["display"], a["values"]["address"], a["values"]["id"], a["values"]["profile"])
             for a in lines("-s", self.site, "list")],
            [("A", "/dev/ttyUSB0", 10, "a6-signage"), ("B", "192.0.2.1", 1, "auto")],
        )
        ctl("-s", self.site, "-c", "192.0.2.2", "add", "B", status=2)
        ctl("-s", self.site, "remove", "A")
        self.assertEqual(line("-s", self.site, "list")["display"], "B")

    def test_import_and_export(self):
        csv = self.folder / "list.csv"
        csv.write_text("Name;IP Address;Set ID\nA;192.0.2.010;01\nB;192.0.2.11;300\n")
        self.assertIn("line 3", ctl("-s", self.site, "import", csv, status=2).stderr)
        csv.write_text("Name;IP Address;Set ID\nA;192.0.2.010;01\n")
        ctl("-s", self.site, "--dry-run", "import", csv)
        self.assertFalse(self.site.exists())
        self.assertEqual(line("-s", self.site, "import", csv)["change"], "new")
        exported = self.folder / "export.csv"
        ctl("-s", self.site, "export", exported)
        self.assertEqual(line("-s", self.site, "import", exported)["change"], "unchanged")
        self.assertEqual(line("-s", self.site, "list")["values"]["address"], "192.0.2.10")

    def test_a_bad_site_is_named_and_left_alone(self):
        for text, cause in [('{"format": 1,\n "connections": [}', "line 2"), ('{"format": 2}', "2")]:
            self.site.write_text(text)
            done = ctl("-s", self.site, "-c", "192.0.2.1", "add", "A", status=2)
            self.assertIn(str(self.site), done.stderr)
            self.assertIn(cause, done.stderr)
            self.assertEqual(self.site.read_text(), text)

    def complete(self, text):
        script = """
            source /usr/share/bash-completion/bash_completion; source "$1"
            COMP_LINE=$2 COMP_POINT=${#2} COMP_WORDS=("${@:3}"); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _mullionctl "$3" 2>/dev/null; printf '%s\\n' "${COMPREPLY[@]}"
        """
        words = re.findall(r"=|[^ =]+", text) + ([""] if text.endswith(" ") else [])
        path = f"{Path(os.environ['MULLIONCTL']).parent}:{os.environ['PATH']}"
        output = subprocess.check_output(
            ["bash", "-c", script, "-", ROOT / "data/completion/mullionctl", text, *words],
            env={**os.environ, "PATH": path},
            encoding="utf-8",
        )
        return sorted(output.splitlines())

    def test_bash_completion(self):
        ctl("-s", self.site, "-c", "192.0.2.1", "-p", "agneovo-smq", "add", "Lobby $(1)")
        for text, candidates in [
            ("mullionctl du", ["dump"]),
            ("mullionctl --dry", ["--dry-run"]),
            ("mullionctl --profile phi", ["philips-sicp1", "philips-sicp2"]),
            ("mullionctl -p agneovo-smq get bri", ["brightness"]),
            ("mullionctl -p agneovo-smq set bri", ["brightness="]),
            ("mullionctl -p agneovo-smq set source=h", ["hdmi1"]),
            ("mullionctl -p a6-signage do remote-key=me", ["menu"]),
            (f"mullionctl -s {self.site} set source=", ["dvi", "hdmi1", "sdi", "composite", "vga"]),
            (f"mullionctl --site {self.site} --display Lo", ["Lobby\\ \\$\\(1\\)"]),
        ]:
            self.assertEqual(self.complete(text), sorted(candidates), text)


class OwnProfiles(InFolder):
    def setUp(self):
        super().setUp()
        self.page = (ROOT / "docs/profiles.md").read_text()
        self.example = re.search(r"```json\n(.*?)```", self.page, re.S).group(1)
        self.profiles = self.folder / "mullion/profiles"
        self.profiles.mkdir(parents=True)
        self.addCleanup(os.environ.__setitem__, "XDG_DATA_HOME", os.environ["XDG_DATA_HOME"])
        os.environ["XDG_DATA_HOME"] = str(self.folder)

    def test_the_example_of_the_docs_works(self):
        (self.profiles / "example-panel.json").write_text(self.example)
        words, output = re.search(r"\$ mullionctl (.*)\n(.*\n)```", self.page).groups()
        self.assertEqual(ctl(*words.split()).stdout, output)
        with Simulator.of("example-panel") as sim:
            ctl("-c", sim.address, "-p", "example-panel", "--timeout", 20000, "set", "glow=2")
            self.assertEqual(sim.get("Display 1", "glow"), 2)

    def test_a_profile_for_all_users_yields_to_ones_own(self):
        def put(folder, title):
            (folder / "mullion/profiles").mkdir(parents=True, exist_ok=True)
            profile = {**json.loads(self.example), "title": title}
            (folder / "mullion/profiles/panel.json").write_text(json.dumps(profile))

        first, second = self.folder / "first", self.folder / "second"
        env = {"XDG_DATA_DIRS": f"{first}:{second}:{second}"}
        for folder, title in [(second, "Packaged"), (first, "Local"), (self.folder, "Personal")]:
            put(folder, title)
            done = ctl("--json", "profiles", "example-panel", env=env)
            self.assertEqual(json.loads(done.stdout)["title"], title)
            self.assertEqual(done.stderr, "")

    def test_the_docs_name_every_standard_value(self):
        labels = (ROOT / "src/protocol/vocabulary/value-labels.c").read_text()
        names = re.findall(r'\{"([^"]+)"', labels)
        self.assertGreater(len(names), 100)
        self.assertEqual([name for name in names if f"`{name}`" not in self.page], [])

    def test_the_sample_of_format_1_loads(self):
        sample = (ROOT / "tests/data/profile-format-1.json").read_text()
        (self.profiles / "sample.json").write_text(sample)
        done = ctl("--json", "profiles", "format-1-sample")
        self.assertEqual(done.stderr, "")
        self.assertIn("schedule-7-days", json.loads(done.stdout)["settings"])

    def test_a_faulty_profile_is_named_and_the_others_load(self):
        for old, new, place in [
            ('"max": 100', '"maximum": 100', "commands[2].fields[0].maximum"),
            ('"min": -50', '"min": 60', "commands[2].fields[1].min"),
            ('"max": 3', '"max": 300', "commands[2].fields[2].max"),
            ('"hdmi2": "06"', '"hdmi2": "0D"', "commands[1].fields[0].values.hdmi2"),
            ('"get": "AD"', '"get": "AG"', "commands[1].get"),
            ('"standby"', '"asleep"', "commands[0].flags[0]"),
            ('"glow"', '"hue"', "commands[2].fields"),
            ('"framing": "a6"', '"framing": 6', "framing"),
            ('"done": "00", ', "", "status.done"),
            ('"setting": "power"', '"setting": "juice"', "commands"),
            ('"format": 1', '"format": 2', "format"),
            ('"cable":', '"cable"', "line 6"),
        ]:
            (self.profiles / "bad.json").write_text(self.example.replace(old, new))
            done = ctl("--json", "profiles")
            self.assertIn(f"bad.json: {place}", done.stderr)
            self.assertEqual(len(done.stdout.splitlines()), 7)
