package io.nearmiss.core.sample;

import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Names a read's sample. */
public interface Samples {
  String of(SequenceBatch batch, int record);

  /**
   * All that decides the samples of one input's reads, in a form that can be sent to a node.
   *
   * @param sample that of every read, or null to take it from folder, header or sample sheet
   * @param aliases the sample sheet's, by barcode
   * @param otherwise the sample of the reads that none of those names
   */
  record Rule(
      String inputName, @Nullable String sample, Map<String, String> aliases, String otherwise) {}

  /** Applies rules. It comes from outside, since only the service knows sequencers' conventions. */
  interface Naming {
    Samples by(Rule rule);
  }
}
