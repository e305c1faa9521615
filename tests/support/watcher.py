"""mullionctl watch, and Prometheus, as children of a test. Both listen on loopback alone."""

import json
import os
import re
import signal
import subprocess
import tempfile
import threading
import urllib.parse
import urllib.request
from pathlib import Path

from ctl import command
from simulator import PATIENCE_S, wait_until

RULES = Path(__file__).resolve().parents[2] / "data/prometheus/mullion.rules.yml"
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def fetch(url, method="GET"):
    with DIRECT.open(urllib.request.Request(url, method=method), timeout=PATIENCE_S) as reply:
        return reply.read().decode()


def private_env(site):
    """Keeps what Mullion's programs leave for each other beside the site file."""
    folder = str(Path(site).parent)
    return {"MULLION_POWER_NOTES": folder, "XDG_STATE_HOME": folder}


class Child:
    """`notes` has the lines of standard error so far. It must end with status 0 on SIGTERM."""

    def __init__(self, words, env=None):
        self.process = subprocess.Popen(
            words,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            env={**os.environ, **(env or {})},
        )
        self.lines, self.notes = [], []
        self._readers = [
            threading.Thread(target=self._read, args=pair, daemon=True)
            for pair in ((self.process.stdout, self.lines), (self.process.stderr, self.notes))
        ]
        for reader in self._readers:
            reader.start()

    @staticmethod
    def _read(stream, lines):
        with stream:
            for line in stream:
                lines.append(line)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.stop()

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        status = self.process.wait(PATIENCE_S)
        for reader in self._readers:
            reader.join()
        assert status == 0, f"status {status}\n{''.join(self.notes)}"

    def wait(self, condition, what):
        def check():
            assert self.process.poll() is None, "".join(self.notes)
            return condition()

        try:
            return wait_until(check, what)
        except AssertionError as error:
            raise AssertionError(f"{error}\n{''.join(self.lines + self.notes)[-3000:]}") from None

    def wait_for_note(self, pattern):
        return self.wait(lambda: re.search(pattern, "".join(self.notes)), f"it says {pattern}")


class Watcher(Child):
    def __init__(self, site, *words, interval=1, env=None):
        super().__init__(
            command("--site", site, "--json", "watch", "--interval", interval, *words),
            {**private_env(site), **(env or {})},
        )
        self.wait_for_note("Watching")

    @property
    def events(self):
        return [json.loads(line) for line in self.lines]

    @property
    def told(self):
        return [(event["event"], event.get("display")) for event in self.events]

    def wait_for(self, kind, display=None, count=1):
        """That event, once it has come `count` times."""
        self.wait(lambda: self.told.count((kind, display)) >= count, f"{display} is {kind}")
        return [e for e in self.events if (e["event"], e.get("display")) == (kind, display)][-1]

    @property
    def url(self):
        return self.wait_for_note(r"Metrics are at (\S+)")[1]

    def metrics(self):
        """Each sample's value, by its name with its labels."""
        samples = (line.rsplit(" ", 1) for line in fetch(self.url).splitlines() if line[0] != "#")
        return {name: float(value) for name, value in samples}

    def wait_for_metric(self, name, value):
        self.wait(lambda: self.metrics().get(name) == value, f"{name} is {value}")


class Prometheus(Child):
    """Scrapes the watchers, and has the shipped alert rules."""

    def __init__(self, watchers, interval=1):
        self._folder = tempfile.TemporaryDirectory(prefix="mullion-test-")
        config = Path(self._folder.name) / "prometheus.yml"
        targets = [urllib.parse.urlsplit(watcher.url).netloc for watcher in watchers]
        settings = {
            "global": {"scrape_interval": f"{interval}s", "evaluation_interval": f"{interval}s"},
            "rule_files": [str(RULES)],
            "scrape_configs": [{"job_name": "mullion", "static_configs": [{"targets": targets}]}],
        }
        config.write_text(json.dumps(settings))
        super().__init__(
            [
                "prometheus",
                f"--config.file={config}",
                f"--storage.tsdb.path={self._folder.name}/data",
                "--web.listen-address=127.0.0.1:0",
            ]
        )
        self.url = "http://" + self.wait_for_note(r'"Listening on" address=(\S+)')[1]
        self.wait_for_note("Server is ready")

    def stop(self, how=signal.SIGTERM):
        super().stop(how)
        self._folder.cleanup()

    def query(self, expression):
        """A list of labels and value."""
        reply = fetch(f"{self.url}/api/v1/query?{urllib.parse.urlencode({'query': expression})}")
        return [(r["metric"], float(r["value"][1])) for r in json.loads(reply)["data"]["result"]]

    def firing(self):
        alerts = self.query('ALERTS{alertstate="firing"}')
        return [(labels["alertname"], labels.get("display")) for labels, _ in alerts]
