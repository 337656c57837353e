package io.nearmiss.core.sample;

import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.core.io.read.MateFiles;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sample.ReadHeaders.Said;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.Mates;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * What the first read of an input tells of its sample. Each text is empty where it is missing.
 *
 * @param library MinKNOW's {@code sample_id}
 * @param fragment the read's name without its mate's number, if it is short enough to be a mate
 * @param mate 1 or 2 if the read says which it is, else 0
 * @param paired whether the read surely has a mate; Illumina numbers single reads 1 too
 * @param reads the number of reads if they had to be counted and could be, else 0
 */
public record Opening(
    boolean seen,
    Said said,
    String run,
    String experiment,
    String library,
    String fragment,
    int mate,
    boolean paired,
    boolean hasQualities,
    long reads) {
  /** Of an input that is empty, broken or not seen yet. */
  public static final Opening NONE =
      new Opening(false, Said.NOTHING, "", "", "", "", 0, false, false, 0);

  /** Longer records whose names agree are contigs or long reads. */
  private static final int LONGEST_MATE = 1000;

  /** Reads that were renamed or simulated have the same names in every sample. */
  private static final Pattern SERIAL = Pattern.compile("(?![DES]RR)\\D*\\d+");

  /** An instrument's run and coordinates, or an archive's accession. */
  private static final Pattern UNIQUE = Pattern.compile(".+(:\\d+){4}.*|[DES]RR\\d+\\.\\d+");

  private static final Pattern CASAVA = Pattern.compile("[12]:[YN]:.*|\\S+/[12](\\s.*)?");

  /**
   * Looks at the start of an input, and closes it. Faults are left to whoever reads it.
   *
   * @param counts whether to read on to the end where only the number of reads can tell mates
   */
  public static Opening of(InputStream bytes, String name, InputLimits limits, boolean counts) {
    Opening first = NONE;
    try (var reader = SequenceReader.peek(bytes, name, limits)) {
      SequenceBatch batch = reader.next(1);
      first = batch == null ? NONE : of(batch);
      MateFiles.Hint hint = MateFiles.hint(name);
      if (!counts || hint == null || hint.clear() || !first.needsCounting()) {
        return first;
      }
      long reads = 0;
      for (; batch != null; batch = reader.next(1 << 20)) {
        reads += batch.size();
      }
      return first.withReads(reads);
    } catch (BadInputException _) {
      return first;
    }
  }

  /** Of a regular file. */
  public static Opening of(Path file, InputLimits limits, boolean counts) {
    try {
      return of(Files.newInputStream(file), SampleGroups.pathOf(file), limits, counts);
    } catch (IOException _) {
      return NONE;
    }
  }

  public static Opening of(SequenceBatch batch) {
    var headers = new ReadHeaders();
    Said said = headers.of(batch, 0);
    int mate = Mates.numberInName(batch.names(), 0);
    String name = batch.name(0);
    String fragment = mate == 0 ? name : name.substring(0, name.length() - 2);
    String description = batch.descriptions().text(0);
    if (mate == 0 && CASAVA.matcher(description).matches()) {
      int digit = description.charAt(1) == ':' ? 0 : description.split("\\s", -1)[0].length() - 1;
      mate = description.charAt(digit) - '0';
    }
    return new Opening(
        true,
        said,
        headers.value(batch, 0, "runid=|RG:Z:(?=[0-9a-f-]{36})").replaceFirst("_.*", ""),
        headers.value(batch, 0, "protocol_group_id="),
        headers.value(batch, 0, "sample_?id=|LB:Z:|LB:"),
        batch.length(0) <= LONGEST_MATE && !batch.hasTags() ? fragment : "",
        mate,
        mate == 2 || !fragment.equals(name),
        batch.qualities().length(0) > 0,
        0);
  }

  public Opening withReads(long count) {
    return new Opening(
        seen, said, run, experiment, library, fragment, mate, paired, hasQualities, count);
  }

  /**
   * Whether two files' reads are each other's mates.
   *
   * @param clearly whether the files' names leave little doubt, as R1 and R2 do
   */
  boolean pairsWith(Opening other, boolean clearly) {
    if (!seen || !other.seen) {
      return clearly || seen == other.seen;
    }
    if (fragment.isEmpty()
        || !fragment.equals(other.fragment)
        || (mate > 0 && mate == other.mate)) {
      return false;
    }
    return clearly
        || mate + other.mate == 3
        || (hasQualities && (!needsCounting() || (reads > 0 && reads == other.reads)));
  }

  boolean isUniquelyNamed() {
    return UNIQUE.matcher(fragment).matches();
  }

  private boolean needsCounting() {
    return mate == 0 && hasQualities && SERIAL.matcher(fragment).matches();
  }
}
