"""Alignment beside the Edlib and Parasail libraries: equal scores, bounded memory and speed."""
import ctypes
import ctypes.util
import itertools
import random
import re
import time

from harness import CaseFailed, MissingPeer

CODONS = dict(zip(map("".join, itertools.product("TCAG", repeat=3)),
                  "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG"))
DNA_SCORES = ("--match", 2, "--mismatch", 3, "--gap-open", 5, "--gap-extend", 2)
PROTEIN_SCORES = ("--matrix", "BLOSUM62", "--gap-open", 11, "--gap-extend", 1)


def library(name):
    found = ctypes.util.find_library(name)
    if not found:
        raise MissingPeer(f"lib{name} is not installed")
    return ctypes.CDLL(found)


class Edlib:
    class Config(ctypes.Structure):
        _fields_ = [("k", ctypes.c_int), ("mode", ctypes.c_int), ("task", ctypes.c_int),
                    ("equalities", ctypes.c_void_p), ("equality_count", ctypes.c_int)]

    class Result(ctypes.Structure):
        _fields_ = [("status", ctypes.c_int), ("distance", ctypes.c_int), ("ends", ctypes.c_void_p),
                    ("starts", ctypes.c_void_p), ("locations", ctypes.c_int), ("alignment", ctypes.c_void_p),
                    ("alignment_length", ctypes.c_int), ("alphabet_length", ctypes.c_int)]

    def __init__(self, mode):
        self.lib = library("edlib")
        self.lib.edlibAlign.restype = self.Result
        self.config = self.Config(-1, {"global": 0, "infix": 2}[mode], 0, None, 0)

    def __call__(self, a, b):
        result = self.lib.edlibAlign(a.encode(), len(a), b.encode(), len(b), self.config)
        self.lib.edlibFreeAlignResult(result)
        return result.distance


class Parasail:
    def __init__(self, function, protein):
        self.lib = library("parasail")
        self.function = getattr(self.lib, "parasail_" + function)
        for returns_pointer in (self.function, self.lib.parasail_matrix_lookup, self.lib.parasail_matrix_create):
            returns_pointer.restype = ctypes.c_void_p
        self.matrix = ctypes.c_void_p(self.lib.parasail_matrix_lookup(b"blosum62") if protein
                                      else self.lib.parasail_matrix_create(b"ACGT", 2, -3))
        self.gap = (11, 1) if protein else (5, 2)

    def __call__(self, a, b):
        result = ctypes.c_void_p(self.function(a.encode(), len(a), b.encode(), len(b), *self.gap, self.matrix))
        score = self.lib.parasail_result_get_score(result)
        self.lib.parasail_result_free(result)
        return score


def sequences(path):
    return ["".join(record.splitlines()[1:]).upper() for record in ("\n" + path.read_text()).split("\n>")[1:]]


def gene_pairs(bench, count):
    """Resistance genes, each with its neighbour in the file (mostly an allele) or with a far one."""
    genes = [gene for gene in sequences(bench.data / "resfinder.fa") if set(gene) <= set("ACGT")]
    return [(genes[3 * i], genes[3 * i + 1 if i % 2 else -1 - i]) for i in range(count)]


def translated(pairs):
    return [tuple("".join(CODONS[gene[i:i + 3]] for i in range(0, len(gene) - 2, 3)) for gene in pair)
            for pair in pairs]


def mutated(letters, rate, seed):
    draw = random.Random(seed)
    return "".join(letter if draw.random() >= rate
                   else draw.choice(("", letter + draw.choice("ACGT"), draw.choice("ACGT".replace(letter, ""))))
                   for letter in letters)


def align(bench, pairs, *options, env=None):
    """Returns the rows and the timing of one process."""
    files = [bench.work / f"align-{side}.fa" for side in "ab"]
    for side, file in enumerate(files):
        file.write_text("".join(f">{i}\n{pair[side]}\n" for i, pair in enumerate(pairs)))
    out = bench.work / "align.tsv"
    timing = bench.once(bench.nearmiss, "align", *files, "--paired", "--format", "cigar", "--stats", *options,
                        stdout=out, env=env)
    return [line.split("\t") for line in out.read_text().splitlines()[1:]], timing


def replay(row, a, b, pair_score, gap_open, gap_extend):
    i, j, score = int(row[1]), int(row[5]), 0
    for digits, operation in re.findall(r"(\d+)(.)", row[8]):
        length = int(digits)
        if operation in "=X":
            columns = list(zip(a[i:i + length], b[j:j + length], strict=True))
            if any((x == y) != (operation == "=") for x, y in columns):
                raise CaseFailed(f"pair {row[0]}: {operation} over the wrong letters")
            score += sum(pair_score(x, y) for x, y in columns)
        else:
            score -= gap_open + (length - 1) * gap_extend
        i, j = i + length * (operation != "D"), j + length * (operation != "I")
    if (i, j) != (int(row[2]), int(row[6])):
        raise CaseFailed(f"pair {row[0]}: the CIGAR does not reach the alignment's end")
    return score


def check(pairs, rows, peer, scheme, sign):
    for (a, b), row in zip(pairs, rows, strict=True):
        figures = (int(row[7]), peer(a, b), sign * replay(row, a, b, *scheme))
        if len(set(figures)) > 1:
            raise CaseFailed(f"pair {row[0]}: ours, the peer's and the CIGAR's are {figures}")


UNIT = (lambda x, y: -(x != y), 1, 1)
AFFINE = (lambda x, y: 2 if x == y else -3, 5, 2)


def agreement(bench):
    genes = gene_pairs(bench, 1000)
    for mode in ("global", "infix"):
        check(genes, align(bench, genes, "--mode", mode)[0], Edlib(mode), UNIT, -1)
        bench.note(f"{mode}, unit costs: 1,000 distances equal Edlib's, and each CIGAR replays")
    one_column = Parasail("nw", protein=True)
    blosum = {(x, y): one_column(x, y) for x in set(CODONS.values()) for y in set(CODONS.values())}
    for protein, pairs, options, scheme in ((False, genes, DNA_SCORES, AFFINE),
                                            (True, translated(genes), PROTEIN_SCORES, (lambda *xy: blosum[xy], 11, 1))):
        for mode, function in (("global", "nw_scan_32"), ("local", "sw_scan_32"), ("infix", "sg_dx_scan_32")):
            check(pairs, align(bench, pairs, "--mode", mode, *options)[0], Parasail(function, protein), scheme, 1)
            bench.note(f"{mode}, {'BLOSUM62' if protein else 'DNA'}, affine: 1,000 scores equal Parasail's, "
                       "and each CIGAR replays")


def memory(bench):
    letters = sequences(bench.data / "ecoli-k12.fa")[0][:200_000]
    pairs = [(letters, mutated(letters, 0.1, 1))]
    for name, options, peer, scheme, sign in (
            ("unit costs", (), Edlib("global"), UNIT, -1),
            ("affine gaps", DNA_SCORES, Parasail("nw_scan_32", protein=False), AFFINE, 1)):
        rows, timing = align(bench, pairs, *options, env={"JAVA_OPTS": "-Xmx256m"})
        check(pairs, rows, peer, scheme, sign)
        bench.note(f"200 kbp pair with traceback, 256 MB heap, {name}: {timing.seconds:.1f} s, "
                   f"{timing.peak_mb:.0f} MB resident")


def race(bench, what, pairs, copies, options, peer_name, peer):
    """Times one pass over the pairs. Ours is warm: a run of some copies is taken from one of three times as many."""
    spent = []
    for count in (copies, 3 * copies):
        rows, timing = align(bench, pairs * count, "--score-only", "--threads", 1, *options)
        spent.append(float(re.search(r"([\d.]+) s of aligning", timing.stderr)[1]))
    start = time.perf_counter()
    expected = [peer(a, b) for a, b in pairs * copies]
    theirs = time.perf_counter() - start
    if [int(row[-1]) for row in rows] != 3 * expected:
        raise CaseFailed(f"{what}: the scores differ from {peer_name}'s")
    cells = copies * sum(len(a) * len(b) for a, b in pairs)
    ours = (spent[1] - spent[0]) / 2
    bench.ratio(f"{len(expected):,} {what}", ours, peer_name, theirs,
                f"{cells / ours / 1e9:.1f} G cells/s; cold, {spent[0]:.2f} s")


def edit(bench):
    genome = sequences(bench.data / "ecoli-k12.fa")[0]
    pieces = [genome[i:i + 100_000] for i in range(0, 500_000, 100_000)]
    for rate, copies in ((0.001, 60), (0.01, 20), (0.1, 3)):
        pairs = [(piece, mutated(piece, rate, seed)) for seed, piece in enumerate(pieces)]
        race(bench, f"pairs of 100 kbp, {rate:.1%} apart", pairs, copies, (), "Edlib", Edlib("global"))
    race(bench, "unrelated pairs of 100 kbp", list(itertools.pairwise(pieces)), 1, (), "Edlib", Edlib("global"))


def local(bench):
    genes = gene_pairs(bench, 1000)
    genome = sequences(bench.data / "ecoli-k12.fa")[0]
    pieces = [genome[i:i + 10_000] for i in range(0, 110_000, 10_000)]
    for what, pairs, copies, protein in (("gene pairs", genes, 6, False),
                                         ("protein pairs", translated(genes), 30, True),
                                         ("unrelated pairs of 10 kbp", list(itertools.pairwise(pieces)), 6, False)):
        race(bench, what, pairs, copies, ("--mode", "local", *(PROTEIN_SCORES if protein else DNA_SCORES)),
             "sw_striped_16", Parasail("sw_striped_16", protein))


CASES = {"agreement": agreement, "memory": memory, "edit": edit, "local": local}
