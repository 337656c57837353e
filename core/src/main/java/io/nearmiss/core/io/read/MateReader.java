package io.nearmiss.core.io.read;

import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.Mates;
import io.nearmiss.core.sequence.SamFields;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads whole fragments, as {@link Mates}, from two inputs or from one in which mates are
 * neighbours. The fragments before a fault are returned first. One thread at a time.
 */
public final class MateReader {
  /** An input's records, as {@link SequenceReader#next} gives them. */
  public interface Records {
    @Nullable SequenceBatch next(int maxLetters);
  }

  private final Cursor first;

  /** The same as the first where one input holds both mates. */
  private final Cursor second;

  private MateReader(Cursor first, Cursor second) {
    this.first = first;
    this.second = second;
  }

  public static MateReader ofTwo(
      Records firsts, String firstName, Records seconds, String secondName) {
    return new MateReader(new Cursor(firsts, firstName), new Cursor(seconds, secondName));
  }

  public static MateReader interleaved(Records records, String name) {
    var both = new Cursor(records, name);
    return new MateReader(both, both);
  }

  /** For the rest of an interleaved input: messages count the records before it. */
  public void follow(long earlierRecords) {
    first.taken = earlierRecords;
  }

  /** Fragments of about this many letters, or null at the end. */
  public @Nullable SequenceBatch next(int maxLetters) {
    return first == second ? nextOfOne(maxLetters) : nextOfTwo(Math.max(1, maxLetters / 2));
  }

  private @Nullable SequenceBatch nextOfTwo(int lettersEach) {
    boolean hasFirst = first.fill(lettersEach);
    boolean hasSecond = second.fill(lettersEach);
    if (hasFirst != hasSecond) {
      throw new TruncatedInputException(
          "%s has no mate, since %s ends after %d records"
              .formatted(
                  (hasFirst ? first : second).place(),
                  (hasFirst ? second : first).name,
                  first.taken));
    }
    if (!hasFirst) {
      return null;
    }
    int count = 0;
    while (count < Math.min(first.left(), second.left())
        && areMates(first.batch, first.row + count, second.batch, second.row + count)) {
      count++;
    }
    if (count == 0) {
      throw new BadInputException(
          "the mates are out of step: %s stands beside %s"
              .formatted(first.place(), second.place()));
    }
    return Mates.interleave(first.batch, first.take(count), second.batch, second.take(count));
  }

  private @Nullable SequenceBatch nextOfOne(int maxLetters) {
    if (!first.fill(maxLetters)) {
      return null;
    }
    SequenceBatch batch = first.batch;
    if (first.left() == 1) {
      return acrossBatches(maxLetters);
    }
    int count = 0;
    while (2 * count + 1 < first.left()
        && areMates(batch, first.row + 2 * count, batch, first.row + 2 * count + 1)) {
      count++;
    }
    if (count == 0) {
      throw notFollowedByMate(first.place(), batch, first.row + 1);
    }
    int[] rows = first.take(2 * count);
    int[] firsts = new int[count];
    int[] seconds = new int[count];
    for (int i = 0; i < count; i++) {
      int swap = isSecond(batch, rows[2 * i]) ? 1 : 0;
      firsts[i] = rows[2 * i + swap];
      seconds[i] = rows[2 * i + 1 - swap];
    }
    return Mates.interleave(batch, firsts, batch, seconds);
  }

  private SequenceBatch acrossBatches(int maxLetters) {
    String place = first.place();
    SequenceBatch earlier = first.batch;
    int[] row = first.take(1);
    if (!first.fill(maxLetters)) {
      throw new TruncatedInputException(place + " is the last, and has no mate");
    }
    if (!areMates(earlier, row[0], first.batch, first.row)) {
      throw notFollowedByMate(place, first.batch, first.row);
    }
    return isSecond(earlier, row[0])
        ? Mates.interleave(first.batch, first.take(1), earlier, row)
        : Mates.interleave(earlier, row, first.batch, first.take(1));
  }

  /** Where SAM's flags number the mates, they must not be the same one. */
  private static boolean areMates(SequenceBatch batch, int row, SequenceBatch other, int otherRow) {
    int shared = batch.flags(row) & other.flags(otherRow);
    return (shared & (SamFields.FIRST_MATE | SamFields.SECOND_MATE)) == 0
        && Mates.namesAgree(batch.names(), row, other.names(), otherRow);
  }

  private static boolean isSecond(SequenceBatch batch, int row) {
    return batch.hasTags()
        ? (batch.flags(row) & SamFields.SECOND_MATE) != 0
        : Mates.numberInName(batch.names(), row) == 2;
  }

  private BadInputException notFollowedByMate(String place, SequenceBatch batch, int next) {
    return new BadInputException(
        "%s is followed by %.80s, which is not its mate%s"
            .formatted(
                place,
                batch.name(next),
                batch.hasTags()
                    ? "; 'samtools collate' brings the mates of a sorted file together"
                    : MateFiles.mate(first.name) > 0
                        ? "; an R1 or R2 file must come with the other"
                        : ""));
  }

  /** A place in an input. */
  private static final class Cursor {
    final Records records;
    final String name;
    SequenceBatch batch = SequenceBatch.of();
    int row;
    long taken;

    Cursor(Records records, String name) {
      this.records = records;
      this.name = name;
    }

    /** Whether there is a further record, which is then in the batch. */
    boolean fill(int maxLetters) {
      while (left() == 0) {
        SequenceBatch next = records.next(maxLetters);
        if (next == null) {
          return false;
        }
        batch = next;
        row = 0;
      }
      return true;
    }

    int left() {
      return batch.size() - row;
    }

    int[] take(int count) {
      taken += count;
      row += count;
      return IntStream.range(row - count, row).toArray();
    }

    String place() {
      return "%s: record %d (%.80s)".formatted(name, taken + 1, batch.name(row));
    }
  }
}
