"""The display page, against what the simulated displays hold."""

import datetime
import json
import re

from driver import MENU_ITEMS, WindowTest


def alone(name, profile, **keys):
    return {"displays": [{"name": name, "profile": profile, **keys}]}


class Controls(WindowTest):
    description = {
        "connections": [
            alone("Hall", "agneovo-smq"),
            {"serial": True, **alone("Shop", "philips-sicp2")},
            alone("Kiosk", "a6-signage"),
            alone("Porch", "philips-sicp2"),
            alone("Stair", "iiyama-prolite"),
            alone("Vault", "philips-sicp2", values={"protocol-version": "2.05"}),
            alone("Attic", "agneovo-smq", dead=True),
        ]
    }

    def tearDown(self):
        self.sim.run("heal", "all")
        self.sim.run("delay", "all", 0)
        super().tearDown()

    def slider(self, name, value):
        slider = self.app.find("slider", name)
        self.app.wait(lambda: slider.value == value, f"{name} shows {value}")
        self.app.wait_status(name, "Confirmed")
        return slider

    def enter(self, name, text):
        entry = self.app.find(("text", "entry"), name)
        self.app.wait_status(name, "Confirmed")
        entry.scroll_into_view()
        entry.click()
        self.app.wait(lambda: entry.has("focused"), f"{name} takes the keyboard")
        entry.set_text(text)
        self.app.key("Return")

    def sets(self, display, command):
        return [r["values"] for r in self.sim.log(display, "set") if r["command"] == command]

    def test_slider_writes_to_the_selected_display_alone(self):
        self.sim.set("all", brightness=50)
        self.app.select("Shop")
        self.slider("Brightness", 50).set_value(37)
        self.sim.wait_for("Shop", "brightness", 37)
        self.slider("Brightness", 37)
        self.assertEqual(self.sim.get("Hall", "brightness"), 50)

    def test_slider_stays_in_the_hand(self):
        self.sim.set("Hall", contrast=50, volume=10)
        self.app.select("Hall")
        slider = self.slider("Contrast", 50)
        self.addCleanup(self.app.input, "mouseup", 1)
        # In one go, because a press that rests makes GTK's slider move in fine steps.
        start, end = slider.point(), slider.point(across=1.2)
        self.app.input("mousemove", *start, "mousedown", 1, "mousemove", *end)
        self.sim.wait_for("Hall", "contrast", 100)
        self.app.wait_status("Contrast", "Confirmed")
        # Once the second volume shows, a whole poll has passed since the contrast changed.
        for volume in (11, 12):
            self.sim.set("Hall", contrast=5, volume=volume)
            self.slider("Volume", volume)
        self.assertEqual(slider.value, 100)
        self.app.input("mouseup", 1)
        self.slider("Contrast", 5)

    def test_wheel_leaves_a_slider_alone(self):
        self.sim.set("Hall", contrast=50, volume=10)
        self.app.select("Hall")
        self.slider("Contrast", 50).click(button=4)
        self.slider("Volume", 10).click(across=1)
        self.app.wait(lambda: self.sim.get("Hall", "volume") > 90, "the later click is written")
        self.assertEqual(self.sim.get("Hall", "contrast"), 50)

    def test_source(self):
        self.app.select("Hall")
        self.app.pick("Source", "VGA")
        self.sim.wait_for("Hall", "source", "vga")
        self.app.wait(lambda: self.app.row("Hall").description == "On · VGA", "the row follows")

    def test_unlisted_source_is_shown_and_written_as_its_code(self):
        self.sim.set("Stair", source=85)
        self.app.select("Stair")
        self.app.find("push button", "Source").find("label", "Code 85")
        self.app.press("Source")
        entry = self.app.find(("text", "entry"), "Other code")
        self.app.tab_to(entry, "Up")
        entry.set_text("86")
        self.app.key("Return")
        self.app.wait(lambda: self.sets("Stair", "source"), "the code arrives")
        self.assertEqual(self.sets("Stair", "source")[0]["source"], 86)

    def test_values_follow_the_displays_own_remote(self):
        self.app.select("Shop")
        self.app.wait_status("Volume", "Confirmed")
        self.sim.set("Shop", volume=61, source="hdmi3")
        self.slider("Volume", 61)
        self.app.find("push button", "Source").find("label", "HDMI 3")

    def test_late_answer_stays_with_its_display(self):
        self.sim.set("Hall", brightness=11)
        self.sim.set("Shop", brightness=88)
        self.app.select("Hall")
        self.slider("Brightness", 11)
        self.sim.run("delay", "Hall", 300)
        self.app.find("slider", "Brightness").set_value(12)
        self.app.row("Shop").click()
        self.slider("Brightness", 88)
        self.sim.wait_for("Hall", "brightness", 12)
        for volume in (11, 12):
            self.sim.set("Shop", volume=volume)
            self.slider("Volume", volume)
        self.assertEqual(self.app.find("slider", "Brightness").value, 88)
        self.assertEqual(self.sim.get("Shop", "brightness"), 88)

    def test_ignored_write_returns_to_the_displays_value(self):
        self.sim.set("Hall", backlight=40)
        self.app.select("Hall")
        slider = self.slider("Backlight", 40)
        self.sim.fault("Hall", "ignored")
        slider.set_value(90)
        self.app.wait_status("Backlight", "Failed")
        self.assertEqual(slider.value, 40)
        self.app.find("label", re.compile(r"holds .*40"))
        self.app.screenshot("failed")

    def test_power_off_warns_once_and_power_on_wakes(self):
        self.app.select("Porch")
        self.app.wait_status("Power", "Confirmed")
        self.app.press("Power: Off")
        self.app.dialog("Switch Off?").find_text("Porch may not come back on")
        self.app.screenshot("power-off")
        self.app.dialog("Switch Off?").press("Cancel")
        self.app.wait_closed()
        self.app.wait_status("Power", "Confirmed")
        self.assertEqual(self.sets("Porch", "power"), [])
        for asks in (True, False):
            self.app.press("Power: Off")
            if asks:
                self.app.dialog("Switch Off?").press("Switch Off")
            self.app.find_text("Switch the display on")
            self.assertEqual(self.sim.get("Porch", "power"), "off")
            self.sim.fault("Porch", "deaf")
            self.app.press("Power: On")
            self.app.find_text("Waiting for the display")
            self.sim.run("heal", "Porch")
            self.app.wait(lambda: self.app.row("Porch").description.startswith("On"), "it is on")
            self.assertEqual(self.sim.get("Porch", "power"), "on")

    def test_silent_display_says_what_to_try(self):
        self.app.select("Attic")
        self.app.find_text("Check the monitor ID")
        self.app.wait_status("Brightness", "Not known")
        self.sim.run("revive", "Attic")
        self.app.press("Retry")
        self.app.wait_status("Brightness", "Confirmed")

    def test_schedule(self):
        self.app.select("Shop")
        self.app.open_tab("Schedule")
        self.app.press("Edit Schedule 2")
        self.enter("Schedule 2 on time", "25:00")
        self.app.wait_status("Schedule 2 on time", "Failed")
        self.app.find(("text", "entry"), "Schedule 2 on time").set_text("07:30")
        self.app.key("Return")
        self.enter("Schedule 2 off time", "19:00")
        for day, days in (("Monday", "mon"), ("Tuesday", "mon,tue"), ("Friday", "mon,tue,fri")):
            self.app.press(f"Schedule 2 days: {day}")
            self.sim.wait_for("Shop", "schedule-2-days", days)
        self.app.find("check box", "Schedule 2").activate()
        self.sim.wait_for("Shop", "schedule-2-enabled", "on")
        self.assertEqual(self.sim.get("Shop", "schedule-2-on"), "07:30")
        self.assertEqual(self.sim.get("Shop", "schedule-2-off"), "19:00")
        self.assertEqual(self.sim.get("Shop", "schedule-1-enabled"), "off")
        self.app.find_text("Mon–Tue, Fri, 07:30 to 19:00")

    def test_remote_pad(self):
        self.app.select("Kiosk")
        self.app.open_tab("Remote")
        for key in ("Menu", "Down", "7"):
            self.app.press(key)
            self.app.wait(
                lambda key=key: self.sets("Kiosk", "remote-key")[-1:]
                == [{"remote-key": key.lower()}],
                f"{key} arrives",
            )
        self.assertEqual(len(self.sets("Kiosk", "remote-key")), 3)

    def test_write_only_block_needs_all_its_values(self):
        self.app.select("Kiosk")
        self.app.open_tab("Sound")
        self.app.press("Send Together")
        self.app.find_text("Give each of these a value")
        for name, value in (("Minimum", 5), ("Maximum", 50), ("Switch-on", 20)):
            self.app.find("slider", re.compile(name, re.IGNORECASE)).set_value(value)
        self.assertEqual(self.sets("Kiosk", "volume-limits"), [])
        self.app.press("Send Together")
        self.sim.wait_for("Kiosk", "volume-max", 50)
        self.assertEqual(self.sim.get("Kiosk", "volume-min"), 5)
        self.assertEqual(self.sim.get("Kiosk", "volume-switch-on"), 20)

    def test_destructive_action_asks_and_names_the_display(self):
        self.app.select("Shop")
        self.app.open_tab("Schedule")
        self.app.pick("Clear schedule", "5")
        for answer in ("Cancel", "Send"):
            self.assertEqual(self.sets("Shop", "clear-schedule"), [])
            self.app.press("Send: Clear schedule")
            dialog = self.app.dialog("Clear schedule?")
            dialog.find_text("This goes to Shop.")
            dialog.press(answer)
            self.app.wait_closed()
        self.app.wait(lambda: self.sets("Shop", "clear-schedule"), "the action arrives")
        self.assertEqual(self.sets("Shop", "clear-schedule"), [{"clear-schedule": 5}])

    def test_ordered_list_and_date(self):
        self.sim.set("Shop", auto_source="failover", failover="hdmi1,dvi,vga", time_sync="off")
        self.app.select("Shop")
        self.app.open_tab("Set-Up")
        self.app.find_text("HDMI 1, DVI, VGA")
        self.app.find("push button", "Failover order").scroll_into_view()
        self.app.press("Failover order")
        self.app.press("Move VGA Up")
        self.app.screenshot("list")
        self.app.press("Apply Order")
        self.app.wait(
            lambda: self.sim.get("Shop", "failover").startswith("hdmi1,vga,dvi"), "the order changes"
        )
        before = datetime.date.today().isoformat()
        self.app.press("Set to Today")
        self.app.wait(lambda: self.sets("Shop", "date"), "the date arrives")
        self.assertIn(self.sim.get("Shop", "date"), (before, datetime.date.today().isoformat()))

    def test_what_an_edition_lacks_is_hidden(self):
        self.app.select("Vault")
        self.app.open_tab("Set-Up")
        self.app.find("push button", "Boot source")
        self.app.wait_gone("push button", "Time zone")
        self.app.wait_gone(None, "Remote")

    def test_time_zones_and_network(self):
        self.app.select("Porch")
        self.app.open_tab("Set-Up")
        self.app.wait_status("Time zone", "Confirmed")
        self.app.pick("Time zone", "Europe", "Europe/London")
        self.sim.wait_for("Porch", "time-zone", 29)
        self.app.find_text("Europe/London")
        self.app.find("push button", "Send Together").scroll_into_view()
        self.app.screenshot("network")

    def test_fitted_inputs_come_first(self):
        self.sim.set("Porch", fitted_inputs="hdmi1,dvi")
        self.app.select("Porch")
        self.app.open_tab("Information")
        self.app.find_text("HDMI 1, DVI")
        self.app.open_tab("Controls")
        self.app.press("Source")
        self.app.find(MENU_ITEMS, "Others")
        names = [item.name for item in self.app.find_all(MENU_ITEMS)]
        self.app.key("Escape")
        self.assertEqual(names[:3], ["HDMI 1", "DVI", "Others"])

    def setUp(self):
        self.app.open_tab("Controls")


class Network(WindowTest):
    values = {"ip-address": "127.0.0.1", "mac-address": "00:00:5E:00:53:01"}
    description = {
        "connections": [
            {
                "displays": [
                    {"name": "Head", "profile": "philips-sicp2", "values": values},
                    {"name": "Tail", "profile": "philips-sicp1"},
                ]
            }
        ]
    }

    def stored(self):
        return json.loads(self.sim.site.read_text())["connections"][0]

    def test_the_site_takes_the_mac_and_follows_a_move(self):
        mac = self.values["mac-address"]
        self.app.wait(lambda: self.stored()["displays"][0].get("mac") == mac, "the MAC is stored")
        self.app.select("Head")
        self.app.open_tab("Set-Up")
        for name, text in (
            ("New static IP address", "127.0.0.2"),
            ("New subnet mask", "255.0.0.0"),
            ("New gateway", "127.0.0.9"),
            ("New first DNS server", "127.0.0.9"),
            ("New second DNS server", "0.0.0.0"),
        ):
            entry = self.app.find(("text", "entry"), name)
            entry.scroll_into_view()
            entry.click()
            self.app.wait(lambda entry=entry: entry.has("focused"), f"{name} takes the keyboard")
            entry.set_text(text)
        send = self.app.find("push button", "Send Together")
        send.scroll_into_view()
        self.app.screenshot("ip-settings")
        send.click()
        dialog = self.app.dialog("New static IP address?")
        self.app.screenshot("ip-settings-question")
        self.assertEqual(self.sim.log(kind="set"), [])
        dialog.press("Send")
        self.app.wait(lambda: self.stored()["address"].startswith("127.0.0.2:"), "the site follows")
        self.assertEqual([each["name"] for each in self.stored()["displays"]], ["Head", "Tail"])
        self.assertEqual(self.sim.get("Head", "gateway"), "127.0.0.9")
