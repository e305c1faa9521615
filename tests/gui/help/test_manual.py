"""The manual's pages, and F1. The window sees no application but a stand-in for a browser."""

import os
import re
import unittest
from pathlib import Path

from driver import App
from fleet import display, site
from simulator import wait_until

MANUAL = Path(os.environ["MULLION"]).resolve().parents[2] / "docs/manual"
DOCS = Path(__file__).parents[3] / "docs"


class Pages(unittest.TestCase):
    def test_every_page_is_there_and_every_link_leads_somewhere(self):
        pages = {path.name: path.read_text() for path in MANUAL.glob("*.html")}
        self.assertEqual(set(pages), {"index.html"} | {f"{p.stem}.html" for p in DOCS.glob("*.md")})
        self.assertIn("<table>", pages["window.html"])
        self.assertIn('<img src="images/window.png"', pages["window.html"])
        for name, text in pages.items():
            self.assertNotIn("raw HTML omitted", text, name)
            self.assertNotRegex(text, r'src="\w+:', name)
            for file, anchor in re.findall(r'(?:href|src)="([^"#:]*)(?:#([^"]*))?"', text):
                self.assertTrue((MANUAL / (file or name)).is_file(), f"{name}: {file}")
                if anchor:
                    self.assertTrue(f'id="{anchor}"' in pages[file or name], f"{name}: {anchor}")


class Opening(unittest.TestCase):
    def start(self, *types):
        sim = self.enterContext(site(display("Hall")))
        shared = sim.folder / "share"
        (shared / "applications").mkdir(parents=True)
        for name in ("glib-2.0", "icons", "mime"):
            (shared / name).symlink_to(Path("/usr/share") / name)
        self.opened, script = sim.folder / "opened", sim.folder / "stand-in"
        # The window’s own choice of backend would cost a sandboxed browser its notifications.
        script.write_text(f'#!/bin/sh\necho "$1$GNOTIFICATION_BACKEND" >>"{self.opened}"\n')
        script.chmod(0o755)
        (shared / "applications/stand-in.desktop").write_text(
            f"[Desktop Entry]\nType=Application\nName=Stand-in\nExec={script} %f\n"
        )
        cache = "".join(f"{each}=stand-in.desktop;\n" for each in types)
        (shared / "applications/mimeinfo.cache").write_text(f"[MIME Cache]\n{cache}")
        env = {"XDG_DATA_DIRS": str(shared)}
        return self.enterContext(App(sim.site, home=sim.folder / "home", env=env))

    def expect(self, *pages):
        text = "".join(f"{MANUAL / page}\n" for page in pages)
        wait_until(lambda: self.opened.exists() and self.opened.read_text() == text, text)

    def test_the_browser_gets_the_page_about_what_is_on_show(self):
        app = self.start("x-scheme-handler/http")
        app.row("Hall").click()
        app.key("F1")
        self.expect("window.html")
        app.row("Backups").click()
        app.pick("Main Menu", "Manual")
        self.expect("window.html", "backups.html")

    def test_an_editor_is_no_browser(self):
        app = self.start("text/plain")
        app.key("F1")
        app.dialog("Cannot Open the Manual").find_text(str(MANUAL))
        app.screenshot("no-browser")
        self.assertFalse(self.opened.exists())
