"""Read streams on a cluster: what a second node gains, and what the work costs the gateway.

`files` and `fresh` time whole runs over 48 gzip files, on a gateway without a worker and nodes of one pinned thread.
`files` first warms the gateway with 8,000 small files and 23 GB of large files of a few reads, so that it has run its
code as often as in a large cluster, and repeats each search until its compilers are quiet. `fresh` warms it with two
small runs only, as in a user's first hour. Figures are means of the next runs.

The gateway and the sender share the nodes' two cores, so a second node's gain is best read beside `cores`.
The `-apart`, `-bgzf` and `-gzip` cases measure one large upload, which costs the gateway more than many files do.
"""
import contextlib
import gzip
import hashlib
import http.client
import itertools
import json
import os
import re
import statistics
import struct
import subprocess
import time
import urllib.request
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from harness import CaseFailed

PATIENCE_SECONDS = 300
WARM_UP_PASSES = 2
# A gateway that only deals out work runs its code seldom, so it is compiled late.
GATEWAY_WARM_UP_PASSES = 6
FILES, FILES_AT_ONCE = 48, 4
# Files that cost the nodes little make the gateway run its code as often in minutes as a large cluster would.
SMALL_FILES, SMALL_READS, SMALL_RUNS = 400, 4, 10
PADDED_BYTES, PADDED_RUNS = 12_000_000, 4
# Passes over files go on until the gateway's compilers take less than this share of its time.
QUIET_SHARE, MOST_WARM_UP_PASSES = 0.1, 4
IDLE_SECONDS = 5
HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass(frozen=True)
class Pass:
    """One upload or one run, from its first byte until every hit is stored."""
    seconds: float
    gateway_cpu: float
    gateway_compiling: float
    node_cpu: float
    reads: int
    bases: int
    hits: int
    digest: str

    def costs(self):
        return (f"CPU: gateway {self.gateway_cpu:.3f} s, of which its compilers {self.gateway_compiling:.3f} s; nodes "
                f"{self.node_cpu:.2f} s; one gateway core feeds {self.node_cpu / self.gateway_cpu:.1f} node cores")

    def lasting_costs(self, idle_share):
        """Compilation ends, and what an idle gateway spends each second does not grow with the nodes' cores."""
        work = self.gateway_cpu - self.gateway_compiling - idle_share * self.seconds
        return f"{(1 - idle_share) * self.node_cpu / work:.1f} with compilers left out and idle time counted once"


class Member:
    """A gateway or node process."""

    def __init__(self, bench, name, *arguments, core=None):
        self.log = bench.work / f"cluster-{name}.log"
        self.compilers = {}
        pin = [] if core is None else ["taskset", "--cpu-list", str(core)]
        command = [*pin, bench.nearmiss, *arguments, "--data", bench.work / f"cluster-{name}"]
        with open(self.log, "wb") as log:
            self.process = subprocess.Popen(command, stdout=log, stderr=log)

    def said(self, pattern, pause=0.2):
        def look():
            if self.process.poll() is not None:
                raise CaseFailed(self.log.read_text()[-400:])
            return re.search(pattern, self.log.read_text())
        return wait_for(look, pause)[1]

    def cpu_seconds(self):
        # Linux's clock of a process. The figures in /proc/PID/stat come in steps of 10 ms.
        return time.clock_gettime(~self.process.pid << 3 | 2)

    def compiling_seconds(self):
        """Compiler threads may end, and so each one's last figure is kept."""
        for thread in Path(f"/proc/{self.process.pid}/task").iterdir():
            with contextlib.suppress(OSError):
                if " CompilerThre" in (thread / "comm").read_text():
                    self.compilers[thread.name] = int((thread / "schedstat").read_text().split()[0]) / 1e9
        return sum(self.compilers.values())

    def stop(self):
        self.process.terminate()
        self.process.wait()


def wait_for(look, pause=0.2):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := look()):
        if time.monotonic() > deadline:
            raise CaseFailed("the cluster did not come up")
        time.sleep(pause)
    return found


class Cluster(contextlib.ExitStack):
    """Two one-thread workers, each pinned to a core. The first is the gateway's own, unless the gateway is apart:
    it then has no worker and takes any core, so that it has one to itself once the second worker has gone."""

    def __init__(self, bench, apart):
        super().__init__()
        self.bench, self.apart, self.nodes = bench, apart, []
        self.cores = sorted(os.sched_getaffinity(0))
        if len(self.cores) < 2:
            raise CaseFailed("needs two cores")

    def start(self):
        worker = ["--no-worker"] if self.apart else ["--threads", "1"]
        self.gateway = Member(self.bench, "gateway", "serve", "--port", "0", "--cluster-port", "0", *worker,
                              "--watch-root", self.bench.work, core=None if self.apart else self.cores[0])
        self.callback(self.gateway.stop)
        self.url = self.gateway.said(r"Listening on (\S+)\s")
        while self.workers() < 2:
            self.add_node()

    def use(self, reference):
        self.reference = reference
        self.upload(f"/v1/references/{reference}?replace=true", self.bench.data / reference)

    def workers(self):
        return len(self.nodes) + (not self.apart)

    def add_node(self):
        index = self.workers()
        join = self.gateway.said(r"--join (\S+)\s")
        self.nodes.append(Member(self.bench, f"node{index}", "node", "--join", join, "--threads", "1",
                                 "--watch-root", self.bench.work, core=self.cores[index]))
        self.await_nodes()

    def remove_node(self):
        self.nodes.pop().stop()
        self.await_nodes()

    def __exit__(self, *failure):
        for node in self.nodes:
            node.stop()
        return super().__exit__(*failure)

    def await_nodes(self):
        wait_for(lambda: sum(member["threads"] for member in self.members()) == self.workers())

    def members(self):
        return self.call("GET", "/v1/cluster")["members"]

    def call(self, method, path, body=None):
        data = body and json.dumps(body).encode()
        request = urllib.request.Request(self.url + path, data, {"Content-Type": "application/json"}, method=method)
        with HTTP.open(request) as response:
            return json.loads(response.read() or "{}")

    def upload(self, path, file):
        return self.bench.once("curl", "-sS", "--fail", "--noproxy", "*", "-T", file, self.url + path)

    def counters(self):
        return self.gateway.cpu_seconds(), self.gateway.compiling_seconds(), sum(node.cpu_seconds() for node in self.nodes)

    def search(self, settings, reads, hits_hashed=True):
        run = "/v1/runs/" + self.call("POST", "/v1/runs", {"reference": self.reference, **settings})["id"]
        before = self.counters()
        seconds = self.upload(f"{run}/inputs/reads", reads).seconds
        spent = [after - earlier for after, earlier in zip(self.counters(), before)]
        totals = self.call("GET", run)
        with HTTP.open(f"{self.url}{run}/hits?format=tsv{'' if hits_hashed else '&limit=1'}") as hits:
            digest = hashlib.file_digest(hits, "sha256").hexdigest()
        self.call("DELETE", run)
        return Pass(seconds, *spent, totals["reads"], totals["bases"], totals["hits"], digest)

    def search_files(self, settings, folder, watched):
        """A whole run over a folder's files, until it has finished: its calls are the gateway's work too."""
        before, began = self.counters(), time.perf_counter()
        watch = {"watch": folder.name} if watched else {}
        run = "/v1/runs/" + self.call("POST", "/v1/runs", {"reference": self.reference, **settings, **watch})["id"]

        def send(file):
            # The sender shares the two cores, so it starts no process and copies no byte.
            with contextlib.closing(http.client.HTTPConnection(self.url.removeprefix("http://"))) as connection:
                connection.request("PUT", f"{run}/inputs/{file.name}", headers={"Content-Length": str(file.stat().st_size)})
                with open(file, "rb") as body:
                    connection.sock.sendfile(body)
                if connection.getresponse().status != 200:
                    raise CaseFailed(f"{file.name} was refused")

        with ThreadPoolExecutor(FILES_AT_ONCE) as senders:
            list(senders.map(send, [] if watched else sorted(folder.iterdir())))
        self.call("POST", f"{run}/finish")
        # Asking the gateway again and again would add to the work that is measured.
        self.gateway.said(f"Run {run.rpartition('/')[2]} (finished)", pause=0.02)
        seconds = time.perf_counter() - began
        spent = [after - earlier for after, earlier in zip(self.counters(), before)]
        totals = self.call("GET", run)
        self.call("DELETE", run)
        if totals["failedInputs"] or totals["skippedInputs"]:
            raise CaseFailed("some files were not read")
        return Pass(seconds, *spent, totals["reads"], totals["bases"], totals["hits"], "")

    def mean_of_files(self, *search):
        """The mean pass, since not each has a garbage collection, and how many of its files went whole to a node."""
        before = {member["address"]: member["inputsDone"] for member in self.members()}
        passes = [self.search_files(*search) for _ in range(self.bench.repeat)]
        whole = sum(member["inputsDone"] - before.get(member["address"], 0) for member in self.members())
        times = {name: statistics.mean(getattr(each, name) for each in passes)
                 for name in ("seconds", "gateway_cpu", "gateway_compiling", "node_cpu")}
        return replace(passes[0], **times), whole / len(passes)

    def warm_up_on_files(self, *search, most=MOST_WARM_UP_PASSES):
        """Until every node has had files of this search, and then until the gateway's compilers are quiet."""
        before = {member["address"]: member["inputsDone"] for member in self.members() if member["threads"]}
        while any(member["inputsDone"] == before.get(member["address"]) for member in self.members()):
            self.search_files(*search)
        for _ in range(most):
            last = self.search_files(*search)
            if last.gateway_compiling < QUIET_SHARE * last.gateway_cpu:
                break

    def idle_share(self):
        """The share of a core that the gateway takes while nothing is searched, without its compilers."""
        before = self.counters()
        time.sleep(IDLE_SECONDS)
        cpu, compiling, _ = (after - earlier for after, earlier in zip(self.counters(), before))
        return (cpu - compiling) / IDLE_SECONDS

    def warm_up(self, settings, reads):
        """Until every node has loaded the reference, and has then had some whole passes to compile."""
        while not all(member["batchesDone"] for member in self.members() if member["threads"]):
            self.search(settings, reads, hits_hashed=False)
        for _ in range(GATEWAY_WARM_UP_PASSES if self.apart else WARM_UP_PASSES):
            self.search(settings, reads, hits_hashed=False)

    def median(self, settings, reads):
        passes = [self.search(settings, reads, hits_hashed=left == 1) for left in range(self.bench.repeat, 0, -1)]
        middle = statistics.median_low(each.seconds for each in passes)
        return replace(next(each for each in passes if each.seconds == middle), digest=passes[-1].digest)


def scale(bench, reference, reads, settings, apart=False):
    with Cluster(bench, apart) as cluster:
        cluster.start()
        cluster.use(reference)
        cluster.warm_up(settings, reads)
        two = cluster.median(settings, reads)
        cluster.remove_node()
        one = cluster.median(settings, reads)
    if one.digest != two.digest:
        raise CaseFailed("one node and two gave different hits")
    bench.ratio(f"{one.reads:,} reads, {one.hits:,} hits, two nodes", two, "one node", one)
    for name, each in (("one node", one), ("two nodes", two)) if apart else ():
        bench.note(f"{name}: {each.costs()}")


def gzip_files(bench, source, copies):
    """A FASTQ file, some times over, as a folder of gzip files. Read names differ, or a watch would skip repeats."""
    def make(folder):
        folder.mkdir(exist_ok=True)
        with contextlib.ExitStack() as stack:
            files = [stack.enter_context(gzip.open(folder / f"part{n}_barcode01.fq.gz", "wb", 1)) for n in range(FILES)]
            turns = itertools.cycle(files)
            for copy in range(copies):
                with (gzip.open if source.endswith(".gz") else open)(bench.data / source, "rb") as lines:
                    for header, *rest in zip(*[lines] * 4):
                        next(turns).write(b"@%d_%s" % (copy, header[1:]) + b"".join(rest))
    return bench.prepared(f"{source}-x{copies}-in-{FILES}", make)


def compressed(bench, source, blocked):
    """A file as one gzip stream, or as BGZF."""
    def make(path):
        with open(bench.data / source, "rb") as plain, open(path, "wb") if blocked else gzip.open(path, "wb", 1) as out:
            while text := plain.read(60_000):
                out.write(bgzf_block(text) if blocked else text)
            out.write(bgzf_block(b"") if blocked else b"")
    return bench.prepared(f"{source}.{'bgz' if blocked else 'gz'}", make)


def bgzf_block(text):
    deflated = zlib.compress(text, 1, wbits=-15)
    header = bytes.fromhex("1f8b08040000000000ff060042430200")
    return header + struct.pack("<H", len(deflated) + 25) + deflated + struct.pack("<II", zlib.crc32(text), len(text))


def small_files(bench):
    def make(folder):
        folder.mkdir(exist_ok=True)
        with gzip.open(bench.data / "staph.fq.gz", "rb") as lines:
            records = itertools.cycle([record for record in zip(*[lines] * 4) if len(record[1]) < 5000])
        for n in range(SMALL_FILES):
            text = b"".join(b"@%d_%s" % (n, b"".join(record)[1:]) for record in itertools.islice(records, SMALL_READS))
            (folder / f"part{n}_barcode01.fq.gz").write_bytes(gzip.compress(text, 1))
    return bench.prepared("small-files", make)


def padded_files(bench):
    """Large files of a few reads, which have long descriptions."""
    def make(folder):
        folder.mkdir(exist_ok=True)
        with gzip.open(bench.data / "staph.fq.gz", "rb") as lines:
            records = list(itertools.islice(zip(*[lines] * 4), 20))
        padding = b"x" * (PADDED_BYTES // len(records))
        text = b"".join(header.rstrip() + b" " + padding + b"\n" + b"".join(rest) for header, *rest in records)
        for n in range(FILES):
            (folder / f"part{n}_barcode01.fq").write_bytes(text)
    return bench.prepared("padded-files", make)


FILE_SEARCHES = {
    "detect, uploads": ("resfinder.fa", "staph.fq.gz", 150, False, {"mode": "detect"}),
    "detect, watched": ("resfinder.fa", "staph.fq.gz", 150, True, {"mode": "detect"}),
    "screen, uploads": ("ecoli-k12.fa", "nanopore-x25.fq", 3, False, {"mode": "screen"}),
    "map, uploads": ("chrX.fa", "chrX-reads.fq", 3, False, {"mode": "map", "k": 4}),
}


def warm_up_gateway(bench, cluster, searches):
    # Every search comes first, or what is compiled would be thrown away when a new one starts.
    for reference, search in searches.values():
        cluster.use(reference)
        cluster.warm_up_on_files(*search, most=0)
    cluster.reference = "resfinder.fa"
    for _ in range(SMALL_RUNS):
        for watched in False, True:
            cluster.search_files({"mode": "detect"}, small_files(bench), watched)
        for _ in range(PADDED_RUNS):
            cluster.search_files({"mode": "detect"}, padded_files(bench), False)


def files(bench):
    """Each search on two nodes, and then each on one. They share a gateway, which is slow to warm."""
    searches = {name: (reference, (settings, gzip_files(bench, source, copies), watched))
                for name, (reference, source, copies, watched, settings) in FILE_SEARCHES.items()}
    with Cluster(bench, apart=True) as cluster:
        cluster.start()
        warm_up_gateway(bench, cluster, searches)
        on_two = {}
        for name, (reference, search) in searches.items():
            cluster.reference = reference
            cluster.warm_up_on_files(*search)
            on_two[name] = cluster.mean_of_files(*search)
        idle_with_two = cluster.idle_share()
        cluster.remove_node()
        idle_with_one = cluster.idle_share()
        bench.note(f"an idle gateway takes {idle_with_one:.2%} of a core with one node, {idle_with_two:.2%} with two")
        for name, (reference, search) in searches.items():
            cluster.reference = reference
            # A node's leaving makes the gateway compile some code again.
            cluster.warm_up_on_files(*search, most=1)
            one, two = cluster.mean_of_files(*search), on_two[name]
            if one[0].hits != two[0].hits:
                raise CaseFailed("one node and two gave different hits")
            bench.ratio(f"{name}: {one[0].reads:,} reads, {one[0].hits:,} hits, two nodes", two[0], "one node", one[0])
            for nodes, (each, whole), idle in ("one node", one, idle_with_one), ("two nodes", two, idle_with_two):
                bench.note(f"  {nodes}: {whole:.0f} of {FILES} files went whole; {each.costs()}; {each.lasting_costs(idle)}")


def fresh(bench):
    """What uploads cost a gateway that has only just started."""
    reference, source, copies, watched, settings = FILE_SEARCHES["screen, uploads"]
    folder = gzip_files(bench, source, copies)
    with Cluster(bench, apart=True) as cluster:
        cluster.start()
        cluster.use(reference)
        for _ in range(2):
            cluster.search_files(settings, small_files(bench), watched)
        bench.note(f"screen, uploads: {cluster.mean_of_files(settings, folder, watched)[0].costs()}")


def cores(bench):
    """The most that a second node can gain here: commands that share nothing but the machine."""
    reference, source, copies, _, _ = FILE_SEARCHES["screen, uploads"]
    reads = sorted(gzip_files(bench, source, copies).iterdir())

    def screen_on(core):
        return bench.once("taskset", "--cpu-list", core, bench.nearmiss, "screen", "--threads", "1",
                          "-r", bench.data / reference, *reads).seconds

    pinned = sorted(os.sched_getaffinity(0))[:2]
    with ThreadPoolExecutor(2) as both:
        rounds = [(screen_on(pinned[0]), statistics.mean(both.map(screen_on, pinned))) for _ in range(bench.repeat)]
    alone, together = (statistics.mean(times) for times in zip(*rounds))
    bench.ratio("screen, for each of two commands at once", together / 2, "one alone", alone)


def chrx(apart=False, **settings):
    return lambda bench: scale(bench, "chrX.fa", bench.data / "chrX-reads.fq", {"mode": "map", **settings}, apart)


def screen(apart=False):
    return lambda bench: scale(bench, "ecoli-k12.fa", bench.data / "nanopore-x25.fq", {"mode": "screen"}, apart)


def screen_compressed(blocked):
    return lambda bench: scale(bench, "ecoli-k12.fa", compressed(bench, "nanopore-x25.fq", blocked), {"mode": "screen"}, True)


CASES = {
    "edit": chrx(k=4),
    "hamming": chrx(metric="hamming", k=3),
    "screen": screen(),
    "edit-apart": chrx(apart=True, k=4),
    "best-apart": chrx(apart=True, k=4, best=True),
    "screen-apart": screen(apart=True),
    "screen-bgzf": screen_compressed(blocked=True),
    "screen-gzip": screen_compressed(blocked=False),
    "files": files,
    "fresh": fresh,
    "cores": cores,
}
