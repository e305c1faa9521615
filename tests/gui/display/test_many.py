"""The demo site in the dark style: many displays at once, the keyboard, and accessible names."""

import re

from driver import MENU_ITEMS, WindowTest

ROOMS = ("Boardroom", "Meeting room")


class Many(WindowTest):
    dark = True

    def setUp(self):
        self.app.select("Lobby 1")
        self.app.open_tab("Controls")

    def test_mixed_families_get_their_own_bytes(self):
        self.sim.set("Boardroom", brightness=20)
        self.sim.set("Meeting room", brightness=80)
        self.sim.set("Reception", brightness=33)
        self.app.select(*ROOMS)
        self.app.find("label", "2 Displays")
        self.app.find("label", "20–80")
        self.app.find("label", "Differs")
        self.app.screenshot("many-dark")
        self.app.find("slider", "Brightness").set_value(45)
        self.app.find("label", "Done on 2 displays")
        self.assertEqual([self.sim.get(name, "brightness") for name in ROOMS], [45, 45])
        self.assertEqual(self.sim.get("Reception", "brightness"), 33)

    def test_only_shared_choices_are_offered(self):
        def offered(*names):
            self.app.select(*names)
            self.app.press("Source")
            self.app.find(MENU_ITEMS)
            items = {item.name for item in self.app.find_all(MENU_ITEMS)}
            self.app.key("Escape")
            self.app.wait_gone(MENU_ITEMS)
            return items

        first, second = offered("Boardroom"), offered("Reception")
        self.assertNotEqual(first, second)
        self.assertEqual(offered("Boardroom", "Reception"), first & second)

    def test_group_reports_each_display_and_retries_the_failure(self):
        self.app.select("Ground floor")
        self.app.find("label", "1 display does not answer")
        self.app.find("slider", "Volume").set_value(9)
        self.app.find("label", re.compile(r"Failed on 1 of \d+ displays"))
        self.app.press("Details")
        self.app.wait(lambda: len(self.app.children) == 2, "the results open")
        dialog = self.app.children[-1]
        dialog.find("label", "Car park")
        dialog.find_text("No reply from monitor ID 1")
        self.assertEqual(self.sim.get("Lobby 9", "volume"), 9)

        self.sim.run("revive", "Car park")
        self.sim.run("forget", "all")
        dialog.press("Retry Failed")
        dialog.find("label", re.compile(r"Done on \d+ displays"))
        self.assertEqual(self.sim.get("Car park", "volume"), 9)
        self.assertEqual({request["display"] for request in self.sim.log(kind="set")}, {"Car park"})
        self.app.key("Escape")
        self.app.wait_closed()

    def test_keys_turn_the_tabs(self):
        for key, tab in (("Down", "Picture"), ("Up", "Controls"), ("Up", "Information")):
            self.app.key(f"ctrl+Page_{key}")
            self.app.wait(lambda: self.app.find("page tab", tab).has("selected"), f"{tab} opens")

    def test_tab_passes_the_list_in_one_stop_and_arrows_move_in_it(self):
        self.app.key("ctrl+f", "Tab", "Down")
        self.app.wait(lambda: self.app.row("Lobby 2").has("selected"), "the next is selected")
        self.app.tab_to(self.app.find("push button", "New Preset"), limit=2)
        self.app.tab_to(self.app.row("Lobby 2"), "shift+Tab", limit=2)

    def test_right_click_opens_the_menu_of_that_row(self):
        self.app.row("Lobby 2").click(button=3)
        self.app.find(MENU_ITEMS, "Remove")
        self.assertTrue(self.app.row("Lobby 2").has("selected"))
        self.app.key("Escape")
        self.app.wait_gone(MENU_ITEMS)

    def test_every_control_has_a_name(self):
        # Between them these two have every kind of row.
        for display in ("Lobby 1", "Meeting room"):
            self.app.select(display)
            for tab in [tab.name for tab in self.app.find_all("page tab")]:
                self.app.open_tab(tab)
                if tab == "Schedule":
                    self.app.press("Edit Schedule 1")
                self.app.screenshot(f"tab-{display}-{tab}".lower().replace(" ", "-"))
                self.assertEqual(self.app.unnamed_controls(), [], f"{display}, {tab}")
        self.app.key("F2")
        self.app.dialog("Edit Display")
        self.assertEqual(self.app.unnamed_controls(), [])
        self.app.screenshot("edit-dark")
        self.app.key("Escape")
        self.app.wait_closed()

    def test_shortcuts_and_about_open(self):
        for item, text in (("Keyboard Shortcuts", "Read again"), ("About Mullion", "Legal")):
            self.app.pick("Main Menu", item)
            self.app.find_text(text)
            self.app.screenshot(item.lower().replace(" ", "-"))
            self.app.key("Escape")
            self.app.wait_closed()
