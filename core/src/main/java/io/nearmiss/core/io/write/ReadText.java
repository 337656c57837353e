package io.nearmiss.core.io.write;

import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SamFields;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes records as they were read: as FASTQ if they have qualities, and else as FASTA. */
public final class ReadText {
  private static final Pattern TAG = Pattern.compile("[A-Za-z][A-Za-z0-9]:[AifZHB]:");

  private ReadText() {}

  /** Whether some record has letters but no qualities. */
  public static boolean lacksQualities(SequenceBatch batch) {
    return batch.qualities().totalLength() < batch.totalLetters();
  }

  /** Each record on two lines, or with qualities on four. Tags follow the name after a tab. */
  public static byte[] encode(SequenceBatch batch, int[] records, boolean fastq) {
    ByteSink out = ByteSink.scratch().room(batch.sizeInBytes() + batch.separators().totalLength());
    int usualSeparator = batch.hasTags() ? '\t' : ' ';
    for (int record : records) {
      out.put(fastq ? '@' : '>').put(batch.names(), record).put(batch.separators(), record);
      if (batch.descriptions().length(record) > 0) {
        if (batch.separators().length(record) == 0) {
          out.put(usualSeparator);
        }
        out.put(batch.descriptions(), record);
      }
      out.put('\n').put(batch.letters(), record).put('\n');
      if (fastq) {
        out.put('+').put('\n').put(batch.qualities(), record).put('\n');
      }
    }
    return out.take();
  }

  /** The batch with its descriptions as SAM tags. One that is not a list of tags becomes CO. */
  public static SequenceBatch withTags(SequenceBatch batch) {
    if (batch.hasTags()) {
      return batch;
    }
    var tags = new ByteRows.Builder();
    char[] flags = new char[batch.size()];
    for (int record = 0; record < batch.size(); record++) {
      String text = batch.descriptions().text(record);
      boolean tagged = Stream.of(text.split("\t")).allMatch(tag -> TAG.matcher(tag).lookingAt());
      tags.append(tagged || text.isEmpty() ? text : "CO:Z:" + text.replace('\t', ' ')).endRow();
      flags[record] = (char) batch.flags(record);
    }
    var fields = new SamFields(flags, true, batch.readGroups());
    return new SequenceBatch(
        batch.names(),
        tags.take(),
        batch.letters(),
        batch.qualities(),
        fields,
        ByteRows.empty(batch.size()));
  }
}
