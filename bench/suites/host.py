"""What deplete removes and keeps, with human chrX and chrM as the host, and its speed beside minimap2."""

import random
import re
from collections.abc import Callable
from pathlib import Path

from harness import Bench
from human import depleted, either_strand, illumina_reads, known_stretch, with_errors

from suites.gapped import isolate_many_times

# A name, the number of reads, their least and greatest length, their share of errors, and whether those include indels.
KINDS = (
    ("150 bases, 99%", 20_000, 150, 150, 0.01, True),
    ("100 bases, 92%", 10_000, 100, 100, 0.08, True),
    ("150 bases, 92%", 30_000, 150, 150, 0.08, True),
    ("150 bases, 92%, substitutions only", 30_000, 150, 150, 0.08, False),
    ("500 bases, 92%", 10_000, 500, 500, 0.08, True),
    ("1 to 10 kb, 92%", 2_000, 1_000, 10_000, 0.08, True),
    ("1 to 10 kb, 99%", 2_000, 1_000, 10_000, 0.01, True),
)


def host_files(bench: Bench) -> list[Path]:
    return [bench.data / "chrX.fa", bench.data / "chrM-human.fa.gz"]


def host_index(bench: Bench) -> Path:
    return Path(bench.prepared("host.nmh", lambda path: bench.once(bench.nearmiss, "index", *host_files(bench), "-o", path)))


def simulated(bench: Bench, genome: str) -> Path:
    """Reads of every kind, each named for the number of its kind."""
    def make(path: Path) -> None:
        seeded = random.Random(1)
        letters = re.sub(rb">.*", b"N", (bench.data / genome).read_bytes()).replace(b"\n", b"").upper()
        with path.open("wb") as fasta:
            for kind, (_, count, least, most, rate, indels) in enumerate(KINDS):
                for number in range(count):
                    _, read = known_stretch(letters, seeded.randint(least, most), seeded)
                    errors = sum(seeded.random() < rate for _ in read)
                    fasta.write(b">%d:%d\n%s\n" % (kind, number, either_strand(with_errors(read, errors, seeded, indels), seeded)))

    return Path(bench.prepared(f"kinds-of-{genome}", make))


def accuracy(bench: Bench) -> None:
    def report(what: str, removed: int, total: int) -> None:
        bench.note(f"{what}: {removed:,} of {total:,} removed ({100 * removed / total:.2f}%)")

    deplete = (bench.nearmiss, "deplete", "-r", host_index(bench))
    kept = bench.work / "kept.fa"
    for genome in ("chrX.fa", "plasmodium.fa"):
        bench.once(*deplete, simulated(bench, genome), stdout=kept)
        text = kept.read_bytes()
        for kind, (name, count, *_) in enumerate(KINDS):
            report(f"{genome}, {name}", count - text.count(b">%d:" % kind), count)
    for name in ("chrX-reads.fq", "staph.fq.gz", "nanopore.fq.gz"):
        report(name, *depleted(bench.once(*deplete, bench.data / name)))
    mates = ("-1", bench.data / "chrM-read_1.fa.gz", "-2", bench.data / "chrM-read_2.fa.gz")
    report("real pairs of chrM", *depleted(bench.once(*deplete, *mates)))


def minimap2_index(bench: Bench, preset: str) -> Path:
    command = (bench.peer("minimap2"), "-x", preset, "-d")
    return Path(bench.prepared(f"chrX-{preset}.mmi", lambda path: bench.once(*command, path, bench.data / "chrX.fa")))


def speed(bench: Bench) -> None:
    """Both have a stored index. minimap2 only maps, without alignments, and writes no reads."""
    minimap2 = bench.peer("minimap2")
    long_reads, short_reads = [isolate_many_times(bench)] * 2, [illumina_reads(bench)]
    for what, preset, reads in (("396 Mbp of long reads", "map-ont", long_reads), ("150 Mbp of short reads", "sr", short_reads)):
        ours = bench.time(bench.nearmiss, "deplete", "-r", host_index(bench), *reads, "--threads", 2, "-o", bench.work / "kept.fq")
        peer = bench.time(minimap2, "-x", preset, "-t", 2, minimap2_index(bench, preset), *reads)
        bench.ratio(f"{what} that stay", ours, "minimap2", peer, f"CPU {ours.cpu_seconds:.1f} s against {peer.cpu_seconds:.1f} s")


CASES: dict[str, Callable[[Bench], None]] = {"accuracy": accuracy, "speed": speed}
