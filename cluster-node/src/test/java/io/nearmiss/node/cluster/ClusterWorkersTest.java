package io.nearmiss.node.cluster;

import static io.nearmiss.node.pipeline.ScriptedSearch.SPEC;
import static io.nearmiss.node.pipeline.ScriptedSearch.batch;
import static io.nearmiss.node.pipeline.ScriptedSearch.expected;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import com.typesafe.config.ConfigFactory;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.cluster.dispatch.BatchFailedException;
import io.nearmiss.node.cluster.membership.ClusterSettings;
import io.nearmiss.node.cluster.membership.GatewayAddress;
import io.nearmiss.node.cluster.worker.WorkerNode;
import io.nearmiss.node.pipeline.ScriptedSearch;
import io.nearmiss.node.pipeline.StoredReference;
import io.nearmiss.node.pipeline.WorkStatus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Two nodes that cut their hits into unlike chunks, as unlike back ends would. */
@Timeout(240)
class ClusterWorkersTest {
  private static final ScriptedSearch FIRST = new ScriptedSearch(1, 3000);
  private static final ScriptedSearch SECOND = new ScriptedSearch(3, 70_001);

  @TempDir static Path folder;
  private static TestCluster cluster;
  private static StoredReference reference;

  @BeforeAll
  static void inputWaitsForTheFirstWorker() throws Exception {
    var config = ConfigFactory.parseString("nearmiss.cluster.batch-patience = 4s");
    cluster = new TestCluster(folder, config);
    reference = cluster.store(">r\n" + "ACGT".repeat(300_000));
    var early = cluster.run(reference, List.of(batch("a:1")));
    await().atMost(60, SECONDS).until(() -> cluster.workers.status().backpressure());
    assertThat(early).isNotDone();
    cluster.addNode("first", config, (_, _, _) -> FIRST);
    cluster.addNode("second", config, (_, _, _) -> SECOND);
    assertThat(early.get(120, SECONDS)).containsExactly("a:1@0", "end");
    cluster.awaitWorkers(2);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @BeforeEach
  void behave() {
    // A worker that an earlier test has benched comes back.
    cluster.clockMillis.addAndGet(Duration.ofHours(1).toMillis());
    onVerify(_ -> {});
  }

  private static void onVerify(Consumer<ScriptedSearch.Chunk> action) {
    FIRST.onVerify = action;
    SECOND.onVerify = action;
  }

  private static Path copyOn(String node, StoredReference stored) {
    return folder.resolve(node).resolve("references-v1").resolve(stored.sha256() + ".reference");
  }

  @Test
  void readsAndHitsFarAboveTheFrameSizeArriveInOrder() {
    var batches =
        IntStream.range(0, 40)
            .mapToObj(
                i ->
                    i % 13 == 2
                        ? SequenceBatch.of(i + ":250000", "A".repeat(3_000_000), "next:2", "C")
                        : batch(i + ":" + i, "none:0"))
            .toList();
    assertThat(cluster.run(reference, batches).join()).isEqualTo(expected(batches));
    WorkStatus status = cluster.workers.status();
    assertThat(status.members()).hasSize(3);
    assertThat(status.total(WorkStatus.Member::basesDone)).isGreaterThan(9_000_000);
    await()
        .atMost(60, SECONDS)
        .until(() -> cluster.workers.status().total(WorkStatus.Member::batchesInFlight) == 0);
  }

  @Test
  void aBatchThatFailsHalfWayIsResumedElsewhereWithNoHitDoubled() {
    var failed = new AtomicBoolean();
    onVerify(
        chunk -> {
          if (chunk.name().equals("a:300000")
              && chunk.from() > 200_000
              && !failed.getAndSet(true)) {
            throw new IllegalStateException("device lost");
          }
        });
    var batches = List.of(batch("a:300000", "b:3"));
    assertThat(cluster.run(reference, batches).join()).isEqualTo(expected(batches));
    assertThat(failed).isTrue();
  }

  @Test
  void bestResumesRightlyThoughTheAttemptsFindUnlikeWorseHits() {
    var failed = new AtomicBoolean();
    FIRST.decoys = true;
    SECOND.decoys = true;
    onVerify(
        chunk -> {
          if (chunk.record() == 2 && !failed.getAndSet(true)) {
            FIRST.decoys = false;
            SECOND.decoys = false;
            throw new IllegalStateException("device lost");
          }
        });
    var batches = List.of(batch("a:150000", "b:150000", "c:3"));
    SearchSpec best = SearchSpec.of(Mode.MAP).best(true).build();
    assertThat(cluster.run(best, reference, batches).join()).isEqualTo(expected(batches));
    assertThat(failed).isTrue();
  }

  @Test
  void aBatchWhoseKernelHangsIsRedoneElsewhere() {
    var hung = new AtomicBoolean();
    var wake = new CompletableFuture<Boolean>();
    onVerify(
        chunk -> {
          // By name, since a worker may still be busy with a batch that an earlier test has
          // cancelled.
          if (chunk.name().equals("a:200000") && chunk.from() > 100_000 && !hung.getAndSet(true)) {
            wake.join();
          }
        });
    var batches = List.of(batch("a:200000"));
    try {
      long redone = cluster.workers.status().redoneBatches();
      var rows = cluster.run(reference, batches);
      await().atMost(60, SECONDS).untilTrue(hung);
      // Hits on their way may still count as headway, so one step of the clock may not do.
      await()
          .atMost(60, SECONDS)
          .until(
              () -> {
                cluster.clockMillis.addAndGet(4001);
                return cluster.workers.status().redoneBatches() > redone;
              });
      assertThat(rows.join()).isEqualTo(expected(batches));
    } finally {
      wake.complete(true);
    }
  }

  @Test
  void aBatchThatFailsEverywhereIsReportedAfterOneTryEach() {
    var tries = new AtomicInteger();
    onVerify(
        chunk -> {
          if (chunk.name().startsWith("poison")) {
            tries.incrementAndGet();
            throw new IllegalStateException("boom");
          }
        });
    assertThatThrownBy(cluster.run(reference, List.of(batch("a:5"), batch("poison:1")))::join)
        .cause()
        .isInstanceOf(BatchFailedException.class)
        .hasMessageContainingAll("poison:1", "every worker", "boom");
    assertThat(tries).hasValue(2);
  }

  @Test
  void aStalledRunIsBoundedAndHoldsUpNoOther() {
    long before = FIRST.hitsMade.get() + SECOND.hitsMade.get();
    var stalled =
        Source.repeat(batch("polyA:2000000000"))
            .via(cluster.workers.search(SPEC, reference))
            .runWith(Sink.queue(), cluster.system);
    stalled.pull().toCompletableFuture().join();
    var made = new AtomicLong(-1);
    await()
        .pollInterval(Duration.ofMillis(500))
        .atMost(120, SECONDS)
        .until(() -> made.getAndSet(FIRST.hitsMade.get() + SECOND.hitsMade.get()) == made.get());
    assertThat(made.get() - before).isLessThan(10_000_000);
    assertThat(cluster.run(reference, List.of(batch("a:1"))).join()).hasSize(2);
    stalled.cancel();
    await()
        .atMost(60, SECONDS)
        .until(() -> cluster.workers.status().total(WorkStatus.Member::batchesInFlight) == 0);
  }

  @Test
  void aDamagedCopyIsFetchedAgainAndADeletedReferenceIsDropped() throws Exception {
    StoredReference other = cluster.store(">other\n" + "GATTACA".repeat(100_000));
    var copies = List.of(copyOn("first", other), copyOn("second", other));
    for (Path copy : copies) {
      Files.createDirectories(copy.getParent());
      Files.writeString(copy, ">other\nGATT");
    }
    assertThat(cluster.run(other, List.of(batch("a:1"))).join()).hasSize(2);
    for (Path copy : copies) {
      await().atMost(60, SECONDS).until(() -> Files.mismatch(copy, other.file()) < 0);
    }
    cluster.workers.release(other);
    await().atMost(60, SECONDS).until(() -> copies.stream().noneMatch(Files::exists));
  }

  @Test
  void aTakenClusterPortIsNamed() {
    GatewayAddress gateway = GatewayAddress.parse(cluster.workers.address());
    var options =
        new WorkerNode.Options(
            List.of(gateway),
            new ClusterSettings(ClusterSettings.LOOPBACK, gateway.port(), false),
            folder,
            Backend.SCALAR,
            1,
            TestCluster.READING,
            ConfigFactory.parseString("akka.loglevel = OFF"));
    assertThatThrownBy(new WorkerNode(options)::run)
        .hasMessageContaining("cannot listen for the cluster on " + gateway);
  }

  @Test
  void aReferenceThatDoesNotMatchItsHashIsRefused() throws Exception {
    StoredReference damaged = cluster.store(">a\nACGT");
    Files.writeString(damaged.file(), ">a\nACGA");
    assertThatThrownBy(cluster.run(damaged, List.of(batch("a:1")))::join)
        .hasMessageContaining("is damaged");
    assertThat(copyOn("first", damaged)).doesNotExist();
  }
}
