"""`index` and `map` on human chrX, two threads, whole process, SAM written to a file."""
import gzip
import re
import shutil
from itertools import islice
from pathlib import Path

from harness import CaseFailed

THREADS = 2
SAMPLE = 200_000


def our_index(bench):
    return bench.prepared("chrX.nmi", lambda path: bench.once(*our_indexing(bench, path)))


def our_indexing(bench, path):
    return bench.nearmiss, "index", bench.data / "chrX.fa", "-o", path, "--threads", THREADS


def columba_indexing(bench, base):
    return Path(bench.peer("columba")).with_name("columba_build"), "-r", base, "-f", bench.data / "chrX.fa"


def first_reads(bench):
    def cut(path):
        with open(bench.data / "chrX-reads.fq") as whole:
            path.write_text("".join(islice(whole, 4 * SAMPLE)))
    return bench.prepared("chrX-200k.fq", cut)


def ours(bench, reads, *flags, output="ours.sam"):
    return bench.time(bench.nearmiss, "map", "-r", our_index(bench), reads, *flags,
                      "--threads", THREADS, "-o", bench.work / output)


def alignments(sam):
    with open(sam, "rb") as lines:
        return sum(not line.startswith(b"@") and not int(line.split(b"\t", 2)[1]) & 4 for line in lines)


def beside(bench, what, mine, peer, theirs):
    counts = [alignments(bench.work / name) for name in ("ours.sam", "peer.sam")]
    bench.ratio(what, mine, peer, theirs, "{:,} and {:,} alignments".format(*counts))


def columba(bench, reads, metric, k):
    base = bench.prepared("columba", lambda path: bench.once(*columba_indexing(bench, path)))
    return bench.time(bench.peer("columba"), "-r", base, "-f", reads, "-a", "all", "-m", metric, "-e", k,
                      "-t", THREADS, "-o", bench.work / "peer.sam")


def beside_columba(bench, what, reads, metric, k):
    theirs = columba(bench, reads, metric, k)
    beside(bench, what, ours(bench, reads, "--metric", metric, "-k", k), "Columba", theirs)


def index(bench):
    theirs = bench.time(*columba_indexing(bench, bench.work / "timed"))
    mine = bench.time(*our_indexing(bench, bench.work / "timed.nmi"))
    size = (bench.work / "timed.nmi").stat().st_size
    bench.ratio("index of chrX", mine, "Columba", theirs, f"ours is {size / 1e6:.0f} MB")


def hamming(bench):
    beside_columba(bench, "1M reads, Hamming k=3", bench.data / "chrX-reads.fq", "hamming", 3)


def edit(bench):
    beside_columba(bench, "1M reads, edit k=4", bench.data / "chrX-reads.fq", "edit", 4)


def cache(*paths):
    """A command that runs only once must not be timed on reading files that have left the page cache."""
    for path in paths:
        with open(path, "rb") as file:
            while file.read(1 << 24):
                pass


def fivefold(bench):
    """The reads five times over, with the default index and with one that is no larger than Columba's."""
    reads = bench.prepared("chrX-5M.fq", lambda path: bench.once("cat", *[bench.data / "chrX-reads.fq"] * 5, stdout=path))
    small = bench.prepared("chrX-stride4.nmi", lambda path: bench.once(*our_indexing(bench, path), "--stride", 4))
    for metric, k in (("hamming", 3), ("edit", 4)):
        cache(reads, *bench.work.glob("columba.*"))
        theirs = columba(bench, reads, metric, k)
        (bench.work / "peer.sam").unlink()
        for name in (our_index(bench), small):
            cache(reads, name)
            mine = bench.once(bench.nearmiss, "map", "-r", name, reads, "--metric", metric, "-k", k,
                              "--threads", THREADS, "-o", bench.work / "ours.sam")
            (bench.work / "ours.sam").unlink()
            bench.ratio(f"5M reads, {metric} k={k}, index of {name.stat().st_size / 1e6:.0f} MB", mine, "Columba", theirs,
                        f"{mine.peak_mb:.0f} and {theirs.peak_mb:.0f} MB resident")


def heuristics(bench):
    """The newer heuristics, which give one place for each read. No time includes indexing."""
    reads, genome, output = bench.data / "chrX-reads.fq", bench.work / "strobealign.fa", bench.work / "peer.sam"
    minibwa = bench.peer("minibwa")
    mine = ours(bench, reads, "-k", 4, "--best")
    base = bench.prepared("minibwa", lambda path: bench.once(minibwa, "index", bench.data / "chrX.fa", path))
    theirs = bench.time(minibwa, "map", "-t", THREADS, "-o", output, base, reads)
    beside(bench, "1M reads, --best, edit k=4", mine, "minibwa", theirs)
    strobealign = bench.peer("strobealign")

    def make_index(path):
        shutil.copyfile(bench.data / "chrX.fa", path)
        bench.once(strobealign, "--create-index", "-r", 100, path)
    bench.prepared(genome.name, make_index)
    theirs = bench.time(strobealign, "--use-index", "-r", 100, "-t", THREADS, "-o", output, genome, reads)
    beside(bench, "1M reads, --best, edit k=4", mine, "strobealign", theirs)


def gzipped(bench):
    def compress(path):
        with open(bench.data / "chrX-reads.fq", "rb") as plain, gzip.open(path, "wb", 4) as packed:
            shutil.copyfileobj(plain, packed)
    beside_columba(bench, "1M reads from gzip, Hamming k=3", bench.prepared("chrX-reads.fq.gz", compress), "hamming", 3)


def longer(bench):
    def simulate(path):
        letters = "".join((bench.data / "chrX.fa").read_text().splitlines()[1:])
        parts = [part for part in re.split("N+", letters) if len(part) >= 100_000]
        contigs = bench.work / "no-gaps.fa"
        contigs.write_text("".join(f">part{i}\n{part}\n" for i, part in enumerate(parts)))
        bench.once(bench.peer("mason_simulator"), "-q", "--seed", 1, "-ir", contigs, "-n", 500_000,
                   "--illumina-read-length", 150, "--illumina-prob-mismatch-scale", 2.5,
                   "--illumina-prob-insert", 0.0005, "--illumina-prob-deletion", 0.0005, "-o", path)
    beside_columba(bench, "500k reads of 150, edit k=6", bench.prepared("chrX-150.fq", simulate), "edit", 6)


def razers(bench):
    reads = first_reads(bench)
    for metric, k, flags in (("hamming", 3, ["-ng", "-i", 97]), ("edit", 4, ["-i", 96])):
        theirs = bench.time(bench.peer("razers3"), *flags, "-rr", 100, "-m", 1_000_000, "-dr", k, "-tc", THREADS,
                            "-o", bench.work / "peer.sam", bench.data / "chrX.fa", reads)
        beside(bench, f"200k reads, {metric} k={k}", ours(bench, reads, "--metric", metric, "-k", k), "RazerS3", theirs)


def yara(bench):
    reads = first_reads(bench)
    base = bench.prepared("yara", lambda path: bench.once(bench.peer("yara_indexer"), bench.data / "chrX.fa", "-o", path))
    theirs = bench.time(bench.peer("yara_mapper"), base, reads, "-e", 4, "-s", 4, "-y", "full", "-sa", "record",
                        "-t", THREADS, "-o", bench.work / "peer.sam")
    beside(bench, "200k reads, edit k=4", ours(bench, reads, "-k", 4), "Yara", theirs)


def places(sam):
    with open(sam) as lines:
        rows = (line.split("\t", 4) for line in lines if line[0] != "@")
        return {(row[0], int(row[1]) & 16, row[3]) for row in rows if not int(row[1]) & 4}


def bowtie(bench):
    reads = first_reads(bench)
    base = bench.prepared("bowtie", lambda path: bench.once(bench.peer("bowtie-build"), bench.data / "chrX.fa", path))
    theirs = bench.time(bench.peer("bowtie"), "-v3", "-a", "-p", THREADS, "-S", "-x", base, reads, bench.work / "peer.sam")
    beside(bench, "200k reads, Hamming k=3", ours(bench, reads, "--metric", "hamming", "-k", 3), "Bowtie", theirs)
    missed = places(bench.work / "peer.sam") - places(bench.work / "ours.sam")
    if missed:
        raise CaseFailed(f"{len(missed)} of Bowtie's hits are missing, such as {min(missed)}")
    bench.note("every hit of Bowtie's is among ours")


def best(bench):
    """The peers are heuristics that give one place for each read; ours gives every tied best place."""
    reads, genome = first_reads(bench), bench.data / "chrX.fa"
    mine = ours(bench, reads, "-k", 4, "--best")
    mmi = bench.prepared("chrX.mmi", lambda path: bench.once(bench.peer("minimap2"), "-x", "sr", "-d", path, genome))
    theirs = bench.time(bench.peer("minimap2"), "-ax", "sr", "-t", THREADS, mmi, reads, "-o", bench.work / "peer.sam")
    beside(bench, "200k reads, --best, edit k=4", mine, "minimap2", theirs)
    base = bench.prepared("bowtie2", lambda path: bench.once(bench.peer("bowtie2-build"), genome, path))
    theirs = bench.time(bench.peer("bowtie2"), "-p", THREADS, "-x", base, "-U", reads, "-S", bench.work / "peer.sam")
    beside(bench, "200k reads, --best, edit k=4", mine, "Bowtie 2", theirs)


def offsets(bench):
    """Tran's claim: neighbourhoods beside the offsets beat offsets alone."""
    runs = [ours(bench, first_reads(bench), "-k", 4, "--filter", name, output=f"{name}.tsv")
            for name in ("neighbourhood", "offset")]
    if (bench.work / "neighbourhood.tsv").read_bytes() != (bench.work / "offset.tsv").read_bytes():
        raise CaseFailed("the filters' hits differ")
    bench.ratio("200k reads, edit k=4", runs[0], "--filter offset", runs[1])


def backends(bench):
    """Without a GPU, the OpenCL figure is that of a CPU driver such as PoCL."""
    runs = {name: ours(bench, first_reads(bench), "-k", 4, "--backend", name, output=f"{name}.tsv")
            for name in ("vector", "scalar", "opencl")}
    for name in ("scalar", "opencl"):
        if (bench.work / f"{name}.tsv").read_bytes() != (bench.work / "vector.tsv").read_bytes():
            raise CaseFailed(f"the {name} back end's hits differ")
        bench.ratio("200k reads, edit k=4, vectors", runs["vector"], f"--backend {name}", runs[name])


CASES = {case.__name__: case
         for case in (index, hamming, edit, fivefold, gzipped, longer, razers, yara, bowtie, best, heuristics, offsets,
                      backends)}
