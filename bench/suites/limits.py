"""The limits of detect on simulated reads: the least minority, the least identity, and communities."""

import csv
import math
import random
from collections.abc import Callable, Iterator
from pathlib import Path

from harness import Bench, CaseFailed

GENES = 10
READ_TYPES = {"paired": 0.002, "long-99": 0.01, "long-95": 0.05}
COMPLEMENT = str.maketrans("ACGT", "TGCA")


def random_bases(length: int, chance: random.Random) -> str:
    return "".join(chance.choices("ACGT", k=length))


def other_base(base: str, chance: random.Random) -> str:
    return chance.choice("ACGT".replace(base, ""))


def with_errors(bases: str, rate: float, gaps: bool, chance: random.Random) -> str:
    """With gaps, half of the errors are substitutions, and the rest deletions and insertions."""
    pieces, at = [], 0
    while (error := at + int(chance.expovariate(rate))) < len(bases):
        base = bases[error]
        wrong = [other_base(base, chance)] * 2 + (["", base + chance.choice("ACGT")] if gaps else [])
        pieces += [bases[at:error], chance.choice(wrong)]
        at = error + 1
    return "".join(pieces) + bases[at:]


def reads_of(locus: str, kind: str, depth: float, chance: random.Random) -> Iterator[str]:
    """FASTQ records. Mates have 150 bases and follow each other; a long read spans the locus."""
    rate = READ_TYPES[kind]
    for _ in range(round(depth * (len(locus) - 400) / 300 if kind == "paired" else depth)):
        strand = locus if chance.random() < 0.5 else locus.translate(COMPLEMENT)[::-1]
        reads = [strand]
        if kind == "paired":
            size = chance.randrange(300, 500)
            fragment = strand[(start := chance.randrange(len(locus) - size)):start + size]
            reads = [fragment[:150], fragment.translate(COMPLEMENT)[::-1][:150]]
        name = chance.getrandbits(64)
        for bases in reads:
            read = with_errors(bases, rate, kind != "paired", chance)
            yield f"@r{name}\n{read}\n+\n{chr(33 + round(-10 * math.log10(rate))) * len(read)}\n"


def called(bench: Bench, name: str, genes: list[str], samples: dict[str, str]) -> dict[str, list[dict[str, str]]]:
    """Each sample's rows. The samples are given as file names and contents."""
    folder, panel, table = bench.work / name, bench.work / f"{name}.fa", bench.work / f"{name}.tsv"
    folder.mkdir(exist_ok=True)
    panel.write_text("".join(f">g{number}\n{gene}\n" for number, gene in enumerate(genes)))
    for file, text in samples.items():
        (folder / file).write_text(text)
    bench.once(bench.nearmiss, "detect", "-r", panel, folder, stdout=table)
    found: dict[str, list[dict[str, str]]] = {Path(file).stem: [] for file in samples}
    for row in csv.DictReader(table.read_text().lstrip("#").splitlines(), delimiter="\t"):
        found[row["sample"]].append(row)
    return found


def minority(bench: Bench) -> None:
    """The least share at which a new substitution is reported in nine of ten genes."""
    chance = random.Random(1)
    loci = [random_bases(1400, chance) for _ in range(GENES)]
    shares = (0, 7, 10, 15, 20, 30, 40)
    cases = [(kind, depth) for kind in READ_TYPES for depth in (30, 100, 400)]
    samples = {
        f"{kind}-{depth}x-{share}pc.fq": "".join(
            read
            for locus in loci
            for allele, part in ((locus, 100 - share), (locus[:700] + other_base(locus[700], chance) + locus[701:], share))
            for read in reads_of(allele, kind, depth * part / 100, chance)
        )
        for kind, depth in cases
        for share in shares
    }
    found = called(bench, "minority", [locus[400:1000] for locus in loci], samples)
    for kind, depth in cases:
        seen = {
            share: {row["target"] for row in found[f"{kind}-{depth}x-{share}pc"] if "301" in row["changes"] + row["mixed"]}
            for share in shares
        }
        least = min((share for share in shares if all(len(seen[more]) >= 9 for more in shares if more >= share)), default=None)
        pure = [row["status"] for row in found[f"{kind}-{depth}x-0pc"]]
        bench.note(f"{kind} at {depth}x: from {least}%; {pure.count('exact')} of {len(pure)} pure genes are exact")


def identity(bench: Bench) -> None:
    """Genes with substitutions anywhere, or two thirds of them in codons' third bases, at 30x."""
    chance = random.Random(2)
    genes = ["".join(chance.choice("ACG") + random_bases(2, chance) for _ in range(300)) for _ in range(2 * GENES)]
    samples = {}
    for percent in (90, 85, 82):
        for place, odds in (("anywhere", (1, 1, 1)), ("third", (1, 1, 4))):
            loci = []
            for gene in genes:
                changed = set(chance.sample(range(900), 9 * (100 - percent), counts=odds * 300))
                while len(changed) < 9 * (100 - percent):
                    changed.add(chance.choices(range(900), odds * 300)[0])
                distant = "".join(other_base(base, chance) if at in changed else base for at, base in enumerate(gene))
                loci.append(random_bases(500, chance) + distant + random_bases(500, chance))
            samples[f"contig-{percent}-{place}.fa"] = f">contig\n{random_bases(20_000, chance).join(loci)}\n"
            for kind in READ_TYPES:
                samples[f"{kind}-{percent}-{place}.fq"] = "".join(read for locus in loci for read in reads_of(locus, kind, 30, chance))
    for sample, rows in called(bench, "identity", genes, samples).items():
        bench.note(f"{sample}: {len({row['target'] for row in rows if row['status'] != 'partial'})} of {len(genes)} genes")


def community(bench: Bench) -> None:
    """Species of 1,500 bases that are 8% apart, each in 20 long reads."""
    chance = random.Random(3)
    root = random_bases(1500, chance)
    species = [with_errors(root, 0.04, False, chance) for _ in range(200)]
    panel = bench.work / "species.fa"
    panel.write_text("".join(f">s{number}\n{bases}\n" for number, bases in enumerate(species)))
    seconds = []
    for count in (10, 100):
        reads, table = bench.work / f"species-{count}.fq", bench.work / "species.tsv"
        reads.write_text("".join(read for bases in species[:count] for read in reads_of(bases, "long-99", 20, chance)))
        seconds.append(bench.time(bench.nearmiss, "detect", "-r", panel, reads, stdout=table).cpu_seconds)
        if (rows := len(table.read_text().splitlines()) - 1) != count:
            raise CaseFailed(f"{rows} rows for {count} species")
    bench.note(f"10 species {seconds[0]:.1f} CPU-s, 100 species {seconds[1]:.1f} CPU-s: {seconds[1] / seconds[0]:.1f} times")


CASES: dict[str, Callable[[Bench], None]] = {"minority": minority, "identity": identity, "community": community}
