"""The service beside the command line, its latency, many subscribers, and a soak."""
import gzip
import itertools
import os
import re
import shutil
import statistics
import time
from concurrent.futures import ThreadPoolExecutor

from harness import CaseFailed
from serving import Server, Subscriber, follow_to_end

SEARCHES = {"hamming": 3, "edit": 4}
TICK_SECONDS = 0.005
LATENCY_SECONDS = 10


def chrx_server(bench):
    """A server that holds chrX. The index is built the first time, and stays in the work folder."""
    server = Server(bench, "service-chrX", "--threads", 2)
    if not server.call("GET", "/v1/references")["references"]:
        server.put_file("/v1/references/chrX", bench.data / "chrX.fa")
    return server


def upload_chrx(bench, server, metric):
    os.sync()
    start = time.perf_counter()
    run = server.open_run(reference="chrX", metric=metric, k=SEARCHES[metric])
    stored = server.put_file(f"{run}/inputs/reads", bench.data / "chrX-reads.fq")
    return run, stored["reads"], time.perf_counter() - start


def throughput(bench, metric):
    """From opening the run to the upload's answer, on a server that has just started, and once more."""
    with chrx_server(bench):
        index = next((bench.work / "service-chrX" / "references").glob("*.nmi"))
    hits = bench.work / "service-cli.tsv"
    command = bench.time(bench.nearmiss, "map", "-r", index, "--metric", metric, "-k", SEARCHES[metric],
                         "--threads", 2, bench.data / "chrX-reads.fq", "-o", hits)
    first, second = [], []
    for attempt in range(bench.repeat):
        with chrx_server(bench) as server:
            run, _, took = upload_chrx(bench, server, metric)
            first.append(took)
            second.append(upload_chrx(bench, server, metric)[2])
            if attempt == 0 and server.call("GET", f"{run}/hits") != hits.read_bytes():
                raise CaseFailed("the service's hits are not the command line's")
    hits.unlink()
    for label, seconds in (("a new server's first run", first), ("its second", second)):
        bench.ratio(f"{metric} k={SEARCHES[metric]}, {label}", statistics.median(seconds), "command line", command)


def latency(bench, metric):
    """From when a read is due to be sent until its hits arrive; each message counts by its oldest read."""
    with chrx_server(bench) as server, open(bench.data / "chrX-reads.fq", "rb") as reads:
        _, count, seconds = upload_chrx(bench, server, metric)
        per_tick = round(count / seconds / 2 * TICK_SECONDS)
        chunks = [b"".join(itertools.islice(reads, 4 * per_tick)) for _ in range(int(LATENCY_SECONDS / TICK_SECONDS))]
        chunks = [chunk for chunk in chunks if chunk]
        for state in ("the JVM's first feed", "warm"):
            run = server.open_run(reference="chrX", metric=metric, k=SEARCHES[metric])
            bench.note(f"{metric}, {per_tick / TICK_SECONDS:,.0f} reads/s (half load), {state}: "
                       f"read to feed {percentiles(paced_delays(server, run, chunks))}")


def paced_delays(server, run, chunks):
    """Sends a chunk each tick, and returns the delay of each feed message in milliseconds."""
    tick_of = {name: tick for tick, chunk in enumerate(chunks) for name in chunk.split(b"\n")[::4]}
    subscriber = Subscriber(server, run)
    os.sync()
    start = time.perf_counter() + 0.1

    def paced():
        for tick, chunk in enumerate(chunks):
            time.sleep(max(0, start + tick * TICK_SECONDS - time.perf_counter()))
            yield chunk

    delays = []
    with ThreadPoolExecutor() as pool:
        sending = pool.submit(upload_and_finish, server, run, paced())
        while not subscriber.ended:
            for message in subscriber.receive():
                due = tick_of[b"@" + re.search(rb'"query":"([^"]*)"', message)[1]] * TICK_SECONDS
                delays.append(1000 * (time.perf_counter() - start - due))
        sending.result()
    return delays


def percentiles(delays):
    delays = sorted(delays)
    return ", ".join(f"p{rank} {delays[len(delays) * rank // 100]:.0f} ms" for rank in (50, 90, 99))


def upload_and_finish(server, run, body):
    start = time.perf_counter()
    try:
        return server.call("PUT", f"{run}/inputs/reads", body)["hits"], time.perf_counter() - start
    finally:
        server.call("POST", f"{run}/finish")


def fairness(bench):
    """Two runs get the same reads at once, one of them through four inputs."""
    with chrx_server(bench) as server, ThreadPoolExecutor(5) as pool:
        upload_chrx(bench, server, "hamming")
        runs = [server.open_run(reference="chrX", metric="hamming", k=SEARCHES["hamming"]) for _ in range(2)]
        paths = [f"{runs[0]}/inputs/only", *(f"{runs[1]}/inputs/{number}" for number in range(4))]
        uploads = [pool.submit(server.put_file, path, bench.data / "chrX-reads.fq") for path in paths]
        uploads[0].result()
        one, four = (server.call("GET", run)["reads"] for run in runs)
        bench.note(f"while a run with one input stored {one:,} reads, a run with four stored {four:,}")
        for upload in uploads:
            upload.result()


def bee_reads(bench, count):
    with gzip.open(bench.data / "bee-reads.fq.gz") as reads:
        return b"".join(itertools.islice(reads, 4 * count))


def subscribers(bench):
    """Each subscriber is owed more than its socket can buffer."""
    reads = bee_reads(bench, 40_000)
    with Server(bench, "service-bee", "--threads", 2, java_options="-Xmx256m") as server:
        server.put_file("/v1/references/bee", bench.data / "bee-viruses.fa")
        upload_and_finish(server, server.open_run(reference="bee"), reads)
        heap_before = server.live_heap_mb()
        run = server.open_run(reference="bee")
        stalled = [Subscriber(server, run, receive_buffer=4096) for _ in range(20)]
        active = [Subscriber(server, run) for _ in range(180)]
        start = time.perf_counter()
        with ThreadPoolExecutor() as pool:
            sending = pool.submit(upload_and_finish, server, run, reads)
            follow_to_end(active)
            hits, stored = sending.result()
        seconds = time.perf_counter() - start
        if any(subscriber.last_seq != hits for subscriber in active):
            raise CaseFailed("a subscriber lacks hits")
        bench.note(f"180 subscribers each got all {hits:,} hits in {seconds:.1f} s (stored after {stored:.1f} s), "
                   f"while {len(stalled)} stalled; live heap {heap_before:.0f} MB before, "
                   f"{server.live_heap_mb():.0f} MB with the {server.metric('nearmiss_feeds'):.0f} still connected")


def soak(bench):
    """Uploads, watched files, feeds and short runs come and go. SOAK_MINUTES sets for how long."""
    reads = bee_reads(bench, 500)
    root = bench.work / "service-soak-folder"
    shutil.rmtree(root, ignore_errors=True)
    (root / "run").mkdir(parents=True)
    with Server(bench, "service-soak", "--threads", 2, "--watch-root", root, java_options="-Xmx256m") as server:
        server.put_file("/v1/references/bee", bench.data / "bee-viruses.fa")
        run = server.open_run(reference="bee", watch="run", alerts=[{"target": "*", "sample": "*"}])
        stalled = Subscriber(server, run, receive_buffer=4096)
        with ThreadPoolExecutor() as pool:
            steady = Subscriber(server, run)
            following = pool.submit(follow_to_end, [steady])
            try:
                rounds = itertools.count()
                for minute in range(1, int(os.environ.get("SOAK_MINUTES", 15)) + 1):
                    end = time.monotonic() + 60
                    while time.monotonic() < end:
                        soak_round(server, run, root, reads, next(rounds))
                        time.sleep(1)
                    bench.note(f"minute {minute}: {server.call('GET', run)['hits']:,} hits, "
                               f"live heap {server.live_heap_mb():.1f} MB, "
                               f"{server.metric('process_files_open_files'):.0f} open files, "
                               f"{server.metric('jvm_threads_live_threads'):.0f} threads")
            finally:
                server.call("POST", f"{run}/finish")
            following.result()
        stalled.socket.close()
        if steady.last_seq != server.call("GET", run)["hits"]:
            raise CaseFailed("the steady subscriber lacks hits")


def soak_round(server, run, root, reads, number):
    server.call("PUT", f"{run}/inputs/barcode{number % 12 + 1:02}/{number}.fq", reads)
    (root / "next").write_bytes(gzip.compress(reads, 1))
    (root / "next").rename(root / "run" / f"{number}.fastq.gz")
    for route in ("summary", "hits/latest", "hits/1", "throughput", "inputs?limit=20"):
        server.call("GET", f"{run}/{route}")
    Subscriber(server, run).socket.close()
    if number % 5 == 0:
        short = server.open_run(reference="bee", k=number % 3)
        upload_and_finish(server, short, reads)
        server.call("DELETE", short)


CASES = {
    "hamming": lambda bench: throughput(bench, "hamming"),
    "edit": lambda bench: throughput(bench, "edit"),
    "latency": lambda bench: latency(bench, "hamming"),
    "fairness": fairness,
    "subscribers": subscribers,
    "soak": soak,
}
