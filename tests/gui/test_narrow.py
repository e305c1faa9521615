"""The window in half a laptop screen: the sidebar folds, and every page and dialog fits."""

import gettext
import json
import os
import re
import unittest
from pathlib import Path

import driver
from driver import BUTTONS, HEIGHT, MENU_ITEMS, App, desktop
from fleet import display, site
from locales import locale_env
from simulator import Simulator

HALF = 640
TABS = ("Controls", "Picture", "Sound", "Set-Up", "Schedule", "Remote", "Information")


class NarrowApp(App):
    width = driver.WIDTH

    def resize(self, width):
        self.width = width
        self.input("windowmove", self.id, 0, 0, "windowsize", self.id, width, HEIGHT)
        self.wait(lambda: width - 20 < self.window.box[2] <= width, f"it is {width} wide")

    @property
    def origin(self):
        left, top = super().origin
        return left - (driver.WIDTH - self.width) // 2, top

    def least_size(self):
        """What the window tells a window manager, which is what its contents need."""
        hints = desktop().run("xprop", "-id", self.id, "WM_NORMAL_HINTS")
        return tuple(map(int, re.search(r"minimum size: (\d+) by (\d+)", hints).groups()))

    def dialog_size(self):
        geometry = self.input("getwindowgeometry", self.list_windows()[-1])
        return tuple(map(int, re.search(r"(\d+)x(\d+)", geometry).groups()))


class Folding(unittest.TestCase):
    def test_by_itself_by_button_and_by_key(self):
        sim = self.enterContext(site(display("Hall", volume=11), display("Shop", volume=22)))
        app = self.enterContext(NarrowApp(sim.site, home=sim.folder / "home"))
        app.key("F9")
        app.wait_gone("list", "Displays")
        app.press("Sidebar")
        app.row("Hall")

        app.resize(HALF)
        app.wait_gone("list", "Displays")
        app.key("F10")
        app.find("menu item", "Manual")
        app.key("Escape")
        app.press("Sidebar")
        app.row("Shop").click()
        app.wait_gone("list", "Displays")
        app.wait(lambda: app.find("slider", "Volume").value == 22, "the shop is on show")

        app.key("F9")
        app.row("Hall").click(holding="ctrl")
        app.find("label", "2 Displays")
        app.row("Hall")
        app.key("F9")
        app.wait_gone("list", "Displays")

        app.key("ctrl+f")
        app.type("hall")
        app.key("Return", "Return")
        app.wait_gone("list", "Displays")
        app.wait(lambda: app.find("slider", "Volume").value == 11, "the hall is on show")
        app.resize(driver.WIDTH)
        app.row("Hall")


class English(unittest.TestCase):
    language, dark = None, False

    def say(self, text):
        return re.sub(r"_(?=\w)", "", self.catalog.gettext(text))

    def check(self, name, size):
        self.app.screenshot(f"narrow-{self.language or 'en'}-{name}")
        if size[0] > HALF or size[1] > HEIGHT:
            self.too_large[name] = size

    def look(self, name, newest=None):
        """Once the newest part has been laid out, which is the page's scroll pane unless given."""
        self.assertTrue((newest or self.app.find("scroll pane")).box)
        self.check(name, self.app.least_size())
        if name not in self.too_large and self.app.window.box[2] > HALF:
            self.app.resize(HALF)

    def look_at_dialog(self, name, depth=1):
        app = self.app
        app.wait(lambda: len(app.list_windows()) == len(app.children) == depth + 1, name)
        self.check(name, app.dialog_size())
        app.key("Escape")
        app.wait(lambda: len(app.children) == depth, f"{name} closes")

    def look_at_tabs(self, name, tabs):
        for tab in tabs:
            self.app.open_tab(self.say(tab))
            self.look(f"{name}-{tab}")

    def go_to(self, name):
        self.app.key("ctrl+f")
        search = self.app.find(None, self.say("Search displays"))
        self.app.wait(lambda: search.has("focused"), "it asks")
        # xdotool can mistype what the keyboard lacks, such as a curly apostrophe.
        search.set_text(name)
        self.app.key("Return", "Return")
        self.app.wait_gone("list", self.say("Displays"))

    def run_action(self, menu, item):
        """Quicker than walking the menu by its arrows."""
        self.app.press(self.say(menu))
        self.app.find(MENU_ITEMS, self.say(item)).activate()

    def import_list(self, text):
        sheet = self.sim.folder / "list.csv"
        sheet.write_text(text)
        gtk = gettext.translation("gtk40", languages=[self.language or "C"], fallback=True)
        buttons = ("Open", gtk.gettext("_Open").replace("_", ""))
        self.app.key("ctrl+l")
        self.run_action("Add", "_Import a List…")
        self.app.choose_file(self.say("Import a List"), sheet, button=buttons)

    def setUp(self):
        folder = Path(os.environ["MULLION"]).parents[2] / "po"
        self.catalog = gettext.translation("mullion", folder, [self.language or "C"], fallback=True)
        self.too_large = {}
        self.addCleanup(self.assertEqual, self.too_large, {})
        env = self.language and locale_env(self.language)
        self.sim = self.enterContext(Simulator.demo())
        home = self.sim.folder / "home"
        self.app = self.enterContext(NarrowApp(self.sim.site, home=home, env=env, dark=self.dark))
        self.app.resize(HALF)

    def test_a_display_and_the_forms(self):
        app, say = self.app, self.say
        self.go_to("Lobby 2")
        self.look_at_tabs("display", TABS)
        app.open_tab(say("Schedule"))
        app.press(say("Edit Schedule %u") % 1)
        self.look("schedule", app.find("label", say("Repeat every week")))
        app.key("F2")
        self.look_at_dialog("edit")
        app.key("ctrl+k")
        app.type("apm")
        app.find("label", say("Advanced power management"))
        app.key("F12")
        self.look("search-and-traffic", app.find("label", say("Traffic Log")))
        app.key("F12", "Escape")
        for item in ("Save as _Preset…", "_Groups…", "Edit _Connection…"):
            self.run_action("Selection Menu", item)
            self.look_at_dialog(item.strip("…").replace("_", ""))
        app.key("F9")
        self.look("sidebar")
        for item in ("Add _Display…", "_Scan for Displays…", "New _Wall…"):
            self.run_action("Add", item)
            self.look_at_dialog(item.strip("…").replace("_", ""))

    def test_a_wall_and_the_bars(self):
        app, say = self.app, self.say
        self.go_to("Lobby")
        self.look_at_tabs("wall", ("Layout", "Zones", "Color", "Operate", "All Settings"))
        app.open_tab(say("Controls"))
        self.run_action("Selection Menu", "C_lone Settings from…")
        self.look_at_dialog("clone")
        self.sim.fault("Lobby 1", "ignored", on="set")
        app.find("slider", say("Volume")).set_value(3)
        app.find(BUTTONS, say("_Retry Failed"))
        self.sim.site.write_text("half written")
        self.look("bars", app.find(BUTTONS, say("Re_load")))
        app.press(say("_Details"))
        self.look_at_dialog("job")
        app.open_tab(say("Layout"))
        app.press(say("_Test Picture…"))
        self.look_at_dialog("test-picture")

    def test_the_sensor(self):
        app, say = self.app, self.say
        self.go_to("Lobby")
        app.open_tab(say("Color"))
        app.press(say("_With a Sensor"))
        self.look("sensor", app.find(BUTTONS, say("_Calibrate…")))
        app.press(say("_Calibrate…"))
        self.look_at_dialog("calibrate")

    def test_the_timers(self):
        app, say = self.app, self.say
        timers = [{"preset": "Night", "at": "03:07", "days": "mon,wed,fri", "on-holidays": True}]
        content = {**json.loads(self.sim.site.read_text()), "timers": timers, "holidays": ["12-25"]}
        self.sim.site.write_text(json.dumps(content))
        app.key("F9")
        app.press(say("Timers"))
        dialog = app.dialog(say("Timers"))
        dialog.find("label", "03:07  Night")
        for name, button in (
            ("timer", say("Edit “%s” at %s") % ("Night", "03:07")),
            ("holidays", say("Edit Holidays")),
        ):
            dialog.press(button)
            self.look_at_dialog(name, depth=2)
        self.look_at_dialog("timers")

    def test_the_other_pages(self):
        app, say = self.app, self.say
        self.go_to("Car park")
        self.look("notice", app.find(BUTTONS, say("_Retry")))
        self.go_to("Reception")
        self.run_action("Selection Menu", "_Back Up")
        self.go_to(say("Overview"))
        self.look("overview")
        self.go_to(say("Backups"))
        app.find(BUTTONS, say("Compare…"))
        self.look("backups")
        app.press(say("Compare…"))
        self.look_at_dialog("compare")
        app.key("ctrl+question")
        self.look_at_dialog("shortcuts")

    def test_a_replaced_panel_a_message_and_an_import(self):
        app, say = self.app, self.say
        self.go_to("Canteen menu")
        self.run_action("Selection Menu", "_Back Up")
        self.go_to(say("Backups"))
        app.find(BUTTONS, say("Compare…"))
        self.go_to("Canteen menu")
        self.sim.run("unplug", "Canteen menu")
        app.find(BUTTONS, say("_Retry"))
        self.sim.set("Canteen menu", serial="NEW00000000001")
        self.sim.run("replug", "Canteen menu")
        self.look("replaced", app.find(BUTTONS, say("Restore This _Place")))
        self.import_list("")
        app.dialog(say("Cannot Import the List"))
        self.look_at_dialog("message")
        self.import_list("Name;IP;Set ID;Password\nGym;127.0.0.1:1;1;x\nPool;127.0.0.1:1;700;x\n")
        app.find(BUTTONS, say("_Leave Out Faulty Rows"))
        self.look_at_dialog("import")


class German(English):
    language, dark = "de_DE", True


class French(English):
    language = "fr_FR"
