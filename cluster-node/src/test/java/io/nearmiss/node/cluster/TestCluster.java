package io.nearmiss.node.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.awaitility.Awaitility.await;

import akka.actor.typed.ActorSystem;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.cluster.dispatch.ClusterWorkers;
import io.nearmiss.node.cluster.membership.ClusterSettings;
import io.nearmiss.node.cluster.membership.ClusterSystems;
import io.nearmiss.node.cluster.membership.GatewayAddress;
import io.nearmiss.node.cluster.worker.WorkerNode;
import io.nearmiss.node.cluster.worker.WorkerSession;
import io.nearmiss.node.ingest.BlockDigest;
import io.nearmiss.node.ingest.EvidenceMaker;
import io.nearmiss.node.ingest.HitBlock;
import io.nearmiss.node.pipeline.Engine;
import io.nearmiss.node.pipeline.KernelThreads;
import io.nearmiss.node.pipeline.LocalSystem;
import io.nearmiss.node.pipeline.ScriptedSearch;
import io.nearmiss.node.pipeline.StoredReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** A gateway without a worker, and nodes that join it over loopback, all in this JVM. */
final class TestCluster implements AutoCloseable {
  static final WorkerSession.Reading READING = new WorkerSession.Reading(new NoEvidence(), null);

  /** A loaded machine must not be taken for a lost one. */
  private static final Config PATIENT =
      ConfigFactory.parseString("akka.cluster.failure-detector.acceptable-heartbeat-pause = 2m");

  /** These clusters are given batches only. */
  private static final class NoEvidence implements EvidenceMaker {
    @Override
    public BlockDigest digest(
        SearchSpec spec, StoredReference reference, Catalog catalog, HitBlock block, int bytes) {
      throw new AssertionError("no input is dealt out");
    }

    @Override
    public byte[] call(SearchSpec spec, StoredReference reference, byte[] families) {
      throw new AssertionError("no calls are made");
    }
  }

  /** It stands still unless a test moves it, so that no batch is overdue by chance. */
  final AtomicLong clockMillis = new AtomicLong();

  final ActorSystem<Void> system;
  final ClusterWorkers workers;
  private final Path folder;
  private final List<WorkerNode> nodes = new ArrayList<>();

  TestCluster(Path folder, Config overrides) {
    this.folder = folder;
    Config gateway =
        new ClusterSettings(ClusterSettings.LOOPBACK, 0, false)
            .gatewayConfig(false, overrides.withFallback(PATIENT));
    system = ClusterSystems.start(KernelThreads.config(1).withFallback(gateway));
    workers = ClusterWorkers.start(system, Backend.SCALAR, READING, clockMillis::get);
  }

  WorkerNode addNode(String name, Config overrides, Engine.Planning planning) {
    var options =
        new WorkerNode.Options(
            GatewayAddress.parseAll(workers.address()),
            new ClusterSettings(ClusterSettings.LOOPBACK, 0, false),
            folder.resolve(name),
            Backend.SCALAR,
            2,
            READING,
            overrides.withFallback(PATIENT));
    var node = new WorkerNode(options, planning);
    nodes.add(node);
    Thread.ofPlatform().daemon().start(node::run);
    return node;
  }

  void awaitWorkers(int count) {
    await()
        .atMost(120, SECONDS)
        .until(
            () ->
                workers.status().members().stream().filter(m -> m.threads() > 0).count() == count);
  }

  StoredReference store(String content) throws Exception {
    Path file = Files.writeString(Files.createTempFile(folder, "reference", ".fa"), content);
    byte[] hash = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
    return new StoredReference(HexFormat.of().formatHex(hash), file, Path.of(file + ".nmi"));
  }

  CompletableFuture<List<String>> run(StoredReference reference, List<SequenceBatch> batches) {
    return run(ScriptedSearch.SPEC, reference, batches);
  }

  CompletableFuture<List<String>> run(
      SearchSpec spec, StoredReference reference, List<SequenceBatch> batches) {
    return Source.from(batches)
        .via(workers.search(spec, reference))
        .mapConcat(ScriptedSearch::rows)
        .runWith(Sink.seq(), system)
        .toCompletableFuture();
  }

  @Override
  public void close() {
    nodes.parallelStream().forEach(WorkerNode::close);
    workers.close();
    LocalSystem.stop(system);
  }
}
