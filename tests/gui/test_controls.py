"""The display page of one display, against what the simulated display holds."""

from driver import WindowTest


class Controls(WindowTest):
    description = {
        "connections": [
            {"displays": [{"name": "Hall", "profile": "agneovo-smq"}]},
            {"serial": True, "displays": [{"name": "Shop", "profile": "philips-sicp2"}]},
        ]
    }

    def test_slider(self):
        self.app.select("Shop")
        self.app.wait_status("Brightness", "Confirmed")
        self.app.find("slider", "Brightness").set_value(37)
        self.sim.wait_for("Shop", "brightness", 37)
        self.assertNotEqual(self.sim.get("Hall", "brightness"), 37)

    def test_source(self):
        self.app.select("Hall")
        self.app.pick("Source", "VGA")
        self.sim.wait_for("Hall", "source", "vga")
        self.app.wait(lambda: self.app.row("Hall").description == "On · VGA", "the row follows")
