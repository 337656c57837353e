package io.nearmiss.core.io.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.Closeable;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Streams the records of FASTA, FASTQ, SAM, BAM or CRAM, plain or compressed, known by content.
 *
 * <p>Every fault is a {@link BadInputException} that names input, record and cause. The whole
 * records before it are returned first. One thread at a time.
 */
public final class SequenceReader implements Closeable {
  /** The path that stands for standard input. */
  public static final Path STANDARD_INPUT = Path.of("-");

  /** How long a batch's first record waits for a live source to bring more. */
  private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  private static final int BAM_MAGIC = 0x42414d01;

  /** Instrument, run, flow cell, lane, tile, x, y and any UMI; then read, filter and control. */
  private static final Pattern ILLUMINA_HEADER =
      Pattern.compile("@[^\\s:]*:\\d+:[^\\s:]*(:\\d+){4}(:\\S+)? \\d:[YN]:\\d+:");

  private static final int OPENING_BYTES = 256;
  private static final int PEEKED_BYTES = 1 << 13;

  private final Chunks chunks;
  private final String displayName;
  private final RecordBuffer records;
  private @Nullable Parser parser;
  private Chunks.Chunk chunk = new Chunks.Chunk(new byte[0], 0);
  private int position;
  private long bytesRead;
  private String opening = "";
  private boolean ended;
  private @Nullable BadInputException fault;

  private SequenceReader(Chunks chunks, String displayName, InputLimits limits) {
    this.chunks = chunks;
    this.displayName = displayName;
    records = new RecordBuffer(displayName, limits);
  }

  /** Opens a file, a pipe or {@link #STANDARD_INPUT}. */
  public static SequenceReader open(Path file) {
    if (file.equals(STANDARD_INPUT)) {
      return open(new FileInputStream(FileDescriptor.in), displayName(file));
    }
    FileInputStream input = stream(file);
    return Files.isRegularFile(file)
        ? direct(new DecodedStream(input), file)
        : open(input, file.toString());
  }

  /** Opens a regular file that is to be read to its end, with other threads to inflate it. */
  public static SequenceReader open(Path file, Inflaters inflaters) {
    FileInputStream input = stream(file);
    return direct(new DecodedStream(input, _ -> new GzipFile(input.getChannel(), inflaters)), file);
  }

  /**
   * Opens a live source, which a thread then reads up to 512 KB ahead. Closing the reader closes
   * the source. A runtime exception from the source passes through unchanged.
   */
  public static SequenceReader open(InputStream input, String displayName) {
    return open(input, displayName, InputLimits.DEFAULT);
  }

  public static SequenceReader open(InputStream input, String displayName, InputLimits limits) {
    return new SequenceReader(new ReadAhead(input), displayName, limits);
  }

  /** For a look at the first record: it reads on the caller's thread, and little beyond that. */
  public static SequenceReader peek(InputStream input, String displayName, InputLimits limits) {
    return new SequenceReader(
        Chunks.direct(new DecodedStream(input), PEEKED_BYTES), displayName, limits);
  }

  /**
   * Lets BAM's arrays and base modifications be left out of the descriptions. They are larger than
   * the read, and only SAM and BAM output has a use for them.
   */
  public SequenceReader skippingPerBaseTags() {
    records.skipsPerBaseTags = true;
    return this;
  }

  /** Holds the letters of FASTA records to an alphabet, which the format alone does not have. */
  public SequenceReader checking(LetterCheck check) {
    records.fastaCheck = check;
    return this;
  }

  /** For the rest of an input: messages and limits count what came before it. */
  public SequenceReader following(long recordCount, long byteCount) {
    records.follow(recordCount);
    bytesRead = byteCount;
    return this;
  }

  /** Refuses a path that cannot be opened, without opening it. */
  public static void requireReadable(Path file) {
    if (file.equals(STANDARD_INPUT)) {
      return;
    }
    if (!Files.exists(file)) {
      throw new BadInputException(file + ": no such file");
    } else if (Files.isDirectory(file)) {
      throw new BadInputException(file + ": is a folder; name the files in it");
    } else if (!Files.isReadable(file)) {
      throw new BadInputException(file + ": permission denied");
    }
  }

  /** What messages call an input. */
  public static String displayName(Path file) {
    return file.equals(STANDARD_INPUT) ? "standard input" : file.toString();
  }

  /**
   * The next records, or null at the end. A batch closes with the record that brings it to {@code
   * maxLetters} (40 million at most), or earlier when a live source stalls. It is never empty.
   */
  public @Nullable SequenceBatch next(int maxLetters) {
    if (fault == null && !ended) {
      records.fillUpTo(maxLetters);
      try {
        fill();
      } catch (BadInputException e) {
        fault = e;
      } catch (EOFException e) {
        fault = records.truncated(String.valueOf(e.getMessage()));
      } catch (IOException e) {
        fault = records.fault(String.valueOf(e.getMessage()), e);
      }
    }
    if (!records.isEmpty()) {
      return records.take();
    }
    if (fault != null) {
      throw fault;
    }
    return null;
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(chunks);
  }

  private static FileInputStream stream(Path file) {
    requireReadable(file);
    try {
      return new FileInputStream(file.toFile());
    } catch (IOException e) {
      throw new BadInputException("cannot open " + e.getMessage(), e);
    }
  }

  private static SequenceReader direct(DecodedStream input, Path file) {
    return new SequenceReader(
        Chunks.direct(input, Chunks.SIZE), file.toString(), InputLimits.DEFAULT);
  }

  private void fill() throws IOException {
    long firstRecordAt = System.nanoTime();
    while (!ended && !records.isFull()) {
      if (parser != null && position < chunk.length()) {
        firstRecordAt = records.isEmpty() ? System.nanoTime() : firstRecordAt;
        position = parser.parse(chunk.bytes(), position, chunk.length());
      } else if (records.isEmpty()
          || chunks.ready(firstRecordAt + LINGER_NANOS - System.nanoTime())) {
        nextChunk();
      } else {
        return;
      }
    }
  }

  private void nextChunk() throws IOException {
    Chunks.Chunk next = chunkOrEnd();
    if (next == null) {
      ended = true;
      if (parser != null) {
        parser.finish();
      }
      return;
    }
    chunk = next;
    position = 0;
    bytesRead += next.length();
    if (bytesRead > records.limits.totalBytes()) {
      throw records.tooLarge("the input, decompressed,", records.limits.totalBytes(), "bytes");
    }
    if (opening.length() < OPENING_BYTES) {
      opening += new String(next.bytes(), 0, Math.min(next.length(), OPENING_BYTES), ISO_8859_1);
    }
    if (parser == null) {
      boolean bam = next.length() >= 4 && ByteBuffer.wrap(next.bytes()).getInt() == BAM_MAGIC;
      parser = bam ? new BamParser(records) : new TextParser(records);
    }
  }

  private Chunks.@Nullable Chunk chunkOrEnd() throws IOException {
    try {
      return chunks.next();
    } catch (MissingEndMarkerException e) {
      // Illumina's bcl2fastq writes BGZF and never the marker, so there it tells nothing.
      if (ILLUMINA_HEADER.matcher(opening).lookingAt()) {
        // The logger is looked up only here, since that would slow every command's start.
        LoggerFactory.getLogger(SequenceReader.class)
            .warn(
                "{} has no BGZF end marker. bcl2fastq writes none; from any other program, the file is cut short",
                displayName);
        return null;
      }
      throw e;
    }
  }
}
