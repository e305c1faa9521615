"""What people read follows the locale. What scripts read, and what is saved, does not."""

import re
import shutil
import subprocess
import unittest

from ctl import ctl
from fleet import display, site
from locales import locale_env

MOMENT = re.compile(rb"\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d[-+]\d\d:\d\d)?")


class Languages(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        hall = display("Hall", brightness=40, gamma="2.2")
        cls.sim = cls.enterClassContext(site(hall, {**display("Cellar"), "dead": True}))
        cls.german, cls.french = locale_env("de_DE"), locale_env("fr_FR")

    def run_on_site(self, *words, **options):
        return ctl("--site", self.sim.site, *words, **options)

    def test_the_german_locale_has_a_decimal_comma(self):
        point = subprocess.check_output(["/usr/bin/locale", "decimal_point"], env=self.german)
        self.assertEqual(point, b",\n")

    def test_messages_are_translated(self):
        for env, message in (
            (self.german, "Kein Display heißt »Attic«."),
            (self.french, "Aucun écran ne se nomme «\u00a0Attic\u00a0»."),
        ):
            done = self.run_on_site("--display", "Attic", "get", "power", status=2, env=env)
            self.assertIn(message, done.stderr)

    def test_help_keeps_its_commands_and_its_columns(self):
        text = ctl("--help", env=self.french).stdout
        start = text.index("  save-preset NOM [RÉGLAGE...]")
        self.assertIn("Garder les valeurs actuelles", text[start:].splitlines()[1])
        self.assertIn("\n  copy-trims RÉFÉRENCE        Copier", text)
        self.assertIn("\n  get NOM...                  Lire", text)

    def test_settings_and_values_keep_their_names(self):
        words = ("--display", "Hall", "set", "brightness=40", "gamma=2.2")
        text = self.run_on_site(*words, env=self.german).stdout
        self.assertRegex(text, r"(?s)brightness\W+40.*gamma\W+2\.2")

    def test_json_is_the_same(self):
        for status, *words in (
            (0, "--display", "Hall", "dump"),
            (0, "list"),
            (0, "profiles"),
            (0, "profiles", "philips-sicp2"),
            (1, "--all", "get", "power"),
            (2, "--display", "Hall", "set", "brightness=400"),
            (2, "no-such-command"),
        ):
            with self.subTest(words):
                plain = self.run_on_site("--json", *words, status=status).stdout
                german = self.run_on_site("--json", *words, status=status, env=self.german).stdout
                self.assertIn("{", plain)
                self.assertEqual(german, plain)

    def save_files(self, name, env):
        folder = self.sim.folder / name
        folder.mkdir()
        copy = shutil.copy(self.sim.site, folder)
        for status, *words in (
            (0, "--display", "Hall", "save-preset", "Day", "brightness", "gamma"),
            (0, "export", folder / "list.csv"),
            (1, "backup", folder / "backup.json"),
            (1, "report", folder / "report.csv"),
        ):
            ctl("--site", copy, *words, status=status, env=env)
        return {path.name: MOMENT.sub(b"", path.read_bytes()) for path in folder.glob("*.*")}

    def test_files_are_the_same(self):
        plain = self.save_files("plain", {"LC_ALL": "C"})
        for name in ("site.json", "backup.json", "report.csv"):
            self.assertIn(b"2.2", plain[name])
        self.assertEqual(self.save_files("german", self.german), plain)

    def test_the_printed_report_is_translated(self):
        page = self.sim.folder / "report.html"
        self.run_on_site("--display", "Hall", "report", page, env=self.german)
        for part in ('lang="de"', "Übergabeprotokoll", "Helligkeit"):
            self.assertIn(part, page.read_text(encoding="utf-8"))
