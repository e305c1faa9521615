#!/usr/bin/python3
"""Usage: tidy.py BUILD FILE.c...

Runs clang-tidy on all cores, with the static analyser for src/ alone. Called by build-aux/lint.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

FINDING_START = re.compile(r"^(?=(?:\S.*:\d+:\d+: )?(?:warning|error): )", re.MULTILINE)

# The analyser does not know that the cleanup attribute runs a function at the end of the scope.
# It takes a g_autofree variable for a leak, and a g_autoptr that is only held for a dead store.
# Switching those checks off would also lose true leaks, double frees and uses after free, so we
# drop just the findings about a variable that is declared with a cleanup.
CLEANUP_FINDING = re.compile(
    r"(?P<file>.+?):(?P<line>\d+):\d+: \w+: "
    r"(?:Potential leak of memory pointed to by|Value stored to) '(?P<variable>\w+)'"
)


def is_about_cleanup_variable(finding: str, build: Path) -> bool:
    match = CLEANUP_FINDING.match(finding)
    if not match:
        return False
    lines = (build / match["file"]).read_text(encoding="utf-8").splitlines()
    # clang-format leaves a brace alone in the first column only where a function begins.
    function = "\n".join(lines[: int(match["line"])]).rpartition("\n{\n")[2]
    return re.search(rf"\bg_auto\w*\b[^;=]*\b{match['variable']}\s*[=;]", function) is not None


def write_database(build: Path, folder: Path) -> None:
    """Keeps one command a file: clang-tidy would check a file once for each program it is in."""
    commands = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    unique = {command["file"]: command for command in commands}
    (folder / "compile_commands.json").write_text(json.dumps(list(unique.values())))


def check(file: str, build: Path, database: str) -> list[str]:
    command = ["clang-tidy", "--quiet", "-p", database, "--extra-arg=-w", file]
    if not file.startswith("src/"):
        command.append("--checks=-clang-analyzer-*")
    result = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    findings = [finding for finding in FINDING_START.split(result.stdout) if finding.strip()]
    if result.returncode < 0 or (result.returncode != 0 and not findings):
        return [f"{file}: clang-tidy failed:\n{result.stderr}"]
    return [finding for finding in findings if not is_about_cleanup_variable(finding, build)]


def main() -> int:
    build = Path(sys.argv[1])
    # The largest first, so that no core is left alone with a long one at the end.
    files = sorted(sys.argv[2:], key=os.path.getsize, reverse=True)
    shown: set[str] = set()
    with tempfile.TemporaryDirectory() as database:
        write_database(build, Path(database))
        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            for findings in pool.map(lambda file: check(file, build, database), files):
                for finding in findings:
                    # A header's finding comes once for each file that includes it.
                    if finding not in shown:
                        shown.add(finding)
                        print(finding, end="", flush=True)
    return 1 if shown else 0


if __name__ == "__main__":
    sys.exit(main())
