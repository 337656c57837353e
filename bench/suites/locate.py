"""Short patterns: guides beside Cas-OFFinder, Edlib and Sassy, and locate's own methods beside each other."""
import filecmp
import os
import re

from harness import CaseFailed


def rows(path):
    with open(path) as lines:
        return [line.rstrip("\n").split("\t") for line in lines if not line.startswith("#")]


def fasta(path):
    """Each record's name and letters."""
    return [(head.split()[0], "".join(lines))
            for head, *lines in (record.splitlines() for record in path.read_text().split(">")[1:])]


def guides(bench):
    patterns, genome = bench.data / "guides.fa", bench.data / "chrX.fa"
    peer = bench.peer("cas-offinder")
    job, our_file, their_file = (bench.work / name for name in ("guides.txt", "guides.tsv", "guides.out"))
    job.write_text(f"{genome}\n{'N' * 21}GG\n" + "".join(f"{bases}NNN 4 {name}\n" for name, bases in fasta(patterns)))
    ours = bench.time(bench.nearmiss, "locate", "-p", patterns, genome, "--metric", "hamming", "-k", 4,
                      "--pam", "NGG", "--threads", 2, stdout=our_file)
    theirs = bench.time(peer, job, "C", their_file)
    # Cas-OFFinder's position includes the PAM, which on the minus strand comes first.
    found = {(row[0], row[3], int(row[5]) - 3 * (row[3] == "-"), row[7]) for row in rows(our_file)}
    expected = {(row[0], row[6], int(row[5]), row[7]) for row in rows(their_file)}
    if found != expected:
        raise CaseFailed(f"{len(expected - found)} sites missed, {len(found - expected)} extra")
    bench.ratio("100 guides on chrX, NGG, 4 mismatches", ours, "Cas-OFFinder", theirs,
                f"the same {len(found):,} sites; CPU {ours.cpu_seconds:.1f} s against {theirs.cpu_seconds:.1f} s")


def edits(bench):
    patterns, genome = bench.data / "guides.fa", bench.data / "chrX.fa"
    peer = bench.peer("edlib-aligner")
    our_file, their_file = bench.work / "edits.tsv", bench.work / "edits.out"
    pinned = "taskset", "--cpu-list", min(os.sched_getaffinity(0))
    ours = bench.time(*pinned, bench.nearmiss, "locate", "-p", patterns, genome, "-k", 3, "--strand", "forward",
                      "--threads", 1, stdout=our_file)
    theirs = bench.time(*pinned, peer, "-m", "HW", "-k", 3, patterns, genome, stdout=their_file)
    # Edlib lists only each guide's best matches, and every guide here has an exact one.
    names = [name for name, _ in fasta(patterns)]
    expected = {(names[int(number)], int(last) + 1)
                for number, places in re.findall(r"^#(\d+): 0 (.*)", their_file.read_text(), re.MULTILINE)
                for last in re.findall(r", (\d+)\)", places)}
    hits = rows(our_file)
    if {(row[0], int(row[6])) for row in hits if row[7] == "0"} != expected:
        raise CaseFailed("the exact matches differ from Edlib's")
    bench.ratio("100 guides on chrX, 3 edits, forward, one pinned core", ours, "Edlib", theirs,
                f"{len(hits):,} hits; CPU {ours.cpu_seconds:.1f} s against {theirs.cpu_seconds:.1f} s")


def sassy(bench):
    """Sassy's default alphabet reads IUPAC codes, as locate does. Its faster one takes only A, C, G and T.

    --v2 is its mode for many patterns of one length. It is much slower on chrX whole, so that is cut at its Ns.
    In Sassy 0.2.6 it fails with the faster alphabet.
    """
    beside_sassy(bench, 1, ["-a iupac", "-a dna", "-a iupac --v2"])
    # The longer text shows what each further base costs, apart from the JVM's start.
    beside_sassy(bench, 5, ["-a iupac --v2"])


def beside_sassy(bench, copies, modes):
    def cut(path):
        (_, bases), = fasta(bench.data / "chrX.fa")
        parts = list(re.finditer("[ACGT]+", bases.upper()))
        path.write_text("".join(f">x{copy}_{part.start()}\n{part[0]}\n" for copy in range(copies) for part in parts))

    patterns, genome = bench.data / "guides.fa", bench.prepared(f"chrX-known-x{copies}.fa", cut)
    our_file, their_file = bench.work / "edits.tsv", bench.work / "sassy.tsv"
    pinned = "taskset", "--cpu-list", min(os.sched_getaffinity(0))
    ours = bench.time(*pinned, bench.nearmiss, "locate", "-p", patterns, genome, "-k", 3, "--strand", "forward",
                      "--threads", 1, stdout=our_file)
    hits = rows(our_file)
    for flags in modes:
        theirs = bench.time(*pinned, bench.peer("sassy"), "search", "-f", patterns, "-k", 3, "--no-rc", "-j", 1,
                            *flags.split(), genome, stdout=their_file)
        found = rows(their_file)[1:]
        shared = {(row[0], row[4], row[6]) for row in hits} & {(row[0], row[1], row[5]) for row in found}
        bench.ratio(f"100 guides on {copies} x chrX, 3 edits, forward, one pinned core", ours, f"Sassy {flags}", theirs,
                    f"{len(hits):,} and {len(found):,} hits, {len(shared):,} with the same end; "
                    f"CPU {ours.cpu_seconds:.1f} s against {theirs.cpu_seconds:.1f} s")


def side_by_side(bench, what, search, choices):
    """Runs one search with each set of flags, requires the same bytes, and prints the filter stage's time."""
    first, times = bench.work / "first.tsv", []
    for flags in choices:
        hits = bench.work / "other.tsv" if times else first
        run = bench.once(bench.nearmiss, "locate", *search, *flags.split(), "--threads", 1, "--stats", stdout=hits)
        if not filecmp.cmp(first, hits, shallow=False):
            raise CaseFailed(f"{what}: {flags} gives other hits")
        seconds = re.search(r"^filter time: +(\S+)", run.stderr, re.MULTILINE).group(1)
        times.append(f"{flags.split()[-1]} {float(seconds):.2f} s")
    bench.note(f"{what}, {len(rows(first)):,} hits: {', '.join(times)}")


def algorithms(bench):
    genome = bench.data / "ecoli-k12.fa"
    search = ["-p", "GCTGGCGCTGGAAGAAGCGC", "-p", "ATTGCCGGATGCGGCGTGAA", genome, "-k", 3]
    for metric, names in (("edit", "myers mflbpr wu-manber cut-off diag dp"),
                          ("hamming", "count shift-or automaton k-mismatches")):
        side_by_side(bench, f"2 patterns on E. coli, {metric}, k=3", [*search, "--metric", metric],
                     [f"--algorithm {name}" for name in names.split()])


def backends(bench):
    side_by_side(bench, "100 guides on chrX, 3 edits, forward",
                 ["-p", bench.data / "guides.fa", bench.data / "chrX.fa", "-k", 3, "--strand", "forward"],
                 [f"--filter lanes --backend {name}" for name in ("vector", "scalar", "opencl")])


def many(bench):
    genome = bench.data / "ecoli-k12.fa"
    (_, bases), = fasta(genome)
    patterns = bench.prepared("probes.txt", lambda path: path.write_text(
        "".join(f"p{i},{bases[900 * i:900 * i + 25]}\n" for i in range(5000))))
    side_by_side(bench, "5,000 25-mers on E. coli, 1 edit", ["-p", patterns, genome, "-k", 1],
                 ["--filter auto", "--filter lanes"])


def reads(bench):
    run = bench.time(bench.nearmiss, "locate", "-p", bench.data / "guides.fa", bench.data / "chrX-reads.fq",
                     "--threads", 2)
    bench.note(f"100 patterns in 1M reads, 2 edits, both strands: {run.seconds:.2f} s")


CASES = {"guides": guides, "edits": edits, "sassy": sassy, "algorithms": algorithms, "backends": backends,
         "many": many, "reads": reads}
