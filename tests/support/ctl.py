"""mullionctl as a child of a test. Its test needs `depends: [mullionctl, mullion_sim]`."""

import json
import os
import subprocess

PATIENCE_S = 120


def command(*words):
    return [os.environ["MULLIONCTL"], *(str(word) for word in words)]


def ctl(*words, status=0, env=None, **options):
    """Runs it, checks the exit status, and gives the finished process."""
    done = subprocess.run(
        command(*words),
        capture_output=True,
        encoding="utf-8",
        timeout=PATIENCE_S,
        env={**os.environ, **(env or {})},
        check=False,
        **options,
    )
    assert done.returncode == status, f"status {done.returncode}\n{done.stdout}{done.stderr}"
    return done


def lines(*words, **options):
    """The same with --json: the lines, parsed."""
    return [json.loads(line) for line in ctl("--json", *words, **options).stdout.splitlines()]


def line(*words, **options):
    (only,) = lines(*words, **options)
    return only
