package io.nearmiss.gateway.demo;

import akka.util.ByteString;
import io.nearmiss.gateway.client.RemoteRun;
import io.nearmiss.gateway.client.Retries;
import io.nearmiss.gateway.client.ServiceClient;
import io.nearmiss.gateway.spool.Rereadable;
import io.nearmiss.gateway.summary.AlertRule;
import io.nearmiss.node.ingest.ChunkStream;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A run that a simulated sequencer feeds through the public routes, at about a fast MinION's pace.
 */
public final class DemoRun {
  private static final String REFERENCE = "simulated-panel";
  private static final int READS_A_FILE = 4000;
  private static final int READS_A_BURST = 15;
  private static final Duration BETWEEN_BURSTS = Duration.ofMillis(40);

  private final SimulatedSequencer sequencer;
  private final RemoteRun run;

  /** Stores the gene panel and starts the run. */
  public DemoRun(ServiceClient client, String name, long seed) throws IOException {
    sequencer = new SimulatedSequencer(seed);
    client.put("/v1/references/" + REFERENCE, BodyPublishers.ofByteArray(sequencer.panel()));
    var alert = new AlertRule("carbapenemase*", "*", 1L, 0.6);
    run =
        RemoteRun.create(
            client,
            Map.of(
                "reference",
                REFERENCE,
                "name",
                name,
                "mode",
                "detect",
                "annotations",
                SimulatedSequencer.ANNOTATIONS,
                "sampleSheet",
                SimulatedSequencer.sampleSheet(),
                "alerts",
                List.of(alert)));
  }

  public RemoteRun run() {
    return run;
  }

  /** Sends so many reads in the background. The run is then finished, even after a failure. */
  public Future<?> play(int reads) {
    var task =
        new FutureTask<>(
            () -> {
              try {
                upload(reads);
              } finally {
                run.finish();
              }
              return reads;
            });
    Thread.ofPlatform().daemon().name("simulated-sequencer").start(task);
    return task;
  }

  private void upload(int reads) throws IOException {
    var noRetries = new Retries(Duration.ZERO, _ -> {});
    for (int file = 0; file * READS_A_FILE < reads; file++) {
      var bursts = new Bursts(Math.min(READS_A_FILE, reads - file * READS_A_FILE));
      String name = "simulated_" + file + ".fastq";
      try (Rereadable fastq = Rereadable.of(bursts, name)) {
        run.upload(name, Map.of(), fastq, noRetries);
      }
    }
  }

  /** One file's reads, a few at a time with a pause before each. */
  private final class Bursts extends ChunkStream {
    private int left;

    Bursts(int reads) {
      left = reads;
    }

    @Override
    protected @Nullable ByteString nextChunk() {
      if (left == 0) {
        return null;
      }
      LockSupport.parkNanos(BETWEEN_BURSTS.toNanos());
      var fastq = new StringBuilder();
      for (int i = 0; i < READS_A_BURST && left > 0; i++, left--) {
        fastq.append(sequencer.nextRead());
      }
      return ByteString.fromString(fastq.toString());
    }
  }
}
