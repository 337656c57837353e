"""The CPU time of the host's threads with a device, against the vector back end's, both warm.

Without a GPU the device is a CPU driver such as PoCL, whose own threads are not counted.
"""

from pathlib import Path

from harness import Bench

from suites.map import our_index


def host_share(bench: Bench, what: str, reference: Path, reads: str) -> None:
    table = bench.work / "devices.txt"
    bench.once(bench.nearmiss, "devices", "--benchmark", "-r", reference, bench.data / reads, stdout=table)
    bench.note(what)
    for line in table.read_text().partition("\n\n")[2].splitlines():
        bench.note(f"  {line}")


def short(bench: Bench) -> None:
    host_share(bench, "100-base reads on chrX", our_index(bench), "chrX-reads.fq")


def genome(bench: Bench) -> None:
    host_share(bench, "nanopore reads on E. coli", bench.data / "ecoli-k12.fa", "nanopore.fq.gz")


def panel(bench: Bench) -> None:
    host_share(bench, "nanopore reads on ResFinder", bench.data / "resfinder.fa", "nanopore.fq.gz")


def isolate(bench: Bench) -> None:
    host_share(bench, "an isolate's reads on ResFinder", bench.data / "resfinder.fa", "staph.fq.gz")


CASES = {case.__name__: case for case in (short, genome, panel, isolate)}
