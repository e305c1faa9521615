"""Devices on loopback that owe nothing to Mullion's profiles: they answer from a table of bytes."""

import contextlib
import functools
import operator
import select
import socketserver
import threading
import time

# An 0xA6 display of no known family, whose picture block starts with a mode.
MODE_FIRST = {"19": "02", "45": "4D", "AD": "0D", "3B": "00", "1D": "01", "33": "03 20 20 01 01 01 32"}


def text(words):
    return words.encode().hex()


def with_checksum(*parts):
    frame = b"".join(bytes(part) for part in parts)
    return frame + bytes([functools.reduce(operator.xor, frame)])


class Device(socketserver.ThreadingTCPServer):
    """Sends `reply` for whatever arrives, and `heartbeat` after every half second."""

    daemon_threads = True

    def __init__(self, reply=b"", heartbeat=b""):
        super().__init__(("127.0.0.1", 0), None)
        self.address = f"127.0.0.1:{self.server_address[1]}"
        self.reply, self.heartbeat = reply, heartbeat
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()

    def __exit__(self, *exception):
        self.shutdown()
        self.server_close()

    def take(self, waiting):
        """Gives the bytes to send, and those that are left waiting."""
        return self.reply, b""

    def finish_request(self, request, client_address):
        waiting, due = b"", time.monotonic() + 0.5
        with contextlib.suppress(OSError):
            while True:
                if select.select([request], [], [], max(due - time.monotonic(), 0))[0]:
                    if not (more := request.recv(1000)):
                        return
                    reply, waiting = self.take(waiting + more)
                    request.sendall(reply)
                else:
                    request.sendall(self.heartbeat)
                    due += 0.5


class TableDisplay(Device):
    """Monitor ID 1, in 0xA6 framing or in SICP with a group byte. `reports` maps an opcode and its
    selector to the report's payload, in hex. It obeys a power set, and refuses all else."""

    def __init__(self, reports, sicp=False, **more):
        self.reports = {bytes.fromhex(key): bytes.fromhex(value) for key, value in reports.items()}
        self.sicp = sicp
        self.requests = []
        super().__init__(**more)

    def answer(self, request):
        self.requests.append(request.hex(" ").upper())
        done, refused = (b"\0\x06", b"\0\x18") if self.sicp else (b"\0\0", b"\0\x03")
        if request in (b"\x18\x01", b"\x18\x02"):
            self.reports[b"\x19"] = request[1:]
            return done
        awake = self.reports[b"\x19"] == b"\x02" or request == b"\x19"
        return request[:1] + self.reports[request] if awake and request in self.reports else refused

    def take(self, waiting):
        replies = b""
        while len(waiting) >= (5 if self.sicp else 9):
            if self.sicp:
                starts, size, at = 5 <= waiting[0] <= 40 and waiting[1:3] == b"\1\0", waiting[0], 3
            else:
                starts, size, at = waiting.startswith(b"\xa6\1\0\0\0"), waiting[5] + 6, 7
            if starts and len(waiting) < size:
                break
            if starts and with_checksum(waiting[: size - 1]) == waiting[:size]:
                body = self.answer(waiting[at : size - 1])
                head = [len(body) + 4, 1, 1] if self.sicp else [0x21, 1, 0, 0, len(body) + 2, 1]
                replies += with_checksum(head, body)
                waiting = waiting[size:]
            else:
                waiting = waiting[1:]
        return replies, waiting

    def get_opcodes(self):
        return {request[:2] for request in self.requests}
