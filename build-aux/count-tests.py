#!/usr/bin/python3
"""Usage: count-tests.py testlog.json

Prints how many test cases passed and how many failed. Meson itself counts only programs.
"""

import json
import re
import sys

TAP_CASE = re.compile(r"^(ok|not ok)\b(?!.*#\s*(?:SKIP|TODO))", re.MULTILINE | re.IGNORECASE)


def count(result: str, output: str) -> tuple[int, int]:
    cases = TAP_CASE.findall(output)
    passed, failed = cases.count("ok"), cases.count("not ok")
    if result == "SKIP":
        return 0, 0
    if result in ("OK", "EXPECTEDFAIL"):
        # A program that does not speak TAP is one case.
        return max(passed, 1), 0
    # A crash, a timeout or a leak report fails the program without any "not ok".
    return passed, max(failed, 1)


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as log:
        counts = [count(run["result"], run.get("stdout") or "") for run in map(json.loads, log)]
    print(sum(passed for passed, _ in counts), sum(failed for _, failed in counts))


if __name__ == "__main__":
    main()
