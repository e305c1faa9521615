"""Real locales, compiled for the test, so that the machine needs none installed."""

import atexit
import functools
import os
import shutil
import subprocess
import tempfile


@functools.cache
def locale_env(territory):
    """The variables that put a program in a locale: locale_env("de_DE")"""
    folder = tempfile.mkdtemp(prefix="locale-", dir=os.environ["G_TEST_BUILDDIR"])
    atexit.register(shutil.rmtree, folder)
    name = f"{territory}.UTF-8"
    subprocess.run(["localedef", "-i", territory, "-f", "UTF-8", f"{folder}/{name}"], check=True)
    return {"LOCPATH": folder, "LC_ALL": name}
