package io.nearmiss.core.sequence;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive records of one input, one row of each component a record. Never changed once built.
 *
 * @param names UTF-8, up to the first space or tab
 * @param descriptions UTF-8, the rest of the header; for SAM and BAM, the tags as SAM text
 * @param letters as written, in either case
 * @param qualities Phred+33, or an empty row where the record has none
 * @param sam null for FASTA and FASTQ
 * @param separators the blanks between name and description, or an empty row for the usual one
 */
public record SequenceBatch(
    ByteRows names,
    ByteRows descriptions,
    ByteRows letters,
    ByteRows qualities,
    @Nullable SamFields sam,
    ByteRows separators) {

  /** A batch from alternating names and letters. */
  public static SequenceBatch of(String... namesAndLetters) {
    var names = new ByteRows.Builder();
    var letters = new ByteRows.Builder();
    for (int i = 0; i < namesAndLetters.length; i += 2) {
      names.append(namesAndLetters[i]).endRow();
      letters.append(namesAndLetters[i + 1]).endRow();
    }
    return bare(names.take(), letters.take());
  }

  /** A batch without descriptions or qualities. */
  public static SequenceBatch bare(ByteRows names, ByteRows letters) {
    var blank = ByteRows.empty(names.size());
    return new SequenceBatch(names, blank, letters, blank, null, blank);
  }

  public int size() {
    return names.size();
  }

  public String name(int record) {
    return names.text(record);
  }

  public int length(int record) {
    return letters.length(record);
  }

  /** The bits of {@link SamFields#OF_THE_READ} that a record has. */
  public int flags(int record) {
    return sam == null ? 0 : sam.flags()[record];
  }

  /** Whether the descriptions are SAM tags. */
  public boolean hasTags() {
    return sam != null && sam.hasTags();
  }

  /** The {@code @RG} lines of the input's header. */
  public List<String> readGroups() {
    return sam == null ? List.of() : sam.readGroups();
  }

  public SequenceBatch with(SamFields fields) {
    return new SequenceBatch(names, descriptions, letters, qualities, fields, separators);
  }

  public SequenceBatch withNames(ByteRows others) {
    return new SequenceBatch(others, descriptions, letters, qualities, sam, separators);
  }

  public int totalLetters() {
    return letters.totalLength();
  }

  /** Roughly the heap that this batch holds. */
  public long sizeInBytes() {
    return 16L * size()
        + names.totalLength()
        + descriptions.totalLength()
        + letters.totalLength()
        + qualities.totalLength();
  }

  /** A copy of some records, in the order given. */
  public SequenceBatch select(int[] records) {
    SamFields fields = null;
    if (sam != null) {
      fields = new SamFields(new char[records.length], sam.hasTags(), sam.readGroups());
      for (int i = 0; i < records.length; i++) {
        fields.flags()[i] = sam.flags()[records[i]];
      }
    }
    return new SequenceBatch(
        names.select(records),
        descriptions.select(records),
        letters.select(records),
        qualities.select(records),
        fields,
        separators.select(records));
  }

  /** A copy of records {@code [from, to)}. */
  public SequenceBatch slice(int from, int to) {
    return select(IntStream.range(from, to).toArray());
  }
}
