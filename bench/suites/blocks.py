"""The block kernel beside libFLASM, and diagonal blocks on one node and on two."""
import hashlib
import statistics
from datetime import datetime

from harness import CaseFailed
from suites.align import sequences
from suites.cluster import HTTP, WARM_UP_PASSES, Cluster, wait_for

SIDE = 1_000_000
PEER_SIDE = 25_000
CLUSTER_SIDE = 1_000_000


def piece(bench, genome, length):
    return f">{genome}\n{sequences(bench.data / (genome + '.fa'))[0][:length]}\n"


def written(bench, name, text):
    path = bench.work / f"blocks-{name}.fa"
    path.write_text(text)
    return path


def kernel(bench):
    """Whole processes on one thread and one strand. libFLASM gets a smaller square, as it would take hours."""
    flasm = bench.peer("flasm")
    both = written(bench, "flasm", piece(bench, "ecoli-k12", PEER_SIDE) + piece(bench, "klebsiella", PEER_SIDE))
    theirs = bench.once(flasm, "-m", 1, "-i", both, "-o", bench.work / "blocks-flasm.out", "-l", 20, "-k", 2, "-r")
    rate = PEER_SIDE ** 2 / theirs.seconds
    bench.note(f"libFLASM, window 20, k=2, {PEER_SIDE:,} square: {theirs.seconds:.1f} s, {rate / 1e9:.3f} G cells/s")
    for side, window, k, backend in ((SIDE // 2, 20, 2, "vector"), (SIDE, 20, 2, "vector"),
                                     (SIDE // 2, 1000, 300, "vector"), (SIDE // 10, 20, 2, "scalar")):
        files = [written(bench, genome, piece(bench, genome, side)) for genome in ("ecoli-k12", "klebsiella")]
        ours = bench.once(bench.nearmiss, "compare", *files, "-w", window, "-k", k, "--algorithm", "blocks",
                          "--strand", "forward", "--threads", 1, "--backend", backend)
        bench.note(f"{backend}, window {window}, k={k}, {side:,} square: {ours.seconds:.1f} s, "
                   f"{side ** 2 / ours.seconds / 1e9:.1f} G cells/s, {side ** 2 / ours.seconds / rate:.0f}x")


def compare(cluster):
    """The seconds from the request until the hits are stored, and a digest of them."""
    settings = {"query": "query", "target": "reference", "algorithm": "blocks"}
    path = "/v1/comparisons/" + cluster.call("POST", "/v1/comparisons", settings)["id"]
    done = wait_for(lambda: (job := cluster.call("GET", path)).get("endedAt") and job, pause=1)
    if done["state"] != "finished":
        raise CaseFailed(str(done))
    with HTTP.open(f"{cluster.url}{path}/hits") as hits:
        digest = hashlib.file_digest(hits, "sha256").hexdigest()
    cluster.call("DELETE", path)
    start, end = (datetime.fromisoformat(done[key]) for key in ("createdAt", "endedAt"))
    return (end - start).total_seconds(), digest


def passes(bench, cluster, label):
    before = cluster.counters()
    runs = [compare(cluster) for _ in range(bench.repeat)]
    gateway, workers, _ = ((after - earlier) / bench.repeat for after, earlier in zip(cluster.counters(), before))
    bench.note(f"{label}: CPU of the gateway {gateway:.1f} s, of the other processes {workers:.1f} s")
    return runs


def nodes(bench, apart=False):
    with Cluster(bench, apart) as cluster:
        cluster.start(written(bench, "target", piece(bench, "klebsiella", CLUSTER_SIDE)))
        cluster.upload("/v1/references/query?replace=true", written(bench, "query", piece(bench, "ecoli-k12", CLUSTER_SIDE)))
        for _ in range(WARM_UP_PASSES):
            compare(cluster)
        two = passes(bench, cluster, "two nodes")
        cluster.remove_node()
        one = passes(bench, cluster, "one node")
    if len({digest for _, digest in one + two}) > 1:
        raise CaseFailed("one node and two gave different hits")
    seconds = [statistics.median(each for each, _ in runs) for runs in (two, one)]
    bench.ratio(f"{CLUSTER_SIDE:,} square, both strands, two nodes", seconds[0], "one node", seconds[1],
                f"{2 * CLUSTER_SIDE ** 2 / seconds[0] / 1e9:.0f} G cells/s")


CASES = {"kernel": kernel, "nodes": nodes, "nodes-apart": lambda bench: nodes(bench, apart=True)}
