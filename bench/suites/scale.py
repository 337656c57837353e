"""A human-size reference, and ten times the usual input."""
import random

from harness import CaseFailed

CHROMOSOMES, CHROMOSOME_LETTERS, READS_EACH = 20, 155_000_000, 5_000
BASES = bytes(b"ACGT"[byte & 3] for byte in range(256))
COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")


def write_genome(genome, reads):
    """Random chromosomes, and reads of 100 with two substitutions and a deletion, named for their source."""
    seeded = random.Random(1)
    with open(genome, "wb") as fasta, open(reads, "wb") as planted:
        for number in range(CHROMOSOMES):
            letters = seeded.randbytes(CHROMOSOME_LETTERS).translate(BASES)
            fasta.writelines((b">c%d\n" % number, letters, b"\n"))
            for count in range(READS_EACH):
                start = seeded.randrange(CHROMOSOME_LETTERS - 101)
                read = bytearray(letters[start:start + 101])
                del read[seeded.randrange(10, 90)]
                for at in seeded.sample(range(10, 90), 2):
                    read[at] = seeded.choice(b"ACGT")
                if count % 2:
                    read = read.translate(COMPLEMENT)[::-1]
                planted.write(b">c%d:%d-%d\n%s\n" % (number, start, start + 101, read))


def human(bench):
    genome, reads, index, hits = (bench.work / f"large.{ending}" for ending in ("fa", "reads.fa", "nmi", "tsv"))
    try:
        write_genome(genome, reads)
        built = bench.once(bench.nearmiss, "index", genome, "-o", index, "--stride", 4, "--threads", 2)
        bench.note(f"index of 3.1 Gbp, stride 4: {built.seconds:.0f} s, {index.stat().st_size / 1e9:.1f} GB; "
                   f"{built.peak_mb / 1024:.1f} GiB resident at most, the mapped file included")
        mapped = bench.once(bench.nearmiss, "map", "-r", index, reads, "-k", 4, "--threads", 2, "-o", hits)
        rows = [line.split("\t") for line in hits.read_text().splitlines()[1:]]
    finally:
        for path in (genome, reads, index, hits):
            path.unlink(missing_ok=True)
    found = [row for row in rows if row[0] == f"{row[4]}:{row[5]}-{row[6]}"]
    beyond = sum(int(row[4][1:]) * CHROMOSOME_LETTERS + int(row[5]) > 2**31 for row in found)
    bench.note(f"{len(found):,} planted reads found in place in {mapped.seconds:.1f} s, {beyond:,} beyond position 2^31")
    if len(found) != CHROMOSOMES * READS_EACH:
        raise CaseFailed(f"{CHROMOSOMES * READS_EACH:,} reads were planted")


def tenfold(bench):
    """The same reads ten times over, and a tenth of chrX beside the whole."""
    index = bench.prepared("chrX.nmi", lambda path: bench.once(bench.nearmiss, "index", bench.data / "chrX.fa", "-o", path))
    runs = [bench.once(bench.nearmiss, "map", "-r", index, *[bench.data / "chrX-reads.fq"] * copies, "--metric",
                       "hamming", "-k", 3, "--threads", 2, env={"JAVA_OPTS": "-Xmx1g"}) for copies in (1, 10)]
    growth(bench, "map, 1M and 10M reads", *runs)
    whole = (bench.data / "chrX.fa").read_bytes()
    tenth = bench.work / "tenth.fa"
    tenth.write_bytes(whole[:len(whole) // 10])
    growth(bench, "index, 7 and 70 Mbp", *(bench.once(bench.nearmiss, "index", genome, "-o", bench.work / "timed.nmi")
                                           for genome in (tenth, bench.data / "chrX.fa")))


def growth(bench, what, small, large):
    bench.note(f"{what}: {small.seconds:.1f} and {large.seconds:.1f} s ({large.seconds / small.seconds:.1f}x), "
               f"{small.peak_mb:.0f} and {large.peak_mb:.0f} MB resident ({large.peak_mb / small.peak_mb:.1f}x)")


CASES = {"human": human, "tenfold": tenfold}
