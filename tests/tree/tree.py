"""The root of the source tree, and TAP output for the test functions of a module."""

import sys
import traceback
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def run_tests(namespace):
    tests = {name: test for name, test in namespace.items() if name.startswith("test_")}
    failed = False
    print(f"1..{len(tests)}")
    for number, (name, test) in enumerate(tests.items(), 1):
        try:
            test()
            print(f"ok {number} {name}")
        except Exception:
            failed = True
            traceback.print_exc()
            print(f"not ok {number} {name}")
    sys.exit(failed)
