"""A nearmiss server as a child process, and just enough of a client to measure it."""
import http.client
import json
import os
import re
import selectors
import shutil
import socket
import subprocess
import time
from pathlib import Path

from harness import CaseFailed

SEQ = re.compile(rb'"seq":(\d+)')


class Server:
    """Use it in a with statement. It listens on loopback, and its runs are deleted at the end."""

    def __init__(self, bench, data, *options, java_options=""):
        self.log = bench.work / f"{data}.log"
        shutil.rmtree(bench.work / data / "runs", ignore_errors=True)
        command = [bench.nearmiss, "serve", "--port", 0, "--data", bench.work / data, *options]
        env = {**os.environ, "JAVA_OPTS": f"{os.environ.get('JAVA_OPTS', '')} {java_options}"}
        env.pop("NEARMISS_TOKEN", None)
        with open(self.log, "wb") as log:
            self.process = subprocess.Popen([str(word) for word in command], stderr=log, env=env)
        while not (found := re.search(r"Listening on \S+:(\d+)\n", self.log.read_text())):
            if self.process.poll() is not None:
                raise CaseFailed(f"serve ended: {self.log.read_text()[-400:]}")
            time.sleep(0.02)
        self.port = int(found[1])

    def __enter__(self):
        return self

    def __exit__(self, *_):
        try:
            for run in self.call("GET", "/v1/runs")["runs"]:
                self.call("DELETE", f"/v1/runs/{run['id']}")
        finally:
            self.process.terminate()
            self.process.wait()

    def call(self, method, path, body=None):
        """The body may be bytes, an open file or a generator. JSON answers come back parsed."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, blocksize=1 << 20)
        try:
            connection.request(method, path, body)
            response = connection.getresponse()
            answer = response.read()
        finally:
            connection.close()
        if response.status >= 300:
            raise CaseFailed(f"{method} {path}: {answer.decode()}")
        return json.loads(answer) if response.getheader("content-type") == "application/json" else answer

    def put_file(self, path, file):
        with open(file, "rb") as body:
            return self.call("PUT", path, body)

    def open_run(self, **settings):
        return "/v1/runs/" + self.call("POST", "/v1/runs", json.dumps(settings).encode())["id"]

    def live_heap_mb(self):
        """The heap in use after a full collection."""
        jcmd = Path(f"/proc/{self.process.pid}/exe").resolve().with_name("jcmd")
        histogram = subprocess.run([jcmd, "-J-XX:TieredStopAtLevel=1", str(self.process.pid), "GC.class_histogram"],
                                   capture_output=True, check=True).stdout
        return int(histogram.split()[-1]) / 2**20

    def metric(self, name):
        return float(re.search(rf"^{name} (\S+)".encode(), self.call("GET", "/metrics"), re.M)[1])


class Subscriber:
    """A feed's WebSocket. It looks only at each message's ends, so that it costs the server little CPU."""

    def __init__(self, server, run, query="", receive_buffer=None):
        self.socket = socket.socket()
        if receive_buffer:
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, receive_buffer)
        self.socket.connect(("127.0.0.1", server.port))
        self.socket.sendall(
            f"GET {run}/feed?{query} HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
            "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: bmVhcm1pc3MgYmVuY2ggLg==\r\n\r\n".encode())
        head = b""
        while not head.endswith(b"\r\n\r\n"):
            head += self.socket.recv(1) or b"closed\r\n\r\n"
        if b" 101 " not in head:
            raise CaseFailed(f"the feed was refused: {head.decode()}")
        self.unread, self.last_seq, self.ended = b"", 0, False

    def receive(self):
        """Reads once, and returns the start of each whole message of hits. A gap in seq fails the case."""
        data = self.socket.recv(1 << 20)
        if not data:
            raise CaseFailed(f"a feed closed after seq {self.last_seq}")
        data, at, starts = self.unread + data, 0, []
        while len(data) - at >= 10:
            size, head = data[at + 1], {126: 4, 127: 10}.get(data[at + 1], 2)
            end = at + head + (size if head == 2 else int.from_bytes(data[at + 2:at + head], "big"))
            if end > len(data):
                break
            if data.startswith(b'{"type":"hits"', at + head):
                if int(SEQ.search(data, at)[1]) != self.last_seq + 1:
                    raise CaseFailed(f"a feed skipped or repeated hits after seq {self.last_seq}")
                self.last_seq = int(SEQ.search(data, data.rfind(b'{"seq":', at, end))[1])
                starts.append(data[at:at + 200])
            self.ended |= data.startswith(b'{"type":"end"', at + head)
            at = end
        self.unread = data[at:]
        return starts


def follow_to_end(subscribers):
    with selectors.DefaultSelector() as selector:
        for subscriber in subscribers:
            selector.register(subscriber.socket, selectors.EVENT_READ, subscriber)
        while selector.get_map():
            for key, _ in selector.select():
                key.data.receive()
                if key.data.ended:
                    selector.unregister(key.fileobj)
                    key.fileobj.close()
