package io.nearmiss.gateway.cli.detect;

import io.nearmiss.core.call.Caller;
import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.io.read.DuplexParents;
import io.nearmiss.core.sample.Samples;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.ingest.ReadSource;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Names each read's sample as it is read, and gives its hits to the caller under that name. One
 * thread reads and another takes the results, both in the order of the batches.
 */
final class SampleTally {
  /** Stands for the sample of a read that is not counted. */
  private static final String LEFT_OUT = "";

  private final Queue<String[]> samplesOfBatches = new ConcurrentLinkedQueue<>();
  private final Map<String, Long> reads = new HashMap<>();
  private final Set<String> ofEmptyFiles = ConcurrentHashMap.newKeySet();
  private long duplexParents;

  /** The same batches, whose samples are noted on the way. */
  ReadSource naming(ReadSource batches, SampleFiles files, Path file) {
    return new ReadSource() {
      private @Nullable Samples known;

      @Override
      public @Nullable SequenceBatch next(int maxLetters) {
        SequenceBatch batch = batches.next(maxLetters);
        Samples namer = known != null ? known : files.namer(file, batch);
        if (batch != null) {
          String[] samples = new String[batch.size()];
          Arrays.setAll(
              samples, i -> DuplexParents.isParent(batch, i) ? LEFT_OUT : namer.of(batch, i));
          samplesOfBatches.add(samples);
        } else if (known == null) {
          ofEmptyFiles.add(namer.of(SequenceBatch.of("", ""), 0));
        }
        known = namer;
        return batch;
      }

      @Override
      public void close() {
        batches.close();
      }
    };
  }

  void add(Results piece, Caller caller) {
    String[] samples = samplesOfBatches.element();
    SequenceBatch batch = piece.records();
    HitBatch hits = piece.hits();
    for (int hit = 0; hit < hits.size(); hit++) {
      int record = hits.record(hit);
      if (Segment.isEvidence(hits, hit) && !samples[record].equals(LEFT_OUT)) {
        caller.add(samples[record], Segment.of(batch, hits, hit));
      }
    }
    if (piece.endsBatch()) {
      count(samplesOfBatches.remove());
    }
  }

  /** The number of reads in each sample, once all are counted. */
  Map<String, Long> reads() {
    ofEmptyFiles.forEach(sample -> reads.putIfAbsent(sample, 0L));
    return reads;
  }

  long duplexParents() {
    return duplexParents;
  }

  private void count(String[] samples) {
    for (int from = 0, to = 0; from < samples.length; from = to) {
      while (to < samples.length && samples[to].equals(samples[from])) {
        to++;
      }
      if (samples[from].equals(LEFT_OUT)) {
        duplexParents += to - from;
      } else {
        reads.merge(samples[from], (long) to - from, Long::sum);
      }
    }
  }
}
