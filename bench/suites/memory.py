"""Live heap of `map` under a 1 GB cap: ten times the reads, a stalled consumer and poly-A reads."""
import os
import re
import signal
import subprocess
import tempfile
import threading
import time
from itertools import islice

from harness import CaseFailed
from suites.map import our_index

# At each SIGQUIT the JVM then collects fully and prints what is left.
JAVA_OPTS = "-Xmx1g -XX:+PrintClassHistogram"
SAMPLE_SECONDS = 0.5
STALL_SECONDS = 6
# Samples land at chance moments, so two runs may differ by what is in flight.
SLACK_MB = 64


def measure(bench, index, reads, *flags, stall=0):
    """Maps reads from a pipe. Gives the most live heap in MB, and a line that describes the run."""
    command = [bench.nearmiss, "map", "-r", index, "-", "--threads", "2", *flags]
    fed = lines = 0

    def feed():
        nonlocal fed
        with open(reads, "rb") as source, process.stdin as pipe:
            while block := source.read(1 << 20):
                pipe.write(block)
                fed += len(block)

    def consume():
        nonlocal lines, fed_in_stall
        time.sleep(stall)
        fed_in_stall = fed
        while block := process.stdout.read(1 << 20):
            lines += block.count(b"\n")

    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors,
                                   env={**os.environ, "JAVA_OPTS": JAVA_OPTS})
        fed_in_stall = 0
        process.stdout.readline()  # the header: the JVM is up and handles the signal
        threading.Thread(target=feed, daemon=True).start()
        consumer = threading.Thread(target=consume)
        consumer.start()
        while consumer.join(SAMPLE_SECONDS) or consumer.is_alive():
            process.send_signal(signal.SIGQUIT)
        process.wait()
        errors.seek(0)
        text = errors.read().decode(errors="replace")
    samples = [int(size) / 1e6 for size in re.findall(r"^Total +\d+ +(\d+)$", text, re.M)]
    if process.returncode or not samples:
        raise CaseFailed(f"status {process.returncode}, {len(samples)} heap samples: {text[-400:]}")
    stalled = f", {fed_in_stall / 1e6:.0f} of {fed / 1e6:.0f} MB read during the stall" if stall else ""
    return max(samples), f"{lines:,} hits, live heap at most {max(samples):.0f} MB in {len(samples)} samples{stalled}"


def tenfold(bench, index, make_reads, count, *flags, stall=0):
    heaps = []
    for reads in (count, 10 * count):
        heap, description = measure(bench, index, make_reads(reads), *flags, stall=stall)
        bench.note(f"{reads:,} reads, {' '.join(flags)}: {description}")
        heaps.append(heap)
    if heaps[1] > heaps[0] + SLACK_MB:
        raise CaseFailed("the heap grew with the input")


def chr_x(bench, stall=0):
    def first_reads(count):
        def cut(path):
            with open(bench.data / "chrX-reads.fq") as whole, open(path, "w") as part:
                part.writelines(islice(whole, 4 * count))
        return bench.prepared(f"chrX-first-{count}.fq", cut)

    tenfold(bench, our_index(bench), first_reads, 100_000, "--metric", "hamming", "-k", "3", stall=stall)


def poly_a(bench):
    """Every read has 200,000 tied hits, which also sends --best through its temporary file."""
    reference = bench.prepared("poly-a.fa", lambda path: path.write_text(f">tail\n{'A' * 200_099}\n"))

    def reads(count):
        text = "".join(f">r{i}\n{'A' * 100}\n" for i in range(count))
        return bench.prepared(f"poly-a-{count}.fa", lambda path: path.write_text(text))

    tenfold(bench, reference, reads, 10, "--metric", "hamming", "-k", "3", stall=STALL_SECONDS / 3)
    tenfold(bench, reference, reads, 10, "--metric", "edit", "-k", "4", "--best")


CASES = {"reads": chr_x, "stalled": lambda bench: chr_x(bench, STALL_SECONDS), "poly-a": poly_a}
