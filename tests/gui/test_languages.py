"""The window in a German locale."""

import unittest

from driver import App
from fleet import display, site
from locales import locale_env


class German(unittest.TestCase):
    def test_the_window_is_german_and_works(self):
        sim = self.enterContext(site(display("Hall", brightness=70)))
        app = self.enterContext(App(sim.site, home=sim.folder / "home", env=locale_env("de_DE")))
        app.window.find("list", "Displays").find("list item", "Hall").click()
        app.find("page tab", "Steuerung")
        app.find_text("(Gruppenbyte)")
        app.wait_status("Helligkeit", "Bestätigt")
        app.find("slider", "Helligkeit").set_value(40)
        sim.wait_for("Hall", "brightness", 40)
