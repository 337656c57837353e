package io.nearmiss.core.sequence;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Batches in which records 2i and 2i + 1 are the mates of a fragment, and the names of mates. */
public final class Mates {
  private Mates() {}

  /** Whether two records' names are equal, less their mates' numbers. */
  public static boolean namesAgree(ByteRows names, int row, ByteRows others, int otherRow) {
    return Arrays.equals(
        names.bytes(),
        names.start(row),
        stemEnd(names, row),
        others.bytes(),
        others.start(otherRow),
        stemEnd(others, otherRow));
  }

  /** Where the name of a fragment ends: before any number by which its mates differ. */
  public static int fragmentNameEnd(ByteRows names, int firstMate) {
    int middle = names.end(firstMate);
    int end = names.end(firstMate + 1);
    byte[] bytes = names.bytes();
    return Arrays.equals(bytes, names.start(firstMate), middle, bytes, middle, end)
        ? middle
        : stemEnd(names, firstMate);
  }

  /**
   * The batch with each of records {@code [from, to)} named for its fragment, and no other named.
   */
  public static SequenceBatch namedByFragment(SequenceBatch batch, int from, int to) {
    ByteRows names = batch.names();
    byte[] bytes = new byte[names.start(to) - names.start(from)];
    int[] offsets = new int[batch.size() + 1];
    for (int record = from; record < to; record++) {
      int start = names.start(record & ~1);
      int length = fragmentNameEnd(names, record & ~1) - start;
      System.arraycopy(names.bytes(), start, bytes, offsets[record], length);
      offsets[record + 1] = offsets[record] + length;
    }
    Arrays.fill(offsets, to, offsets.length, offsets[to]);
    return batch.withNames(new ByteRows(bytes, offsets));
  }

  /** Joins mates from two batches, or from one, into a batch whose flags say which is which. */
  public static SequenceBatch interleave(
      SequenceBatch firsts, int[] firstRows, SequenceBatch seconds, int[] secondRows) {
    char[] flags = new char[2 * firstRows.length];
    for (int i = 0; i < firstRows.length; i++) {
      flags[2 * i] = flags(firsts, firstRows[i], SamFields.FIRST_MATE);
      flags[2 * i + 1] = flags(seconds, secondRows[i], SamFields.SECOND_MATE);
    }
    List<String> groups =
        Stream.concat(firsts.readGroups().stream(), seconds.readGroups().stream())
            .distinct()
            .toList();
    return new SequenceBatch(
        interleave(firsts.names(), firstRows, seconds.names(), secondRows),
        interleave(firsts.descriptions(), firstRows, seconds.descriptions(), secondRows),
        interleave(firsts.letters(), firstRows, seconds.letters(), secondRows),
        interleave(firsts.qualities(), firstRows, seconds.qualities(), secondRows),
        new SamFields(flags, firsts.hasTags() && seconds.hasTags(), groups),
        interleave(firsts.separators(), firstRows, seconds.separators(), secondRows));
  }

  private static char flags(SequenceBatch batch, int record, int mate) {
    return (char) (batch.flags(record) & SamFields.FAILED_QC | SamFields.PAIRED | mate);
  }

  private static ByteRows interleave(
      ByteRows firsts, int[] firstRows, ByteRows seconds, int[] secondRows) {
    int[] offsets = new int[2 * firstRows.length + 1];
    for (int i = 0; i < firstRows.length; i++) {
      offsets[2 * i + 1] = offsets[2 * i] + firsts.length(firstRows[i]);
      offsets[2 * i + 2] = offsets[2 * i + 1] + seconds.length(secondRows[i]);
      if (offsets[2 * i + 2] < 0) {
        throw new BadInputException("two mates together are longer than 2 GB");
      }
    }
    byte[] bytes = new byte[offsets[2 * firstRows.length]];
    for (int i = 0; i < firstRows.length && bytes.length > 0; i++) {
      copy(firsts, firstRows[i], bytes, offsets[2 * i]);
      copy(seconds, secondRows[i], bytes, offsets[2 * i + 1]);
    }
    return new ByteRows(bytes, offsets);
  }

  private static void copy(ByteRows rows, int row, byte[] bytes, int at) {
    System.arraycopy(rows.bytes(), rows.start(row), bytes, at, rows.length(row));
  }

  /** 1 or 2 if a record's name ends in its mate's number, else 0. */
  public static int numberInName(ByteRows names, int row) {
    int end = names.end(row);
    return stemEnd(names, row) == end ? 0 : names.bytes()[end - 1] - '0';
  }

  /**
   * A mate's number follows a slash, or in the SRA tools' SRR1.7.2 the number of the spot. SRR1.2
   * is only the second spot.
   */
  private static int stemEnd(ByteRows names, int row) {
    int start = names.start(row);
    int end = names.end(row);
    byte[] bytes = names.bytes();
    if (end - start <= 2 || (bytes[end - 1] != '1' && bytes[end - 1] != '2')) {
      return end;
    }
    int spot = end - 2;
    while (bytes[end - 2] == '.' && spot > start + 1 && Character.isDigit(bytes[spot - 1])) {
      spot--;
    }
    return bytes[end - 2] == '/' || (spot < end - 2 && bytes[spot - 1] == '.') ? end - 2 : end;
  }
}
