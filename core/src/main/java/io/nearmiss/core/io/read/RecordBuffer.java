package io.nearmiss.core.io.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SamFields;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The batch that a parser is filling, and the place in the input that a fault names. */
final class RecordBuffer {
  /** With a record of the greatest length on top, a batch still fits in one array. */
  private static final int MAX_BATCH_LETTERS = 40_000_000;

  /** A record is held twice while its lines are joined, and part of the heap is for new objects. */
  private static final long FITTING_LETTERS = Runtime.getRuntime().maxMemory() / 5 * 2;

  private static final int SHOWN_NAME_BYTES = 80;

  final ByteRows.Builder letters = new ByteRows.Builder();
  final ByteRows.Builder qualities = new ByteRows.Builder();
  final InputLimits limits;

  /** Whether a parser may leave out the tags that hold a value for each base. */
  boolean skipsPerBaseTags;

  @Nullable LetterCheck fastaCheck;

  private final ByteRows.Builder names = new ByteRows.Builder();
  private final ByteRows.Builder descriptions = new ByteRows.Builder();
  private final ByteRows.Builder separators = new ByteRows.Builder();
  private final String inputName;
  private final Set<String> readGroups = new LinkedHashSet<>();
  private List<String> listedReadGroups = List.of();
  private char @Nullable [] flags;
  private long headerBytesKept;
  private long recordsEnded;
  private int size;
  private int maxLetters;
  private boolean full;

  RecordBuffer(String inputName, InputLimits limits) {
    this.inputName = inputName;
    this.limits = limits;
  }

  void follow(long earlierRecords) {
    recordsEnded = earlierRecords;
  }

  void fillUpTo(int letterCount) {
    maxLetters = Math.min(letterCount, MAX_BATCH_LETTERS);
  }

  /** Starts a record from a FASTA or FASTQ header, given without its first character. */
  void header(byte[] line, int from, int to) {
    int start = skipBlanks(line, from, to);
    int nameEnd = ByteScan.either(line, start, to, ' ', '\t');
    name(line, start, nameEnd);
    int rest = skipBlanks(line, nameEnd, to);
    if (rest > nameEnd && (rest > nameEnd + 1 || line[nameEnd] != ' ' || rest == to)) {
      separators.append(line, nameEnd, rest);
    }
    description(line, rest, to);
  }

  void name(byte[] text, int from, int to) {
    if (from == to) {
      throw fault("the header has no name");
    }
    if (to - from > InputLimits.MAX_NAME_BYTES) {
      throw tooLarge("the name", InputLimits.MAX_NAME_BYTES, "bytes");
    }
    if (ByteScan.notGraphic(text, from, to) == to) {
      names.append(text, from, to);
      return;
    }
    for (int at = from; at < to; at++) {
      if ((text[at] & 0xff) <= ' ' || text[at] == 127) {
        throw fault("the name holds " + ByteScan.describe(text[at]));
      }
    }
    appendAsUtf8(names, text, from, to);
  }

  void description(byte[] text, int from, int to) {
    if (to - from > InputLimits.MAX_HEADER_BYTES) {
      throw tooLarge("the header", InputLimits.MAX_HEADER_BYTES, "bytes");
    }
    if (ByteScan.isAscii(text, from, to)) {
      descriptions.append(text, from, to);
    } else {
      appendAsUtf8(descriptions, text, from, to);
    }
  }

  void addLetters(byte[] source, int from, int to) {
    admitLetters(to - from);
    letters.append(source, from, to);
  }

  /** Refuses the open record if this many more letters would pass the limit. */
  void admitLetters(int count) {
    if (count > limits.recordLetters() - letters.openLength()) {
      throw tooLarge("the sequence", limits.recordLetters(), "letters");
    }
    if (count > FITTING_LETTERS - letters.openLength()) {
      throw tooLarge(
          "the sequence",
          FITTING_LETTERS,
          "letters that this heap allows; JAVA_OPTS=-Xmx<size> raises it");
    }
  }

  /** Takes a line of a SAM or BAM header. */
  void samHeaderLine(String line) {
    if (line.startsWith("@RG\t") && readGroups.add(line)) {
      headerBytesKept += line.length();
      if (headerBytesKept > InputLimits.MAX_HEADER_BYTES) {
        throw tooLarge("the list of read groups", InputLimits.MAX_HEADER_BYTES, "bytes");
      }
    }
  }

  void endFastaRecord() {
    if (fastaCheck != null) {
      fastaCheck.check(letters.bytes(), letters.openStart(), letters.totalLength(), this::place);
    }
    endRecord();
  }

  /** Ends the open record. One that was aligned to the reverse strand is turned back first. */
  void endSamRecord(int samFlags) {
    if ((samFlags & SamFields.REVERSE) != 0) {
      reverseOpenRow(qualities);
      Alphabet.reverseComplementLetters(
          letters.bytes(), letters.openStart(), letters.totalLength());
    }
    if (flags == null || size == flags.length) {
      flags = flags == null ? new char[64] : Arrays.copyOf(flags, 2 * size);
    }
    flags[size] = (char) (samFlags & SamFields.OF_THE_READ);
    endRecord();
  }

  void endRecord() {
    names.endRow();
    descriptions.endRow();
    separators.endRow();
    letters.endRow();
    qualities.endRow();
    recordsEnded++;
    size++;
    // Headers count too, or a run of empty reads would never close a batch.
    long headerBytes =
        16L * size + names.totalLength() + descriptions.totalLength() + separators.totalLength();
    full = letters.totalLength() >= maxLetters || headerBytes >= 2L * maxLetters + (1 << 16);
  }

  boolean isFull() {
    return full;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Removes and returns the whole records. An open one stays. */
  SequenceBatch take() {
    if (listedReadGroups.size() < readGroups.size()) {
      listedReadGroups = List.copyOf(readGroups);
    }
    var sam =
        flags == null ? null : new SamFields(Arrays.copyOf(flags, size), true, listedReadGroups);
    size = 0;
    full = false;
    return new SequenceBatch(
        names.take(),
        descriptions.take(),
        letters.take(),
        qualities.take(),
        sam,
        separators.take());
  }

  BadInputException fault(String cause) {
    return new BadInputException(place() + cause);
  }

  BadInputException fault(String cause, Throwable origin) {
    return new BadInputException(place() + cause, origin);
  }

  TruncatedInputException truncated(String cause) {
    return new TruncatedInputException(place() + cause);
  }

  InputTooLargeException tooLarge(String what, long limit, String unit) {
    return new InputTooLargeException(
        place() + what + " is longer than the limit of " + limit + " " + unit);
  }

  private String place() {
    int length = names.openLength();
    String name =
        new String(names.bytes(), names.openStart(), Math.min(length, SHOWN_NAME_BYTES), UTF_8);
    String shown = length == 0 ? "" : " (" + name + (length > SHOWN_NAME_BYTES ? "...)" : ")");
    return inputName + ": record " + (recordsEnded + 1) + shown + ": ";
  }

  private static void reverseOpenRow(ByteRows.Builder rows) {
    byte[] bytes = rows.bytes();
    for (int left = rows.openStart(), right = rows.totalLength() - 1;
        left < right;
        left++, right--) {
      byte kept = bytes[left];
      bytes[left] = bytes[right];
      bytes[right] = kept;
    }
  }

  private static int skipBlanks(byte[] line, int from, int to) {
    int at = from;
    while (at < to && ByteScan.isBlank(line[at])) {
      at++;
    }
    return at;
  }

  /** Text that is not valid UTF-8 is taken as Latin-1. */
  private static void appendAsUtf8(ByteRows.Builder row, byte[] text, int from, int to) {
    byte[] utf8 = SavedText.decode(Arrays.copyOfRange(text, from, to), ISO_8859_1).getBytes(UTF_8);
    row.append(utf8, 0, utf8.length);
  }
}
