#!/usr/bin/python3
"""Usage: shows-window.py SECONDS TEXT PROGRAM [ARGUMENT...]

Starts the program, and succeeds once its window is on screen and holds the text. The text tells
a working window from one that shows only an error. Needs a display server and a session bus.
"""

import subprocess
import sys
import time
from typing import Any

import pyatspi  # type: ignore[import]
from gi.repository import GLib  # type: ignore[import]

POLL_SECONDS = 0.5


def holds(widget: Any, text: str) -> bool:
    if widget is None:
        return False
    widget.clearCache()
    return text in (widget.name or "") or any(holds(child, text) for child in widget)


def is_shown(pid: int, text: str) -> bool:
    search = ["xdotool", "search", "--onlyvisible", "--pid", str(pid)]
    if subprocess.run(search, stdout=subprocess.DEVNULL).returncode != 0:
        return False
    try:
        return holds(pyatspi.Registry.getDesktop(0), text)
    except (GLib.Error, IndexError):
        # A widget went away while we walked the tree.
        return False


def main() -> None:
    seconds, text, *command = sys.argv[1:]
    deadline = time.monotonic() + float(seconds)
    with subprocess.Popen(command) as program:
        try:
            while not is_shown(program.pid, text):
                if program.poll() is not None:
                    sys.exit(f"{command[0]} ended with status {program.returncode}.")
                if time.monotonic() > deadline:
                    sys.exit(f"No window showed “{text}” within {seconds} seconds.")
                time.sleep(POLL_SECONDS)
        finally:
            program.terminate()


if __name__ == "__main__":
    main()
