"""Drives the real window as a user would: it reads the accessibility tree, and sends real input.

    class Sliders(WindowTest):
        description = {"connections": [{"displays": [{"name": "Hall", "profile": "agneovo-smq"}]}]}

        def test_brightness(self):
            self.app.select("Hall")
            self.app.find("slider", "Brightness").set_value(40)
            self.sim.wait_for("Hall", "brightness", 40)

The X server and the session bus start with the first App and serve the whole process. Whatever
looks for something waits for it. Anything that the program prints to stderr, such as a GTK warning
or a sanitizer's report, fails the test. With MULLION_SCREENSHOTS=FOLDER, App.screenshot() keeps its
pictures there.
"""

import atexit
import functools
import os
import re
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import gi
from simulator import PATIENCE_S, Simulator

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi, Gio, GLib  # noqa: E402

WIDTH, HEIGHT = 1280, 720
BUTTON_PRESS_S = 0.5  # GTK holds an activated button down for half as long
WHEEL_STEP = 100
RECHECK_S = 0.05
LONGEST_REST_S = 0.5
PATIENCE = float(os.environ.get("MULLION_PATIENCE", PATIENCE_S))
ROOT = "/org/a11y/atspi/accessible/root"
ACCESSIBLE = "org.a11y.atspi.Accessible"
PROPERTIES = "org.freedesktop.DBus.Properties"
BUTTONS = ("push button", "toggle button")
MENU_ITEMS = ("menu item", "radio menu item", "check menu item")
# Tests use the roles of Debian 12. Later versions of AT-SPI and GTK have renamed or divided these.
OLD_ROLES = {"button": "push button", "toggle button": "push button", "grouping": "panel"}
# Each look inside a node is a round trip, and there is nothing to find in these.
LEAVES = ("label", "image", "slider", "scroll bar", "separator", "page tab", "check box")

# GLib never frees its first table of quarks. A suppression would need a full stack for every
# allocation, which makes the window several times slower.
QUARK_LEAK = "Direct leak of 16384 byte(s) in 1 object(s)"


def drop_foreign_leaks(text, chose_file):
    """GTK 4.8's file chooser leaks a varying amount, so a run that opened one goes unchecked."""
    leaks = re.findall(r"^((?:Direct|Indirect) leak of .*) allocated from:$", text, re.MULTILINE)
    if leaks != [QUARK_LEAK] and not chose_file:
        return text
    return re.sub(r"=+\n==\d+==ERROR: LeakSanitizer.*?SUMMARY[^\n]*", "", text, flags=re.DOTALL)


class Desktop:
    """An X server with no window manager, and a session bus with its accessibility bus."""

    def __init__(self):
        self.folder = tempfile.TemporaryDirectory(prefix="mullion-desktop-")
        quiet = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
        screen = f"{WIDTH}x{HEIGHT}x24"
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", screen],
            **quiet,
        )
        foreign = ("XDG_", "GTK_", "GDK_", "WAYLAND_", "DBUS_", "AT_SPI_", "NO_AT_", "GNOTIF")
        self.env = {k: v for k, v in os.environ.items() if not k.startswith(foreign)}
        self.env.update(
            DISPLAY=":" + self.server.stdout.readline().strip(),
            HOME=self.folder.name,
            XDG_RUNTIME_DIR=self.folder.name,
            GSETTINGS_BACKEND="keyfile",
            GIO_USE_VFS="local",
        )
        self.env.pop("G_DEBUG", None)
        # The session ends with its input, so it cannot outlive the test.
        self.session = subprocess.Popen(
            ["dbus-run-session", "--", "sh", "-c", 'echo "$DBUS_SESSION_BUS_ADDRESS"; read -r _'],
            stdin=subprocess.PIPE,
            env=self.env,
            **quiet,
        )
        atexit.register(self.close)
        self.env["DBUS_SESSION_BUS_ADDRESS"] = self.session.stdout.readline().strip()
        self.bus = connect(self.env["DBUS_SESSION_BUS_ADDRESS"])
        (address,) = self.call("org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress")
        self.bus = connect(address)

    def ask(self, peer, path, interface, method, packed=None):
        timeout = int(PATIENCE_S * 1000)
        return self.bus.call_sync(peer, path, interface, method, packed, None, 0, timeout)

    def call(self, peer, path, interface, method, signature=None, *arguments):
        packed = GLib.Variant(f"({signature})", arguments) if signature else None
        return self.ask(peer, path, interface, method, packed).unpack()

    def find_peer(self, pid):
        dbus = ("org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus")
        for peer, _ in self.call("org.a11y.atspi.Registry", ROOT, ACCESSIBLE, "GetChildren")[0]:
            if self.call(*dbus, "GetConnectionUnixProcessID", "s", peer) == (pid,):
                return peer
        return None

    def run(self, *command, stderr=None):
        words = [str(word) for word in command]
        options = {"env": self.env, "timeout": PATIENCE_S, "text": True, "stderr": stderr}
        return subprocess.run(words, stdout=subprocess.PIPE, check=True, **options).stdout

    def close(self):
        self.session.communicate()
        self.server.terminate()
        self.server.communicate()
        self.folder.cleanup()


def connect(address):
    flags = Gio.DBusConnectionFlags
    return Gio.DBusConnection.new_for_address_sync(
        address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION
    )


@functools.cache
def desktop():
    return Desktop()


@functools.cache
def without_gl():
    """Loading a GL driver is slow. GTK 4.16 moved the switch, and complains of the old one."""
    version = subprocess.check_output(["pkg-config", "--modversion", "gtk4"], text=True)
    if int(version.split(".")[1]) < 16:
        return {"GDK_DEBUG": "gl-disable"}
    return {"GDK_DISABLE": "gl,vulkan"}


def matches(wanted, actual):
    """`wanted` is None for anything, a text, a tuple of texts, or a compiled pattern."""
    if isinstance(wanted, re.Pattern):
        return bool(wanted.search(actual))
    return wanted is None or actual in (wanted if isinstance(wanted, tuple) else (wanted,))


class Node:
    """One widget. `role` is AT-SPI's name for it; all else is read afresh each time."""

    def __init__(self, app, path, parent=None):
        self.app, self.path, self.parent = app, path, parent

    def __repr__(self):
        return f"<{self.role} {self.name!r}>"

    def call(self, interface, method, *arguments):
        return desktop().call(self.app.peer, self.path, interface, method, *arguments)

    def get(self, interface, name):
        return self.call(PROPERTIES, "Get", "ss", f"org.a11y.atspi.{interface}", name)[0]

    @property
    def role(self):
        if self.path not in self.app.roles:
            role = Atspi.role_get_name(self.call(ACCESSIBLE, "GetRole")[0])
            self.app.roles[self.path] = OLD_ROLES.get(role, role)
        return self.app.roles[self.path]

    @property
    def name(self):
        return self.get("Accessible", "Name")

    @property
    def description(self):
        return self.get("Accessible", "Description")

    @property
    def value(self):
        return self.get("Value", "CurrentValue")

    @property
    def text(self):
        length = self.get("Text", "CharacterCount")
        return self.call("org.a11y.atspi.Text", "GetText", "ii", 0, length)[0]

    def has(self, state):
        """has("focused"), has("checked"), has("pressed"), has("selected"), has("sensitive")"""
        low, high = self.call(ACCESSIBLE, "GetState")[0]
        return bool((high << 32 | low) >> int(getattr(Atspi.StateType, state.upper())) & 1)

    @property
    def children(self):
        reply = desktop().ask(self.app.peer, self.path, ACCESSIBLE, "GetChildren")
        # Most calls are this one, and unpacking its reply in Python costs more than the call.
        paths = re.findall(r"'(/[^']*)'", reply.print_(False))
        return [Node(self.app, path, self) for path in paths]

    def walk(self):
        for child in self.children:
            yield child
            if child.role not in LEAVES:
                yield from child.walk()

    def matching(self, role=None, name=None):
        return (n for n in self.walk() if matches(role, n.role) and matches(name, n.name))

    def find(self, role=None, name=None):
        return self.app.wait(lambda: next(self.matching(role, name), None), f"{role} {name} shows")

    def find_all(self, role=None, name=None):
        """What there is now, which may be nothing."""
        return self.app.wait(lambda: [list(self.matching(role, name))], "the tree holds still")[0]

    def wait_gone(self, role=None, name=None):
        self.app.wait(lambda: not any(self.matching(role, name)), f"{role} {name} is gone")

    def find_text(self, part):
        """The label that has this text in it."""
        return self.find("label", re.compile(re.escape(part)))

    def press(self, name):
        """Activates the button of that name, wherever it is scrolled to."""
        button = self.find(BUTTONS, name)
        # A menu button has the button proper inside it.
        next(iter(button.find_all(BUTTONS, name)), button).activate()

    def activate(self):
        self.app.wait(lambda: self.has("sensitive"), f"{self} is sensitive")
        assert self.call("org.a11y.atspi.Action", "DoAction", "i", 0)[0], f"{self} did nothing"

    def set_value(self, value):
        value = GLib.Variant("d", value)
        self.call(PROPERTIES, "Set", "ssv", "org.a11y.atspi.Value", "CurrentValue", value)

    def set_text(self, text):
        self.call("org.a11y.atspi.EditableText", "SetTextContents", "s", text)

    def fill(self, name, text):
        """Replaces the text of the entry of that name."""
        self.find("text", name).set_text(text)

    def unfold(self, name):
        """Opens the folded row of that name. Only GTK 4.8 lets a test into a closed one."""
        header = self.find("list item", name).find("list item", name)
        self.app.tab_to(header)
        self.app.key("space")

    @property
    def box(self):
        """x, y, width and height in the window, once it has a place there."""

        def placed():
            box = self.call("org.a11y.atspi.Component", "GetExtents", "u", Atspi.CoordType.WINDOW)
            return box[0] if box[0][2] > 0 else None

        return self.app.wait(placed, f"{self} has a size")

    def point(self, across=0.5, down=0.5):
        """A place on the screen. This works in the main window, not in dialogs or popovers.

        GTK 4.18 forgets the padding of what is around a widget, so aim well inside it.
        """
        x, y, width, height = self.box
        left, top = self.app.origin
        return round(left + x + width * across), round(top + y + height * down)

    def scroll_into_view(self):
        """Turns the wheel over its page. GTK cannot open a menu from beyond the screen."""
        pane = self.parent
        while pane and pane.role != "scroll pane":
            pane = pane.parent

        def is_in_view():
            (_, top, _, height), (_, y, _, own) = pane.box, self.box
            beyond = y - top if y < top else max(y + own - top - height, 0)
            if beyond:
                turns = ("--repeat", abs(beyond) // WHEEL_STEP + 1, "--delay", 1)
                wheel = 4 if beyond < 0 else 5
                self.app.input("mousemove", *pane.point(across=0.01), "click", *turns, wheel)
            return not beyond

        if pane and len(self.app.children) == 1:
            self.app.wait(is_in_view, f"{self} is in view")

    def click(self, button=1, holding=None, across=0.5):
        keys = (["keydown", holding], ["keyup", holding]) if holding else ([], [])
        self.app.input("mousemove", *self.point(across), *keys[0], "click", button, *keys[1])

    def drag(self, start, end):
        """From one fraction of its width to another."""
        path = [("mousemove", *self.point(across)) for across in (start, (start + end) / 2, end)]
        self.app.input(*path[0], "mousedown", 1, *path[1], *path[2], "mouseup", 1)

    def dump(self, depth=0):
        """The named nodes, for a failure's message."""
        line = f"{'  ' * depth}{self!r}\n" if self.role not in ("panel", "filler") else ""
        return line + "".join(child.dump(depth + bool(line)) for child in self.children)


def make_environment(home, dark=False):
    """For a window whose user's folders are in `home`."""
    config = home / "config" / "gtk-4.0"
    config.mkdir(parents=True, exist_ok=True)
    (config / "settings.ini").write_text(
        "[Settings]\ngtk-enable-animations=0\ngtk-cursor-blink=0\ngtk-font-name=Cantarell 11\n"
        "gtk-icon-theme-name=Adwaita\ngtk-decoration-layout=:close\n"
    )
    return {
        **desktop().env,
        "XDG_CONFIG_HOME": str(home / "config"),
        "XDG_DATA_HOME": str(home / "data"),
        "GDK_BACKEND": "x11",
        **without_gl(),
        "GSK_RENDERER": "cairo",
        "ADW_DISABLE_PORTAL": "1",
        "ADW_DEBUG_COLOR_SCHEME": "prefer-dark" if dark else "default",
        "LSAN_OPTIONS": "exitcode=0:print_suppressions=0:suppressions="
        + str(Path(__file__).with_name("leaks.supp")),
    }


class App(Node):
    """One run of mullion, with its user's folders in `home`. Searches cover all of its windows."""

    def __init__(self, *arguments, home, dark=False, env=None, fill_screen=True):
        super().__init__(self, ROOT)
        self.home, self.roles, self.peer, self.focus_id = Path(home), {}, None, None
        self.chose_file = False
        self.focused_among = None  # the windows that there were when one last took the keyboard
        self.gestures = 0  # clicks, drags and turns of the wheel so far
        self.errors = tempfile.TemporaryFile("w+", errors="replace")
        self.process = subprocess.Popen(
            [os.environ["MULLION"], *arguments],
            stderr=self.errors,
            env={**make_environment(self.home, dark), **(env or {})},
        )
        try:
            self.peer = self.wait(lambda: desktop().find_peer(self.process.pid), "mullion starts")
            self.window = self.find("frame")
            self.id = self.wait(self.list_windows, "the window opens")[0]
            self.input("mousemove", 0, HEIGHT - 1)
            if fill_screen:
                self.input("windowmove", self.id, 0, 0, "windowsize", self.id, WIDTH, HEIGHT)
                self.wait(lambda: self.window.box[2] > WIDTH - 20, "the window fills the screen")
        except BaseException:
            self.process.kill()
            self.process.wait()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    @property
    def origin(self):
        """With no compositor GTK draws a solid frame, which coordinates leave out.

        GTK 4.8 leaves it out of the window's size. GTK 4.18 subtracts it from every place.
        """
        x, y, width, height = self.window.box
        return (WIDTH - width) // 2 - 2 * x, (HEIGHT - height) // 2 - 2 * y

    def take_complaints(self):
        self.errors.seek(0)
        text = drop_foreign_leaks(self.errors.read(), self.chose_file)
        self.errors.seek(0)
        self.errors.truncate()
        return f"mullion complained:\n{text}" if text.strip() else ""

    def check(self):
        """Fails if the program has complained since the last check."""
        complaints = self.take_complaints()
        assert not complaints, complaints

    def close(self):
        self.process.terminate()
        try:
            status = self.process.wait(PATIENCE_S)
            self.check()
        finally:
            self.process.kill()
            self.errors.close()
        assert status == 0, f"mullion ended with status {status}"

    def wait(self, condition, what):
        """Returns the condition's first true result. Widgets may vanish while it looks."""
        first = time.monotonic()
        while time.monotonic() < first + PATIENCE and self.process.poll() is None:
            start = time.monotonic()
            try:
                if result := condition():
                    return result
            except GLib.Error:
                pass
            # A long look or a long wait earns a long rest, which leaves the program time to work.
            now = time.monotonic()
            time.sleep(max(RECHECK_S, now - start, min((now - first) / 2, LONGEST_REST_S)))
        self.screenshot("failure")
        tree = self.dump() if self.peer and self.process.poll() is None else ""
        raise AssertionError(f"Waited in vain until {what}\n{self.take_complaints()}{tree}")

    def input(self, *words):
        """Any xdotool commands: input("mousemove", 10, 10, "mousedown", 1)"""
        self.gestures += words.count("click") + words.count("mousedown")
        return desktop().run("xdotool", *words)

    def list_windows(self):
        """The X IDs of the window and its dialogs, the oldest first."""
        try:
            found = self.input("search", "--all", "--onlyvisible", "--pid", self.process.pid)
        except subprocess.CalledProcessError:
            return []
        return sorted(found.split(), key=int)

    def focus(self):
        """Gives the keyboard to the newest dialog or the window, as a window manager would."""

        def focus_newest():
            paths = [window.path for window in self.children]
            if paths != self.focused_among:
                windows = [w for w in self.list_windows() if not self.is_popup(w)]
                if len(windows) != len(paths):
                    return False
                self.focus_id, self.focused_among = windows[-1], paths
            # A dialog that has come and gone may have taken the keyboard with it.
            holder = desktop().run("xdotool", "getwindowfocus", "-f", stderr=subprocess.DEVNULL)
            if holder.strip() != self.focus_id:
                self.input("windowfocus", self.focus_id)
            return True

        self.wait(focus_newest, "a window takes the keyboard")

    def is_popup(self, window):
        try:
            return "Override Redirect State: yes" in desktop().run("xwininfo", "-id", window)
        except subprocess.CalledProcessError:
            return True

    def key(self, *keys):
        """key("ctrl+f"), key("Tab", "Return")"""
        self.focus()
        self.input("key", *keys)

    def type(self, text):
        self.focus()
        self.input("type", "--", text)

    def tab_to(self, node, key="Tab", limit=80, within=None):
        """Presses a key until the node, or something in it, has the focus."""
        for _ in range(limit):
            before = self.focused(within)
            if before and any(n.path == before.path for n in (node, *node.walk())):
                return
            self.key(key)
            # In libadwaita 1.2 an entry row does not tell that it has the focus, so nothing has it.
            self.wait(
                lambda: ((now := self.focused(within)) and now.path) != (before and before.path),
                f"{key} moves the focus on from {before}",
            )
        raise AssertionError(f"{key} never reaches {node}")

    def focused(self, within=None):
        """In the newest window. `within` is a hint where to look first."""

        def look():
            for root in filter(None, (within, self.children[-1])):
                nodes = (n for n in root.walk() if n.role != "panel" and n.role != "filler")
                if found := next((n for n in nodes if n.has("focused")), None):
                    return [found]
            return [None]

        return self.wait(look, "the tree is read")[0]

    def dialog(self, title):
        return self.wait(
            lambda: next((n for n in self.children if matches(title, n.name)), None),
            f"the dialog {title} opens",
        )

    def wait_closed(self):
        self.wait(lambda: len(self.children) == 1, "the dialogs close")

    def pick(self, button, *items):
        """Opens the menu of that button, and picks an item, or a submenu and then its item."""
        self.focus()
        self.find(BUTTONS, button).scroll_into_view()
        # An item that comes up under the pointer would keep the focus.
        self.input("mousemove", 0, HEIGHT - 1)
        self.press(button)
        for item in items:
            self.pick_open(item)

    def pick_open(self, name):
        """Picks from the menu that is open."""
        item = self.find(MENU_ITEMS, name)
        self.tab_to(item, "Down", within=item.parent.parent)
        self.key("Return")

    def click_item(self, name):
        """Of the open menu, which is a window of its own that ends just below its last item."""
        item, last = self.find(MENU_ITEMS, name), self.find_all(MENU_ITEMS)[-1]
        popup = self.wait(lambda: next(filter(self.is_popup, self.list_windows()), None), "it opens")
        found = re.findall(r"\d+", self.input("getwindowgeometry", popup))
        left, top, _, width, height = map(int, found[1:])
        above = last.box[1] - item.box[1] + item.box[3] * 2 // 3
        self.input("mousemove", left + width // 2, top + height - above, "click", 1)

    def choose_file(self, title, path, saving=False, button=None):
        """Answers the file chooser of that title. `button` is its label in another language."""
        label = button or ("Save" if saving else "Open")
        chooser = self.dialog(title)
        self.chose_file = True
        self.key("ctrl+a" if saving else "ctrl+l")
        entry = self.wait(lambda: (n := self.focused()) and n.role == "text" and n, "it asks")
        entry.set_text(str(path))

        def accept():
            if all(window.path != chooser.path for window in self.children):
                return True
            # The chooser ignores its button until it has looked at the folder.
            button = next(chooser.matching(BUTTONS, label), None)
            if button and button.has("sensitive"):
                button.call("org.a11y.atspi.Action", "DoAction", "i", 0)
                time.sleep(BUTTON_PRESS_S)
            return False

        self.wait(accept, "the chooser closes")

    def row(self, name):
        """Of the sidebar. Its `description` is the second line: the state and the source."""
        return self.window.find("list", "Displays").find("list item", name)

    def select(self, *names):
        """Finds an item by the sidebar's search, and Ctrl-clicks any others."""
        search = self.window.find(None, "Search displays")
        search.set_text(names[0])
        search.click()
        self.key("Return")
        self.wait(lambda: (n := self.focused()) and n.role == "list item", "the list has the focus")
        if not self.row(names[0]).has("selected"):
            self.row(names[0]).click()
        search.set_text("")
        self.wait(lambda: self.row(names[0]).has("selected"), f"{names[0]} is selected")
        for name in names[1:]:
            self.wait(lambda: self.row(name).box[1] > 0, f"{name} is in its place")
            self.row(name).click(holding="ctrl")
            self.wait(lambda: self.row(name).has("selected"), f"{name} is selected")

    def open_tab(self, name):
        tab = self.window.find("page tab", name)
        if not tab.has("selected"):
            tab.activate()
        self.wait(lambda: tab.has("selected"), f"the tab {name} opens")

    def wait_status(self, setting, status):
        """wait_status("Brightness", "Confirmed"); also "Pending", "Failed", "Not known"."""
        return self.window.find("image", f"{setting}: {status}")

    def unnamed_controls(self):
        roles = (*BUTTONS, *MENU_ITEMS, "slider", "check box", "radio button", "spin button")
        roles += ("text", "entry", "combo box", "page tab")
        # GTK falls back on a type's name, or on the value of a range.
        return [n for n in self.find_all(roles) if re.fullmatch(r"|(Gtk|Adw|Mln)\w+", n.name)]

    def screenshot(self, name):
        if folder := os.environ.get("MULLION_SCREENSHOTS"):
            self.save_picture(Path(folder) / f"{name}.png")

    def save_picture(self, path):
        """With dialogs in the middle, and once two looks in a row are the same."""
        for window in self.list_windows()[1:]:
            if not self.is_popup(window):
                size = re.search(r"(\d+)x(\d+)", self.input("getwindowgeometry", window))
                left, top = (WIDTH - int(size[1])) // 2, (HEIGHT - int(size[2])) // 2
                self.input("windowmove", window, left, top)
        before = None
        for _ in range(20):
            now = desktop().run("import", "-window", "root", "-format", "%#", "info:")
            if now == before:
                break
            before = now
        desktop().run("import", "-window", "root", path)


class WindowTest(unittest.TestCase):
    """One simulator and one window on its site for all the tests of a class."""

    description = None  # of the simulated site; None is the demo
    dark = False

    @classmethod
    def setUpClass(cls):
        sim = Simulator(cls.description) if cls.description else Simulator.demo()
        cls.sim = cls.enterClassContext(sim)
        cls.app = cls.enterClassContext(App(sim.site, home=sim.folder / "home", dark=cls.dark))

    def tearDown(self):
        self.app.check()

    def assert_all_named(self):
        self.assertEqual(self.app.unnamed_controls(), [])
