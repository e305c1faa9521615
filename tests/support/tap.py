"""Runs a unittest file and reports each case in TAP: tap.py FILE [PART-OF-A-NAME...]"""

import importlib.util
import sys
import unittest
from pathlib import Path


class TapResult(unittest.TestResult):
    def __init__(self):
        super().__init__()
        self.count = 0

    def report(self, ok, test, directive="", details=""):
        self.count += 1
        name = test.id().replace("#", "")
        print(f"{'ok' if ok else 'not ok'} {self.count} {name}{directive}", flush=True)
        if details:
            print(f"{name}\n{details}", file=sys.stderr, flush=True)

    def addSuccess(self, test):
        self.report(True, test)

    def addSkip(self, test, reason):
        self.report(True, test, f" # SKIP {reason}")

    def addFailure(self, test, err):
        super().addFailure(test, err)
        self.report(False, test, details=self.failures[-1][1])

    def addError(self, test, err):
        super().addError(test, err)
        self.report(False, test, details=self.errors[-1][1])

    def addSubTest(self, test, subtest, err):
        if err:
            self.addFailure(subtest, err)


def load(path, patterns):
    sys.path.insert(0, str(path.parent))
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    sys.modules[path.stem] = module
    spec.loader.exec_module(module)
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{pattern}*" for pattern in patterns] or None
    return loader.loadTestsFromModule(module)


def main():
    result = TapResult()
    load(Path(sys.argv[1]).resolve(), sys.argv[2:]).run(result)
    print(f"1..{result.count}")
    return 0 if result.wasSuccessful() and result.count > 0 else 1


if __name__ == "__main__":
    sys.exit(main())
