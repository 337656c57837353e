"""A human-size reference, and ten times the usual input."""
from human import host, human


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


CASES = {"human": human, "host": host, "tenfold": tenfold}
