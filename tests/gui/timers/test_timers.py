"""Editing and running timers, and desktop notifications, through the real window."""

import json
import re
import threading
import time
import unittest

from driver import MENU_ITEMS, App, WindowTest, connect, desktop
from fleet import MARKUP, describe, display, site, written
from gi.repository import Gio, GLib
from simulator import Simulator, wait_until
from watcher import Watcher

PRESETS = [
    {"name": MARKUP, "entries": [{"all": True, "values": {"brightness": 10}}]},
    {"name": "Off", "entries": [{"all": True, "values": {"power": "off"}}]},
]
SERVER, PATH = "org.freedesktop.Notifications", "/org/freedesktop/Notifications"
INTERFACE = f"""<node><interface name="{SERVER}">
<method name="GetCapabilities"><arg type="as" direction="out"/></method>
<method name="CloseNotification"><arg type="u"/></method>
<method name="Notify"><arg type="s"/><arg type="u"/><arg type="s"/><arg type="s"/><arg type="s"/>
<arg type="as"/><arg type="a{{sv}}"/><arg type="i"/><arg type="u" direction="out"/></method>
</interface></node>"""


class Notifications:
    """Stands in for the desktop's server, on the test's own bus. `shown` has title and body by ID."""

    def __init__(self):
        self.shown, self.count = {}, 0
        context = GLib.MainContext()
        context.push_thread_default()
        self.bus = connect(desktop().env["DBUS_SESSION_BUS_ADDRESS"])
        self.bus.register_object(
            PATH, Gio.DBusNodeInfo.new_for_xml(INTERFACE).interfaces[0], self.serve
        )
        context.pop_thread_default()
        self.loop = GLib.MainLoop(context)
        threading.Thread(target=self.loop.run, daemon=True).start()
        dbus = ("org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus")
        # GNOME has both names, and GLib by itself would prefer the second.
        for name in (SERVER, "org.gtk.Notifications"):
            self.bus.call_sync(*dbus, "RequestName", GLib.Variant("(su)", (name, 0)), None, 0, -1)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.bus.close_sync()
        self.loop.quit()

    def serve(self, bus, sender, path, interface, method, arguments, call):
        reply = None
        if method == "GetCapabilities":
            reply = GLib.Variant("(as)", (["actions", "body", "body-markup"],))
        elif method == "CloseNotification":
            self.shown.pop(arguments[0], None)
        else:
            self.count += not arguments[1]
            reply = GLib.Variant("(u)", (arguments[1] or self.count,))
        call.return_value(reply)
        if method == "Notify":
            self.shown[reply[0]] = (arguments[3], arguments[4])

    def wait_for(self, title):
        """Its ID and its body."""
        found = lambda: [(n, body) for n, (own, body) in self.shown.copy().items() if own == title]
        return wait_until(found, f"“{title}” is told")[0]

    def click(self, number):
        del self.shown[number]
        action = GLib.Variant("(us)", (number, "default"))
        self.bus.emit_signal(None, PATH, SERVER, "ActionInvoked", action)


class Editing(WindowTest):
    description = describe(display("Hall"), presets=PRESETS)

    def wait_saved(self, key, value):
        wait_until(lambda: json.loads(self.sim.site.read_text()).get(key) == value, f"it is {value}")

    def test_add_edit_remove(self):
        app = self.app
        app.press("Timers")
        timers = app.dialog("Timers")
        app.key("alt+n")
        form = app.dialog("New Timer")
        app.type("25:00")
        app.key("Return")
        form.find_text("is no time of day")
        form.fill("Time, such as 19:30", "3:07 am")
        for day in ("Sat", "Sun"):
            form.press(day)
            app.wait(lambda: not form.find("push button", day).has("pressed"), f"{day} is off")
        self.assert_all_named()
        form.press("Save")
        timer = {"preset": MARKUP, "at": "03:07", "days": "mon,tue,wed,thu,fri"}
        self.wait_saved("timers", [timer])
        timers.find("label", f"03:07  {MARKUP}")
        timers.find("label", re.compile(r"^Mon–Fri · Next run: \w+ [\d-]+ 03:07$"))
        app.find("label", re.compile(f"^Next: .* 03:07, {MARKUP}$"))
        self.assertLessEqual(timers.box[2], 640)
        app.screenshot("timers")

        timers.press("Edit Holidays")
        form = app.dialog("Holidays")
        app.type("12-25")
        app.key("Return")
        app.type("soon")
        app.key("alt+s")
        form.find_text("“soon” is no date")
        app.key(*["BackSpace"] * 4, "alt+s")
        self.wait_saved("holidays", ["12-25"])

        timers.press(f"Remove “{MARKUP}” at 03:07")
        self.wait_saved("timers", None)
        timers.press("Undo")
        self.wait_saved("timers", [timer])
        self.assert_all_named()
        app.key("Escape")
        app.wait_closed()

        app.pick("Manage Presets", MARKUP)
        # GTK 4.8 also lists the item of the other preset’s menu, and that one first.
        app.tab_to(app.find_all(MENU_ITEMS, "Remove")[-1], "Down")
        app.key("Return")
        app.find_text("removed, with its timers")
        self.wait_saved("timers", None)
        app.press("Undo")
        self.wait_saved("timers", [timer])

    def test_warns_of_a_one_way_power_off(self):
        app, timer = self.app, {"preset": "Off", "at": "03:08"}
        app.press("Timers")
        timers = app.dialog("Timers")
        self.sim.site.write_text(
            json.dumps({**json.loads(self.sim.site.read_text()), "timers": [timer]})
        )
        timers.press("Edit “Off” at 03:08")
        form = app.dialog("Edit Timer")
        form.find_text("Hall may not come back on from here.")
        app.screenshot("timer-form")
        form.press("Set the Mode Now")
        form.wait_gone("label", re.compile("may not come back"))
        self.assertEqual(self.sim.get("Hall", "power-save-mode"), "mode3")
        form.press("Save")
        app.wait(lambda: len(app.children) == 2, "the form closes")
        app.key("Escape")
        app.wait_closed()


class Running(unittest.TestCase):
    def test_once_beside_a_watcher_and_then_alone(self):
        """The zone is some seconds off UTC, so that a minute begins soon after the start."""
        sim = self.enterContext(site(display("Hall", brightness=50), presets=PRESETS))
        server = self.enterContext(Notifications())
        ahead = -(int(time.time()) + 15) % 60
        env = {"TZ": f"TEST-0:00:{ahead:02}"}

        def set_timer():
            minutes = (time.time() + ahead + 65, time.time() + ahead - 60)
            times = [time.strftime("%H:%M", time.gmtime(minute)) for minute in minutes]
            timers = [{"preset": MARKUP, "at": times[0]}, {"preset": "Off", "at": times[1]}]
            sim.site.write_text(json.dumps({**json.loads(sim.site.read_text()), "timers": timers}))
            return times[0]

        app = self.enterContext(App(sim.site, home=sim.folder / "home", env=env))
        with Watcher(sim.site, env=env) as watcher:
            at = set_timer()
            watcher.wait_for("timer")
        app.find("label", f"“{MARKUP}” at {at}: Done on 1 display.")
        number, body = server.wait_for("Timer")
        self.assertEqual(body, f"“&lt;b&gt;R&amp;D_1&lt;/b&gt;” at {at}: Done on 1 display.")
        self.assertEqual((len(written(sim)), sim.get("Hall", "brightness")), (1, 10))

        sim.set("Hall", brightness=50)
        server.click(number)
        app.dialog("Timers").find_text("Done on 1 display.")
        set_timer()
        sim.wait_for("Hall", "brightness", 10)
        self.assertEqual((len(written(sim)), sim.get("Hall", "power")), (2, "on"))


class Events(unittest.TestCase):
    def test_one_display_and_many(self):
        chain = {"displays": [{"name": "Gate", "profile": "philips-sicp2", "count": 12}]}
        oven = {"displays": [display(MARKUP, temperature=95)]}
        sim = self.enterContext(Simulator({"connections": [chain, oven]}))
        server = self.enterContext(Notifications())
        app = self.enterContext(App(sim.site, home=sim.folder / "home"))
        sim.run("unplug", "Gate 1")

        number, body = server.wait_for(f"{MARKUP}: Hot")
        self.assertIn("95", body)
        server.click(number)
        app.wait(lambda: app.row(MARKUP).has("selected"), "the display is on show")
        sim.set(MARKUP, temperature=30)
        server.wait_for(f"{MARKUP}: Cooled down")

        number, body = server.wait_for("12 Displays: No answer")
        self.assertIn("Gate", body)
        self.assertEqual((len(server.shown), server.count), (2, 3))
        server.click(number)
        app.find("label", "12 Displays")

        sim.set(MARKUP, temperature=95)
        app.select(MARKUP)
        server.wait_for(f"{MARKUP}: Hot")
        self.assertEqual(len(server.shown), 1, "the end of the former fault is withdrawn")
