"""A human-size genome made of diverged copies of chrX, and what it costs to index, map to and remove."""

import random
import re
from pathlib import Path

from harness import Bench, CaseFailed, Timing

COPIES = 45
# Each copy's distance from chrX. Two copies are twice as far apart.
SUBSTITUTIONS_IN_256 = 10
BASES_BETWEEN_INDELS = 1000

SHORT_READS_EACH, LONG_READS_EACH = 2_500, 200
LONG_READ_BASES, LONG_READ_ERRORS = 8_000, 0.08
MEMORY_LIMIT_GB = 16

COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")
# XOR with 1, 2 or 3 turns a base's code into another base's, and leaves an unknown one unknown.
CODES = bytes(b"ACGTN".find(byte) if byte in b"ACGT" else 4 for byte in range(256))
LETTERS = b"ACGT".ljust(256, b"N")


def diverged(codes: bytes, seeded: random.Random) -> bytes:
    changes = bytes(1 + byte % 3 if byte < SUBSTITUTIONS_IN_256 else 0 for byte in range(256))
    mask = seeded.randbytes(len(codes)).translate(changes)
    letters = (int.from_bytes(codes) ^ int.from_bytes(mask)).to_bytes(len(codes)).translate(LETTERS)
    pieces, start = [], 0
    while start < len(letters):
        end = start + seeded.randrange(4, 2 * BASES_BETWEEN_INDELS)
        pieces.append(letters[start:end])
        start = end + seeded.choice((-3, -2, -1, 1, 2, 3))
    return b"".join(pieces)


def known_stretch(letters: bytes, length: int, seeded: random.Random) -> tuple[int, bytearray]:
    while True:
        start = seeded.randrange(len(letters) - length)
        if b"N" not in letters[start:start + length]:
            return start, bytearray(letters[start:start + length])


def either_strand(read: bytearray, seeded: random.Random) -> bytes:
    return bytes(read.translate(COMPLEMENT)[::-1] if seeded.random() < 0.5 else read)


def short_read(name: bytes, letters: bytes, seeded: random.Random) -> bytes:
    """100 bases with two substitutions and a deletion, named for their source."""
    start, read = known_stretch(letters, 101, seeded)
    del read[seeded.randrange(10, 90)]
    for at in seeded.sample(range(10, 90), 2):
        read[at] = seeded.choice(b"ACGT")
    return b">%s:%d-%d\n%s\n" % (name, start, start + 101, either_strand(read, seeded))


def with_errors(read: bytearray, errors: int, seeded: random.Random, indels: bool = True) -> bytearray:
    """Substitutions, and insertions and deletions in equal parts with them."""
    for at in sorted(seeded.sample(range(len(read)), errors), reverse=True):
        base, other = read[at], seeded.choice(b"ACGT".replace(read[at:at + 1], b""))
        read[at:at + 1] = seeded.choice((bytes([other]), bytes([base, other]), b"")) if indels else bytes([other])
    return read


def long_read(name: bytes, letters: bytes, seeded: random.Random) -> bytes:
    length = seeded.randrange(LONG_READ_BASES // 8, 2 * LONG_READ_BASES - LONG_READ_BASES // 8)
    start, read = known_stretch(letters, length, seeded)
    read = with_errors(read, round(length * LONG_READ_ERRORS), seeded)
    return b">%s:%d\n%s\n" % (name, start, either_strand(read, seeded))


def illumina_reads(bench: Bench, qualities: bool = True) -> Path:
    """Reads of 150 bases of E. coli, with three bins of qualities and the errors that they state: 150 Mbp, or 15 as FASTA."""
    def make(path: Path) -> None:
        seeded = random.Random(1)
        letters = b"".join((bench.data / "ecoli-k12.fa").read_bytes().splitlines()[1:]).upper()
        with path.open("wb") as out:
            for number in range(100_000):
                _, read = known_stretch(letters, 150, seeded)
                # Most reads are good, and a few are poor throughout.
                poor = min(0.4, seeded.expovariate(1 / 0.04))
                bins = bytes(seeded.choices(b",:F", (poor, poor, 1 - 2 * poor), k=len(read)))
                for at, quality in enumerate(bins):
                    if seeded.random() < 10 ** ((33 - quality) / 10):
                        read[at] = seeded.choice(b"ACGT".replace(read[at:at + 1], b""))
                out.write(b"@%d\n%s\n+\n%s\n" % (number, read, bins) if qualities else b">%d\n%s\n" % (number, read))
        if qualities:
            path.write_bytes(path.read_bytes() * 10)

    return Path(bench.prepared("illumina.fq" if qualities else "illumina.fa", make))


def inputs(bench: Bench) -> Path:
    """A folder with genome.fa, and reads of it in short.fa and long.fa."""
    def make(folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        seeded = random.Random(1)
        codes = b"".join((bench.data / "chrX.fa").read_bytes().splitlines()[1:]).upper().translate(CODES)
        with (folder / "genome.fa").open("wb") as genome, (folder / "short.fa").open("wb") as short, \
                (folder / "long.fa").open("wb") as long:
            for number in range(COPIES):
                name, letters = b"c%d" % number, diverged(codes, seeded)
                genome.writelines((b">", name, b"\n", letters, b"\n"))
                short.writelines(short_read(name, letters, seeded) for _ in range(SHORT_READS_EACH))
                long.writelines(long_read(name, letters, seeded) for _ in range(LONG_READS_EACH))

    return Path(bench.prepared("human", make))


def report(bench: Bench, what: str, run: Timing, outcome: str) -> None:
    resident = run.peak_mb * 2**20 / 1e9
    bench.note(f"{what}: {run.seconds:.1f} s, {run.cpu_seconds:.1f} CPU-s, {resident:.1f} GB resident; {outcome}")
    if resident > MEMORY_LIMIT_GB:
        raise CaseFailed(f"{what} does not fit in {MEMORY_LIMIT_GB} GB")


def map_reads(bench: Bench, index: Path, reads: Path, hits: Path) -> None:
    run = bench.once(bench.nearmiss, "map", "-r", index, reads, "-k", 4, "--threads", 2, "-o", hits)
    planted, rows, in_place = reads.read_bytes().count(b">"), -1, set()
    with hits.open() as lines:
        for line in lines:
            row = line.split("\t")
            rows += 1
            name, _, span = row[0].partition(":")
            # In a tandem repeat, a hit as good may stand for the planted one a few bases away.
            if name == row[4] and int(row[5]) < int(span.split("-")[1]) and int(span.split("-")[0]) < int(row[6]):
                in_place.add(row[0])
    report(bench, f"map, {planted:,} reads, 4 edits", run, f"{rows:,} hits")
    lost = {name[1:] for name in reads.read_text().splitlines()[::2]} - in_place
    if lost:
        raise CaseFailed(f"{len(lost):,} reads have no hit at their source, such as {min(lost)}")


def depleted(run: Timing) -> tuple[int, int]:
    """The reads that deplete says it removed, and those that it was given."""
    (removed, total), = re.findall(r"removed ([\d,]+) of ([\d,]+)", run.stderr)
    return int(removed.replace(",", "")), int(total.replace(",", ""))


def build_index(bench: Bench, index: Path, *flags: object) -> None:
    built = bench.once(bench.nearmiss, "index", inputs(bench) / "genome.fa", "-o", index, *flags, "--threads", 2)
    report(bench, f"index of {COPIES} copies of chrX", built, f"a file of {index.stat().st_size / 1e9:.1f} GB")


def host(bench: Bench) -> None:
    index, kept = bench.work / "large.nmh", bench.work / "large.kept.fq"
    samples = {
        "long reads of the host": [inputs(bench) / "long.fa"],
        "short reads of the host": [inputs(bench) / "short.fa"],
        "nanopore reads of E. coli": [bench.data / "nanopore-x25.fq"] * 5,
        "nanopore reads of S. aureus, as gzip": [bench.data / "staph.fq.gz"] * 125,
        "short reads of E. coli": [illumina_reads(bench)] * 4,
        "short reads of E. coli, without qualities": [illumina_reads(bench, qualities=False)],
    }
    try:
        build_index(bench, index)
        for what, reads in samples.items():
            run = bench.once(bench.nearmiss, "deplete", "-r", index, *reads, "--threads", 2, "--stats", stdout=kept)
            bases, = map(int, re.findall(r"letters: +(\d+)", run.stderr))
            removed, total = depleted(run)
            report(bench, f"deplete, {bases / 1e6:,.0f} Mbp of {what}", run,
                   f"{bases / 1e6 / run.seconds:.0f} Mbp/s, {removed:,} of {total:,} removed")
    finally:
        for path in (index, kept):
            path.unlink(missing_ok=True)


def human(bench: Bench) -> None:
    index, hits = bench.work / "large.nmi", bench.work / "large.tsv"
    try:
        build_index(bench, index, "--stride", 4)
        map_reads(bench, index, inputs(bench) / "short.fa", hits)
    finally:
        for path in (index, hits):
            path.unlink(missing_ok=True)
