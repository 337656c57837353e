"""Window searches: screen beside minimap2, compare beside MUMmer, and the filters beside each other."""
import filecmp
import random
import re

from harness import CaseFailed

PROMETHION_48_BASES_A_SECOND = 51e6


def figure(timing, label):
    """A number that --stats printed."""
    found = re.search(rf"^{label}: +([0-9.e+-]+)", timing.stderr, re.MULTILINE)
    return float(found.group(1)) if found else None


def screen(bench):
    genome, reads = bench.data / "ecoli-k12.fa", bench.data / "nanopore-x25.fq"
    minimap2 = bench.peer("minimap2")
    ours = bench.time(bench.nearmiss, "screen", "-r", genome, reads, "--threads", 2, "--stats",
                      stdout=bench.work / "screen.tsv")
    theirs = bench.time(minimap2, "-x", "map-ont", "-t", 2, genome, reads, stdout=bench.work / "screen.paf")
    rate = figure(ours, "letters") / ours.seconds
    bench.ratio("nanopore reads on E. coli, window 48, k=3", ours, "minimap2", theirs,
                f"{figure(ours, 'hits'):,.0f} hits, {rate / 1e6:.0f} M bases a second, "
                f"{rate / PROMETHION_48_BASES_A_SECOND:.2f} of a PromethION 48")


def compare(bench):
    query, target = bench.data / "ecoli-dh1.fa", bench.data / "ecoli-k12.fa"
    mummer = bench.peer("mummer")
    ours = bench.time(bench.nearmiss, "compare", query, target, "--window", 48, "-k", 3, "--threads", 2,
                      stdout=bench.work / "compare.tsv")
    theirs = bench.time(mummer, "-maxmatch", "-b", "-l", 20, target, query, stdout=bench.work / "compare.mums")
    bench.ratio("two E. coli genomes, window 48, k=3", ours, "MUMmer", theirs,
                f"CPU {ours.cpu_seconds:.2f} s against {theirs.cpu_seconds:.2f} s")


def filters(bench):
    """Pevzner and Waterman's setting for probes, on random sequences a hundred times their matrix."""
    def sequence(name, letters):
        bases = "".join(random.Random(name).choices("ACGT", k=letters))
        return bench.prepared(name, lambda path: path.write_text(f">{name}\n{bases}\n"))

    query, target = sequence("random-query.fa", 100_000), sequence("random-target.fa", 1_000_000)
    candidates = {}
    for name in ("tuple", "double", "multiple", "split", "composition:6", "sampled"):
        hits = bench.work / f"filter-{name}.tsv"
        run = bench.once(bench.nearmiss, "compare", query, target, "--window", 25, "-k", 2, "--strand", "forward",
                         "--filter", name, "--threads", 1, "--stats", stdout=hits)
        if not filecmp.cmp(hits, bench.work / "filter-tuple.tsv", shallow=False):
            raise CaseFailed(f"filter {name} changed the hits")
        candidates[name], expected = figure(run, "candidates"), figure(run, "expected candidates")
        bench.note(f"{name}: {candidates[name]:,.0f} candidates, "
                   f"{f'{expected:,.0f}' if expected else 'no figure'} expected, "
                   f"filter {figure(run, 'filter time'):.2f} s, verify {figure(run, 'verify time'):.2f} s")
    bench.note(f"double against l-tuple filtration: {candidates['tuple'] / candidates['double']:.1f}x fewer "
               "candidates; the paper promises 40x")


CASES = {"screen": screen, "compare": compare, "filters": filters}
