#!/usr/bin/python3
"""Rewrites the tables of docs/displays.md from data/profiles. With --check, only compares."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

Json = dict[str, Any]

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "displays.md"
MARKER = "<!-- build-aux/displays-page.py writes the rest of this page. -->\n"


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |\n" for row in [header, *rows]]
    lines.insert(1, "|---" * len(header) + "|\n")
    return "".join(lines)


def names_in(fields: list[Json]) -> list[str]:
    names = []
    for field in fields:
        if field.get("type") == "wall-size":
            names += ["wall-columns", "wall-rows"]
        elif "setting" in field:
            names.append(field["setting"].replace("#", "N"))
    return names


def access_by_name(commands: list[Json]) -> dict[str, str]:
    """Each setting and action, with "r", "w", "rw" or "do"."""
    access: dict[str, str] = {}
    for command in commands:
        fields = command.get("fields", [])
        if "decode-only" in command.get("flags", []):
            continue
        if "action" in command:
            access[command["action"]] = "do"
            continue
        for name in names_in(fields) if "get" in command else []:
            access[name] = "r"
        for name in names_in(command.get("set-fields", fields)) if "set" in command else []:
            access[name] = access.get(name, "") + "w"
    return access


def quoted_names(command: Json) -> str:
    return ", ".join(f"`{name}`" for name in access_by_name([command]))


def family_row(profile: Json) -> list[str]:
    walls = [f"{s['columns']} x {s['rows']} ({s['stride']})" for s in profile.get("strides", [])]
    return [
        f"`{profile['name']}`",
        profile["title"],
        f"`{profile['framing']}`",
        profile.get("cable", "not documented"),
        ", ".join(walls) or "no tiling",
        profile["evidence"],
    ]


def render(profiles: list[Json]) -> str:
    families = table(
        ["profile", "displays", "framing", "cable", "largest wall (stride)", "evidence"],
        [family_row(profile) for profile in profiles],
    )
    weak = table(
        ["profile", "settings", "rests on"],
        [
            [f"`{profile['name']}`", quoted_names(command), command["evidence"]]
            for profile in profiles
            for command in profile["commands"]
            if "evidence" in command
        ],
    )
    columns = [access_by_name(profile["commands"]) for profile in profiles]
    matrix = table(
        ["name", *(profile["name"] for profile in profiles)],
        [
            [f"`{name}`", *(column.get(name, "") for column in columns)]
            for name in sorted({name for column in columns for name in column})
        ],
    )
    return (
        f"\n## Profiles\n\nWhere a profile has two strides, the first is the default.\n\n{families}"
        f"\n## Settings with weaker evidence\n\n{weak}"
        "\n## Settings by profile\n\n"
        "`r` can be read, `w` can be written, and `do` is an action. `N` is a schedule page.\n"
        f"`mullionctl profiles NAME` lists the ranges and values.\n\n{matrix}"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if the page is out of date")
    check = parser.parse_args().check

    paths = sorted((ROOT / "data" / "profiles").glob("*.json"))
    old = PAGE.read_text(encoding="utf-8")
    new = old.partition(MARKER)[0] + MARKER + render([json.loads(p.read_bytes()) for p in paths])
    if not check:
        PAGE.write_text(new, encoding="utf-8")
    elif new != old:
        print("docs/displays.md is out of date. Run build-aux/displays-page.py.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
