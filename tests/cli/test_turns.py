"""Several mullionctl processes on one serial port, which is the simulator's pseudo-terminal."""

import contextlib
import errno
import fcntl
import json
import os
import shutil
import signal
import struct
import subprocess
import termios
import unittest

from ctl import PATIENCE_S, command
from simulator import Simulator, wait_until

PATIENT_MS = 60000
TIOCGEXCL = 0x80045440
SLOTS = 1 << 41  # where the locks of waiting programs begin
FLOCK = "hhqqi4x"
as_root = unittest.skipUnless(os.geteuid() == 0, "only root can be other users")


def name(number):
    return f"Display {number}"


def chain(count=1, timeout_ms=PATIENT_MS, **keys):
    return Simulator.of(
        {"profile": "agneovo-smq", "count": count, **keys}, serial=True, timeout_ms=timeout_ms
    )


class Case(unittest.TestCase):
    def setUp(self):
        self.stack = contextlib.ExitStack()
        self.addCleanup(self.stack.close)

    def serve(self, sim):
        self.sim = self.stack.enter_context(sim)
        self.port = self.open_port()
        return sim

    def open_port(self):
        fd = os.open(self.sim.address, os.O_RDWR | os.O_NOCTTY)
        self.stack.callback(os.close, fd)
        return fd

    def spawn(self, words, **options):
        process = subprocess.Popen(
            words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8", **options
        )
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return process

    def words(self, display, *words):
        return command("--json", "--site", self.sim.site, "--display", name(display), *words)

    def start(self, display, *words):
        return self.spawn(self.words(display, *words))

    def finish(self, process, status=0):
        out, err = process.communicate(timeout=PATIENCE_S)
        self.assertEqual(process.returncode, status, out + err)
        return [json.loads(line) for line in out.splitlines()]

    def failure(self, process):
        return json.dumps(self.finish(process, 1))

    def count_waiters(self, start=SLOTS, end=1 << 62):
        asked = struct.pack(FLOCK, fcntl.F_WRLCK, os.SEEK_SET, start, end - start, 0)
        found = fcntl.fcntl(self.port, fcntl.F_OFD_GETLK, asked)
        kind, _, at, size, _ = struct.unpack(FLOCK, found)
        if kind == fcntl.F_UNLCK or start >= end:
            return 0
        return 1 + self.count_waiters(start, at) + self.count_waiters(at + size, end)

    def wait_for_waiters(self, count):
        wait_until(lambda: self.count_waiters() == count, f"{count} programs wait")

    def wait_for_requests(self, target="all", count=1):
        wait_until(lambda: self.sim.stats(target)["requests"] >= count, "a request arrives")

    def wait_for_late_request(self):
        """Gives the place in the log of the request whose reply is held back."""

        def faults():
            return [request["fault"] for request in self.sim.log()]

        wait_until(lambda: "late" in faults(), "a reply is held back")
        return faults().index("late")

    def start_holder(self):
        """A program that is owed a reply by the first display, and so keeps the port."""
        self.sim.fault(name(1), "lost", count=1)
        holder = self.start(1, "get", "power")
        self.wait_for_requests()
        return holder

    def order(self):
        """The displays' numbers, each once for a run of requests."""
        numbers = [int(request["display"].split()[-1]) for request in self.sim.log()]
        return [n for n, before in zip(numbers, [0, *numbers]) if n != before]

    def held(self, display, setting):
        return self.sim.get(name(display), setting)


class Turns(Case):
    def test_a_set_goes_between_the_reads_of_a_dump(self):
        sim = self.serve(chain(2))
        alone = self.finish(self.start(1, "dump"))
        sim.run("forget")
        sim.run("delay", name(1), 700)
        dump = self.start(1, "dump")
        self.wait_for_requests()
        self.finish(self.start(2, "set", "volume=7"))
        sim.run("delay", name(1), 0)
        self.assertEqual(self.finish(dump), alone)
        self.assertEqual(self.held(2, "volume"), 7)
        self.assertEqual((self.order()[0], self.order()[-1]), (1, 1))

    def test_no_turn_ends_between_a_blocks_read_and_its_write(self):
        sim = self.serve(chain())
        sim.fault("all", "late", count=1, ms=3000, opcode=37)
        first = self.start(1, "set", "red-gain=11")
        late = self.wait_for_late_request()
        second = self.start(1, "set", "blue-gain=22")
        self.finish(first)
        self.finish(second)
        self.assertEqual((self.held(1, "red-gain"), self.held(1, "blue-gain")), (11, 22))
        after = sim.log()[late + 1]
        self.assertEqual((after["kind"], after["values"]["red-gain"]), ("set", 11))

    def test_steps_and_fields_of_one_block_lose_nothing(self):
        sim = self.serve(chain(**{"delay-ms": 150}))
        sim.set("all", red_gain=10)
        changes = [*["red-gain+=1"] * 4, "green-gain=33", "blue-gain=44"]
        for process in [self.start(1, "set", change) for change in changes]:
            self.finish(process)
        held = [self.held(1, f"{color}-gain") for color in ("red", "green", "blue")]
        self.assertEqual(held, [14, 33, 44])

    def test_programs_are_served_in_the_order_of_their_coming(self):
        self.serve(chain(4))
        holder = self.start_holder()
        waiters = []
        for display in (3, 2, 4):
            waiters.append(self.start(display, "get", "volume"))
            self.wait_for_waiters(len(waiters))
        holder.kill()
        for waiter in waiters:
            self.finish(waiter)
        self.assertEqual(list(dict.fromkeys(self.order())), [1, 3, 2, 4])

    def test_three_long_jobs_all_go_on(self):
        sim = self.serve(chain(3, **{"delay-ms": 450}))
        dumps = [self.start(display, "dump") for display in (1, 2, 3)]
        wait_until(lambda: all(self.order().count(n) >= 2 for n in (1, 2, 3)), "each had two turns")
        sim.run("delay", "all", 0)
        values = [self.finish(dump)[0]["values"] for dump in dumps]
        self.assertEqual([list(each) for each in values], [list(values[0])] * 3)

    def test_a_reply_that_is_owed_is_waited_out(self):
        sim = self.serve(chain(2, timeout_ms=1000))
        sim.run("kill", name(1))
        # It asks again and again, so that it gives way and does not just end.
        site = json.loads(sim.site.read_text())
        del site["connections"][0]["displays"][1]
        (sim.folder / "dead.json").write_text(json.dumps(site))
        dead = self.spawn(command("--site", sim.folder / "dead.json", "watch", "--interval", 1))
        self.wait_for_requests()
        self.finish(self.start(2, "set", "volume=7"))
        dead.kill()
        log = sim.log()
        other = next(n for n, request in enumerate(log) if request["display"] == name(2))
        # Three timeouts, less whatever held up the simulator.
        self.assertGreater(log[other]["time-us"] - log[other - 1]["time-us"], 2_000_000)

    def test_the_late_reply_to_a_killed_holder_is_no_answer(self):
        sim = self.serve(chain())
        sim.set("all", volume=5)
        sim.fault("all", "late", count=1, ms=3000, opcode=45)
        holder = self.start(1, "get", "volume")
        self.wait_for_late_request()
        sim.set("all", volume=6)
        waiter = self.start(1, "get", "volume")
        wait_until(lambda: self.count_waiters() == 1 or waiter.poll() is not None)
        holder.kill()
        self.assertEqual(self.finish(waiter)[0]["values"], {"volume": 6})

    def test_a_scan_that_gives_way_finds_every_display(self):
        sim = self.serve(chain(12, **{"delay-ms": 100}))
        scan = self.spawn(command("--json", "--connect", sim.address, "scan"))
        self.wait_for_requests()
        volume = 0
        while scan.poll() is None and volume < 4:
            volume += 1
            self.finish(self.start(1, "set", f"volume={volume}"))
        ids = [found["values"]["id"] for found in self.finish(scan)]
        self.assertEqual(sorted(ids), list(range(1, 13)))
        self.assertEqual(self.held(1, "volume"), volume)

    def test_each_program_has_its_own_path_and_baud_rate(self):
        sim = self.serve(chain(2))
        (sim.folder / "alias").symlink_to(sim.address)
        sim.run("delay", name(1), 700)
        dump = self.start(1, "dump")
        self.wait_for_requests()
        other = ("--connect", sim.folder / "alias", "--baud", 19200, "--profile", "agneovo-smq")
        self.finish(self.spawn(command("--json", *other, "--id", 2, "set", "volume=7")))
        self.wait_for_requests(count=sim.stats()["requests"] + 1)
        self.assertEqual(sim.stats()["baud"], 9600)
        sim.run("delay", name(1), 0)
        self.finish(dump)

    def test_killed_and_stopped_waiters_are_passed_over(self):
        self.serve(chain(4))
        holder = self.start_holder()
        waiters = []
        for display in (2, 3, 4):
            waiters.append(self.start(display, "set", "volume=7"))
            self.wait_for_waiters(len(waiters))
        waiters[0].kill()
        waiters[1].send_signal(signal.SIGSTOP)
        holder.kill()
        self.finish(waiters[2])
        waiters[1].send_signal(signal.SIGCONT)
        self.finish(waiters[1])
        self.assertEqual(self.order(), [1, 4, 3])

    def test_a_waiter_can_be_interrupted(self):
        self.serve(chain(2))
        self.start_holder()
        waiter = self.start(2, "set", "volume=7")
        self.wait_for_waiters(1)
        waiter.send_signal(signal.SIGINT)
        self.assertNotEqual(waiter.wait(PATIENT_MS / 2000), 0)
        self.assertEqual(self.order(), [1])

    def test_a_stopped_holder_is_named(self):
        self.serve(chain(2))
        holder = self.start_holder()
        holder.send_signal(signal.SIGSTOP)
        message = self.failure(self.start(2, "get", "volume"))
        self.assertIn(f"is busy: mullionctl (process {holder.pid})", message)
        self.assertIn("Ctrl+Z", message)

    def test_foreign_programs_are_kept_out_and_keep_out(self):
        self.serve(chain(2))
        holder = self.start_holder()
        for lock in (fcntl.flock, fcntl.lockf):
            self.assertRaises(BlockingIOError, lock, self.port, fcntl.LOCK_EX | fcntl.LOCK_NB)
        holder.kill()
        holder.wait()
        for lock in (fcntl.flock, fcntl.lockf):
            lock(self.port, fcntl.LOCK_EX)
            self.assertIn("is busy. Close the other", self.failure(self.start(2, "get", "volume")))
            lock(self.port, fcntl.LOCK_UN)
        self.assertEqual(self.order(), [1])


@as_root
class Users(Case):
    """With the shim the port counts as a real one, which is exclusive and has a lock file. Each
    program has the namespaces of a hardened service, and the test's own folder as /run/lock."""

    def setUp(self):
        super().setUp()
        if subprocess.run(["unshare", "--mount", "--net", "true"], check=False).returncode != 0:
            self.skipTest("no namespaces can be made here")
        folder = self.serve(chain(3)).folder
        folder.chmod(0o755)
        self.sim.site.chmod(0o644)
        self.locks = folder / "locks"
        self.locks.mkdir()
        self.locks.chmod(0o1777)
        os.chown(self.sim.address, 0, 20)
        os.chmod(self.sim.address, 0o660)
        # The build folder may be closed to other users.
        self.program = shutil.copy(os.environ["MULLIONCTL"], folder)
        self.shim = shutil.copy(os.environ["SERIAL_SHIM"], folder)

    def run_as(self, user, words, groups="20"):
        mount = 'mount --bind "$0" /var/lock && exec "$@"'
        return self.spawn(
            [
                *("unshare", "--mount", "--net", "--ipc", "sh", "-c", mount, self.locks),
                *("setpriv", f"--reuid={user}", f"--regid={user}", f"--groups={groups}"),
                *("env", f"LD_PRELOAD={self.shim}", f"XDG_DATA_HOME={self.sim.folder}"),
                *("ASAN_OPTIONS=verify_asan_link_order=0:detect_leaks=0", *words),
            ],
            cwd="/",
        )

    def start(self, display, *words, **options):
        words = [self.program, *self.words(display, *words)[1:]]
        return self.run_as(65535 - display, words, **options)

    def is_exclusive(self):
        return struct.unpack("i", fcntl.ioctl(self.port, TIOCGEXCL, bytes(4)))[0] == 1

    def test_users_take_turns(self):
        self.sim.run("delay", name(1), 700)
        dump = self.start(1, "dump")
        self.wait_for_requests()
        self.finish(self.start(2, "set", "volume=7"))
        self.sim.run("delay", name(1), 0)
        self.finish(dump)
        self.assertEqual((self.order()[-1], self.held(2, "volume")), (1, 7))
        self.assertEqual((self.is_exclusive(), os.listdir(self.locks)), (False, []))

    def test_what_a_killed_holder_leaves_is_no_obstacle(self):
        holder = self.start_holder()
        waiter = self.start(2, "set", "volume=7")
        self.wait_for_waiters(1)
        wait_until(self.is_exclusive, "the port is exclusive again")
        holder.kill()
        self.finish(waiter)
        # The holder is not reaped, so its file names a process; and no other user may remove it.
        self.assertEqual(len(os.listdir(self.locks)), 1)
        self.finish(self.start(3, "set", "volume=8"))
        self.assertEqual((self.held(2, "volume"), self.held(3, "volume")), (7, 8))

    def test_a_foreign_program_cannot_open_the_port(self):
        self.start_holder()
        foreign = self.run_as(65533, ["stty", "-F", self.sim.address])
        self.assertIn(os.strerror(errno.EBUSY), foreign.communicate(timeout=PATIENCE_S)[1])

    def test_a_foreign_program_that_has_it_exclusively(self):
        fcntl.ioctl(self.port, termios.TIOCEXCL)
        self.assertIn("is busy. Close the other", self.failure(self.start(1, "get", "volume")))
        self.assertEqual((self.is_exclusive(), self.order()), (True, []))

    def test_a_foreign_program_that_takes_it_between_two_turns(self):
        holder = self.start_holder()
        waiter = self.start(2, "set", "volume=7")
        self.wait_for_waiters(1)
        waiter.send_signal(signal.SIGSTOP)
        holder.send_signal(signal.SIGINT)
        holder.wait(PATIENCE_S)
        fcntl.ioctl(self.port, termios.TIOCEXCL)
        waiter.send_signal(signal.SIGCONT)
        self.assertIn("is busy. Close the other", self.failure(waiter))
        self.assertEqual((self.is_exclusive(), self.order()), (True, [1]))

    def test_a_stopped_holder_is_named(self):
        holder = self.start_holder()
        holder.send_signal(signal.SIGSTOP)
        self.assertIn(f"(process {holder.pid})", self.failure(self.start(2, "get", "volume")))

    def test_a_user_without_access_cannot_knock(self):
        self.start_holder()
        knocked = os.fstat(self.port).st_ctime_ns
        self.assertIn("dialout", self.failure(self.start(2, "get", "volume", groups="65533")))
        self.assertEqual(os.fstat(self.port).st_ctime_ns, knocked)
