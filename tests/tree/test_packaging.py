"""What the build, the package and the metainfo each have to state is the same in all."""

import re

from tree import ROOT, run_tests


def first_match(name, pattern):
    return re.search(pattern, (ROOT / name).read_text(encoding="utf-8"))[1]


def test_versions_agree():
    version = first_match("meson.build", r"\bversion: '(.+?)'")
    assert first_match("debian/changelog", r"\((.+?)\)") == version
    metainfo = "data/org.mullion.Mullion.metainfo.xml.in"
    assert first_match(metainfo, r'<release version="(.+?)"') == version


def test_the_scripts_install_the_build_dependencies():
    depends = first_match("debian/control", r"Build-Depends:\n((?: .*\n)+)")
    needed = set(re.findall(r"^ ([\w.+-]+)", depends, re.MULTILINE)) - {"debhelper-compat"}
    packages = (ROOT / "build-aux/packages.txt").read_text(encoding="utf-8")
    listed = set(re.findall(r"^(\S+) +(?:build|gui|watch|package) ", packages, re.MULTILINE))
    assert needed and needed <= listed, needed - listed


run_tests(globals())
