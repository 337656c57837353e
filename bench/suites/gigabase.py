"""A gigabase of nanopore reads, where each further base counts for more than the start, and how threads share the work."""

import gzip
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from harness import Bench, CaseFailed

from suites.gapped import isolate
from suites.map import our_index

FILES = 250
SHORT_READ_FILES = 20
MANY_THREADS = 16


def isolate_files(bench: Bench) -> list[Path]:
    """One barcode's folder, with the isolate's reads in each file under other names."""
    def make(folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        lines = isolate(bench)
        names = lines[::4]
        for copy in range(FILES):
            lines[::4] = [f"@{copy}_{name[1:]}" for name in names]
            (folder / f"reads_{copy}.fastq.gz").write_bytes(gzip.compress("\n".join([*lines, ""]).encode(), 1))

    return sorted(bench.prepared("barcode01", make).iterdir())


def short_read_files(bench: Bench) -> list[Path]:
    def make(folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        lines = (bench.data / "chrX-reads.fq").read_bytes().splitlines(keepends=True)
        each = len(lines) // SHORT_READ_FILES
        for part in range(SHORT_READ_FILES):
            (folder / f"part{part:02}.fq.gz").write_bytes(gzip.compress(b"".join(lines[part * each:][:each]), 1))

    return sorted(bench.prepared("chrX-parts", make).iterdir())


def detect(bench: Bench) -> None:
    """KMA's time leaves out its index."""
    kma, genes, files = bench.peer("kma"), bench.data / "resfinder.fa", isolate_files(bench)
    bench.once(kma, "index", "-i", genes, "-o", bench.work / "kma-panel")
    ours = bench.time(bench.nearmiss, "detect", "-r", genes, files[0].parent, "--threads", 2)
    theirs = bench.time(kma, "-i", *files, "-t_db", bench.work / "kma-panel", "-o", bench.work / "kma", "-ont", "-t", 2)
    bench.ratio(f"1 Gbp in {FILES} gzip files on ResFinder", ours, "KMA -ont", theirs,
                f"CPU {ours.cpu_seconds:.1f} s against {theirs.cpu_seconds:.1f} s")


def screen(bench: Bench) -> None:
    genome, reads = bench.data / "ecoli-k12.fa", [bench.data / "nanopore-x25.fq"] * 5
    minimap2 = bench.peer("minimap2")
    ours = bench.time(bench.nearmiss, "screen", "-r", genome, *reads, "--threads", 2, stdout=bench.work / "screen.tsv")
    theirs = bench.time(minimap2, "-x", "map-ont", "-t", 2, genome, *reads, stdout=bench.work / "screen.paf")
    bench.ratio("1.08 Gbp on E. coli, ungapped", ours, "minimap2", theirs,
                f"CPU {ours.cpu_seconds:.1f} s against {theirs.cpu_seconds:.1f} s")


def busiest_threads(bench: Bench, what: str, *arguments: object) -> None:
    """Samples each thread's CPU time from /proc, so it misses up to 20 ms of each that ends."""
    seen: dict[str, tuple[int, str]] = {}
    words = [str(word) for word in (bench.nearmiss, *arguments, "--threads", MANY_THREADS)]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, cwd=bench.work) as process:
        while process.poll() is None:
            for task in Path(f"/proc/{process.pid}/task").iterdir():
                try:
                    seen[task.name] = int((task / "schedstat").read_text().split()[0]), (task / "comm").read_text().strip()
                except OSError:
                    continue
            time.sleep(0.02)
    if process.returncode:
        raise CaseFailed(f"{what}: status {process.returncode}")
    total = sum(nanos for nanos, _ in seen.values())
    shares = ", ".join(f"{name} {100 * nanos / total:.1f}%" for nanos, name in sorted(seen.values(), reverse=True)[:4])
    bench.note(f"{what}, --threads {MANY_THREADS}: {total / 1e9:.1f} CPU-s; the busiest threads are {shares}")


def threads(bench: Bench) -> None:
    busiest_threads(bench, "detect", "detect", "-r", bench.data / "resfinder.fa", isolate_files(bench)[0].parent)
    busiest_threads(bench, f"map, 3M reads in {3 * SHORT_READ_FILES} gzip files to BAM", "map", "-r", our_index(bench),
                    *short_read_files(bench) * 3, "-o", bench.work / "threads.bam")


CASES: dict[str, Callable[[Bench], None]] = {"detect": detect, "screen": screen, "threads": threads}
