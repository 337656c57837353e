package io.nearmiss.core.engine.device;

import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** A search and the batches on which a {@link DeviceBenchmark} times it. */
public record Workload(String name, SearchSpec spec, List<SequenceBatch> batches) {
  /** As the command line cuts its inputs. */
  public static final int BATCH_LETTERS = 1 << 19;

  public static final int BATCHES = 4;

  private static final int LONGEST_SHORT_READ = 500;
  private static final byte[] BASES = "ACGT".getBytes(StandardCharsets.US_ASCII);

  /** {@code map} for short reads and gapped {@code screen} for long ones, with their defaults. */
  public static Workload of(List<SequenceBatch> batches) {
    SequenceBatch first = batches.getFirst();
    return first.totalLetters() <= (long) LONGEST_SHORT_READ * first.size()
        ? new Workload("map", SearchSpec.of(Mode.MAP).build(), batches)
        : new Workload(
            "gapped screen",
            SearchSpec.of(Mode.SCREEN).metric(SearchSpec.Metric.EDIT).build(),
            batches);
  }

  /** Random bases, the same every time. */
  public static SequenceBatch genome(int letters) {
    var random = new Random(1);
    byte[] bases = new byte[letters];
    for (int i = 0; i < letters; i++) {
      bases[i] = BASES[random.nextInt(4)];
    }
    return SequenceBatch.of("genome", new String(bases, StandardCharsets.US_ASCII));
  }

  /** Reads of a {@link #genome}, whose errors are substitutions, insertions and deletions alike. */
  public static Workload simulate(
      SequenceBatch genome, int length, double errorRate, int batchLetters) {
    var random = new Random(2);
    return of(
        Stream.generate(() -> reads(random, genome.letters(), length, errorRate, batchLetters))
            .limit(BATCHES)
            .toList());
  }

  private static SequenceBatch reads(
      Random random, ByteRows genome, int length, double errorRate, int letters) {
    var reads = new ByteRows.Builder();
    byte[] read = new byte[length];
    while (reads.totalLength() < letters) {
      int at = random.nextInt(genome.totalLength() - 2 * length);
      for (int i = 0; i < length; i++) {
        boolean wrong = random.nextDouble() < errorRate;
        read[i] = wrong ? BASES[random.nextInt(4)] : genome.bytes()[at];
        at += wrong ? random.nextInt(3) : 1;
      }
      reads.append(read, 0, length).endRow();
    }
    return SequenceBatch.bare(ByteRows.empty(reads.size()), reads.take());
  }
}
