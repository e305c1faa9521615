"""The overview and the hand-over report, through the real window."""

from driver import WindowTest
from fleet import MARKUP, describe, display


class Overview(WindowTest):
    description = describe(
        display("Hall 10", hours=900),
        display("Hall 9", hours=10000, signal="absent"),
        display(MARKUP, "a6-signage", temperature=80, hours=5),
        display("Asleep", power="off"),
        display("Gone"),
    )

    def names(self):
        known = ("Hall 10", "Hall 9", MARKUP, "Asleep", "Gone")
        return [node.name for node in self.table.matching("label", known)]

    def expect(self, *names):
        self.app.wait(lambda: self.names() == list(names), f"the table lists {names}")

    def test_trouble_comes_first_and_filters_sort_and_open(self):
        app = self.app
        self.sim.run("unplug", "Gone")
        app.select("Overview")
        self.table = app.find(("tree table", "table"), "Overview")
        self.expect("Gone", MARKUP, "Hall 10", "Hall 9", "Asleep")
        for text in ("Unreachable", "80 °C, hot", self.sim.get("Hall 9", "serial")):
            self.table.find(None, text)
        self.assert_all_named()

        for button, name in [("Hot", MARKUP), ("No Signal", "Hall 9"), ("Not Answering", "Gone")]:
            app.press(f"{button} (1)")
            self.expect(name)
        app.press("All (5)")
        app.find_all(None, "Filter the overview")[-1].set_text("hall")
        self.table.find("label", "Display").click()
        self.expect("Hall 9", "Hall 10")
        self.table.find("label", "Hours").click()
        self.expect("Hall 10", "Hall 9")
        self.sim.set("Hall 10", hours=20000)
        self.expect("Hall 9", "Hall 10")

        self.table.find("label", "Hall 9").click()
        app.wait(lambda: app.row("Hall 9").has("selected"), "the display opens")


class Report(WindowTest):
    description = describe(display("A", "agneovo-smq", hours=4321))

    def test_report(self):
        path = self.sim.folder / "r.html"
        self.app.pick("Main Menu", "Project Details…")
        dialog = self.app.dialog("Project Details")
        dialog.fill("Client", "R&D <East>")
        self.assert_all_named()
        self.app.screenshot("project-details")
        dialog.press("Save")
        self.app.wait(lambda: "R&D <East>" in self.sim.site.read_text(), "it is saved")
        self.app.pick("Main Menu", "Hand-Over Report…")
        self.app.choose_file("Save the Hand-Over Report", path, saving=True)
        self.app.find("push button", "Open to Print")
        self.assertIn("4321 h", path.read_text())
        self.assertIn("R&amp;D &lt;East&gt;", path.read_text())

    def test_another_kind_of_file_stays(self):
        path, text = self.sim.folder / "list.csv", "name,address\nA,192.0.2.1\n"
        path.write_text(text)
        self.app.pick("Main Menu", "Hand-Over Report as CSV…")
        self.app.dialog("Save the Hand-Over Report")
        self.app.chose_file = True
        self.app.key("ctrl+a")
        self.app.type(str(path))
        self.app.key("Return")
        self.app.press("Replace")
        dialog = self.app.dialog("Cannot Save the Report")
        dialog.find_text("is a list of displays")
        dialog.press("Close")
        self.assertEqual(path.read_text(), text)
