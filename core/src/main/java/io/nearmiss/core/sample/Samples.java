package io.nearmiss.core.sample;

import io.nearmiss.core.sequence.SequenceBatch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Names a read's sample. */
public interface Samples {
  String of(SequenceBatch batch, int record);

  /**
   * All that decides the samples of one input's reads, in a form that can be sent to a node.
   *
   * @param sample that of every read, or null to take it from folder, header or sample sheet
   * @param aliases the sample sheet's
   */
  record Rule(
      String inputName, @Nullable String sample, List<SampleSheet.Alias> aliases, Origin origin) {}

  /**
   * What is known of a whole input. Each part is empty where it is missing.
   *
   * @param inPath the barcode, alias or Illumina sample in its path
   * @param prefix tells its barcodes from those of other flow cells
   * @param own the sample of the reads that nothing else names
   * @param folder the folder that holds it, which a sample sheet may name
   */
  record Origin(
      String inPath, String prefix, String own, String folder, String flowCell, String position) {
    public Origin withOwn(String name) {
      return new Origin(inPath, prefix, name, "", flowCell, position);
    }
  }
}
