"""What databases and a core-genome scheme cost, and how early the findings can be trusted."""

import random
from collections.abc import Iterator
from pathlib import Path

from harness import Bench, CaseFailed

READ_LENGTH = 6000
ERROR_RATE = 0.03
LOCI = 2000
LOCUS_LENGTH = 900
ALLELES = 20
DEPTHS = (2, 4, 6, 8, 10, 12, 15, 20, 25, 30, 40)
COMPLEMENT = str.maketrans("ACGT", "TGCA")


def contigs(genome: Path) -> list[str]:
    return ["".join(record.splitlines()[1:]).upper() for record in genome.read_text().split(">")[1:]]


def long_reads(genome: Path, depth: int, chance: random.Random) -> Iterator[str]:
    """FASTQ records in no order, with equal shares of each kind of error."""
    molecules = contigs(genome)
    lengths = [len(each) for each in molecules]
    for number in range(depth * sum(lengths) // READ_LENGTH):
        molecule = chance.choices(molecules, lengths)[0]
        start = chance.randrange(len(molecule))
        true = (molecule[start : start + READ_LENGTH] + molecule[:READ_LENGTH])[:READ_LENGTH]
        pieces, at = [], 0
        while (wrong := at + int(chance.expovariate(ERROR_RATE))) < len(true):
            other = chance.choice("ACGT")
            pieces += [true[at:wrong], chance.choice(["", other, true[wrong] + other])]
            at = wrong + 1
        read = "".join(pieces) + true[at:]
        read = read[::-1].translate(COMPLEMENT) if number % 2 else read
        yield f"@r{number}\n{read}\n+\n{'0' * len(read)}\n"


def isolate(bench: Bench) -> Path:
    def make(path: Path) -> None:
        with path.open("w") as out:
            out.writelines(long_reads(bench.data / "klebsiella.fa", 50, random.Random(1)))

    return Path(bench.prepared("klebsiella-x50.fq", make))


def three_databases(bench: Bench) -> list[str]:
    return [f"-r{bench.data / name}" for name in ("resfinder_db", "pointfinder_db/klebsiella", "mlst-klebsiella")]


def rows(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text().splitlines()[1:]]


def databases(bench: Bench) -> None:
    command = [bench.nearmiss, "detect", isolate(bench), "--threads", 2, "--html", "report.html"]
    alone = bench.time(*command, *three_databases(bench)[:1])
    together = bench.time(*command, *three_databases(bench))
    bench.note(
        f"ResFinder {alone.seconds:.1f} s; with PointFinder and MLST {together.seconds:.1f} s, "
        f"{together.seconds / alone.seconds:.2f} times as long"
    )


def cgmlst(bench: Bench) -> None:
    """The loci are stretches of the isolate's own chromosome, so it has allele 1 of each."""
    chance = random.Random(2)

    def make(folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        chromosome = max(contigs(bench.data / "klebsiella.fa"), key=len)
        for locus in range(LOCI):
            start = locus * (len(chromosome) // LOCI)
            alleles = [chromosome[start : start + LOCUS_LENGTH]]
            while len(alleles) < ALLELES:
                parent, at = chance.choice(alleles), chance.randrange(LOCUS_LENGTH)
                allele = parent[:at] + chance.choice("ACGT") + parent[at + 1 :]
                alleles += [] if allele in alleles else [allele]
            (folder / f"L{locus}.fasta").write_text("".join(f">{n}\n{each}\n" for n, each in enumerate(alleles, 1)))

    scheme, matrix = bench.prepared("cgmlst", make), bench.work / "matrix.tsv"
    took = bench.once(
        bench.nearmiss, "detect", "-r", scheme, isolate(bench), "--threads", 2, "--matrix", matrix,
        env={"JAVA_OPTS": "-Xmx2g"},
    )
    called = rows(matrix)[0][1:]
    wrong = sum(allele.isdigit() and allele != "1" for allele in called)
    bench.note(
        f"{LOCI} loci of {ALLELES} alleles at 50x: {took.seconds:.1f} s, {took.cpu_seconds:.0f} CPU-s, "
        f"{took.peak_mb:.0f} MB resident; {called.count('1')} right, {wrong} wrong"
    )


def growing(bench: Bench) -> None:
    """The same reads arrive in three orders. Each depth holds those of the one before, as a run's do."""
    lines = isolate(bench).read_text().splitlines(keepends=True)
    reads = ["".join(lines[at : at + 4]) for at in range(0, len(lines), 4)]
    for order in range(3):
        random.Random(order).shuffle(reads)
        grow(bench, reads)


def grow(bench: Bench, reads: list[str]) -> None:
    folder, drugs, types = (bench.work / name for name in ("growing", "drugs.tsv", "types.tsv"))
    folder.mkdir(exist_ok=True)
    for depth in DEPTHS:
        (folder / f"x{depth}.fq").write_text("".join(reads[: len(reads) // 50 * depth]))
    bench.once(bench.nearmiss, "detect", *three_databases(bench), folder, "--drugs", drugs, "--types", types)
    verdicts = {(row[0], row[1]): row[3] for row in rows(drugs)}
    typed = {row[0]: row[2] for row in rows(types)}
    negative = [(int(sample[1:]), drug) for (sample, drug), verdict in verdicts.items() if verdict == "not found"]
    undone = sum(any(verdicts[f"x{d}", drug] == "found" for d in DEPTHS if d > depth) for depth, drug in negative)
    if len(set(typed.values()) - {"unresolved"}) > 1:
        raise CaseFailed(f"a settled type changed: {typed}")
    open_samples = {sample for (sample, _), verdict in verdicts.items() if verdict == "not covered"}
    enough = [depth for depth in DEPTHS if typed[f"x{depth}"] != "unresolved" and f"x{depth}" not in open_samples]
    bench.note(f"{undone} of {len(negative)} verdicts of not found became found; enough reads at {enough}")


CASES = {"databases": databases, "cgmlst": cgmlst, "growing": growing}
