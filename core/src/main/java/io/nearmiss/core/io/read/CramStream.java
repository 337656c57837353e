package io.nearmiss.core.io.read;

import htsjdk.samtools.CRAMIterator;
import htsjdk.samtools.SAMReadGroupRecord;
import htsjdk.samtools.SAMRecord;
import htsjdk.samtools.SAMSequenceRecord;
import htsjdk.samtools.ValidationStringency;
import htsjdk.samtools.cram.build.CramIO;
import htsjdk.samtools.cram.ref.CRAMReferenceSource;
import htsjdk.samtools.util.Log;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A CRAM file as SAM text. It must hold its own bases: unaligned reads, or aligned ones that were
 * written without a reference or with an embedded one.
 */
final class CramStream extends BulkInputStream {
  /** The file is sound, but cannot be decoded by itself. */
  static final class ReferenceNeededException extends IOException {
    ReferenceNeededException(String sequence) {
      super(
          "this CRAM file needs its reference (%s); convert it with samtools fastq --reference"
              .formatted(sequence));
    }
  }

  static {
    // htsjdk would announce its choice of deflater on standard error.
    if (Log.getGlobalLogLevel() == Log.LogLevel.INFO) {
      Log.setGlobalLogLevel(Log.LogLevel.WARNING);
    }
  }

  private final Tail tail;
  private final InputStream input;
  private @Nullable CRAMIterator records;
  private ByteBuffer text = ByteBuffer.allocate(0);
  private @Nullable String missingSequence;

  CramStream(InputStream input) {
    tail = new Tail(input);
    this.input = new BufferedInputStream(tail);
  }

  @Override
  public int read(byte[] output, int offset, int length) throws IOException {
    if (!text.hasRemaining()) {
      String lines = nextLines();
      if (lines == null) {
        return -1;
      }
      text = ByteBuffer.wrap(lines.getBytes(StandardCharsets.ISO_8859_1));
    }
    int count = Math.min(length, text.remaining());
    text.get(output, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    input.close();
  }

  private @Nullable String nextLines() throws IOException {
    try {
      if (records != null && records.hasNext()) {
        return lineOf(records.next());
      } else if (records != null) {
        requireEnd(records.getCramHeader().getCRAMVersion().getMajor());
        return null;
      }
      records = new CRAMIterator(input, new NoReference(), ValidationStringency.SILENT);
      var header = new StringBuilder("@HD\tVN:1.6\n");
      for (SAMReadGroupRecord group : records.getSAMFileHeader().getReadGroups()) {
        header.append(group.getSAMString()).append('\n');
      }
      return header.toString();
    } catch (RuntimeException e) {
      if (missingSequence != null) {
        throw new ReferenceNeededException(missingSequence);
      }
      throw e;
    }
  }

  /**
   * htsjdk decodes every array as signed, but SAM defines the modifications' scores as unsigned.
   */
  private static String lineOf(SAMRecord record) {
    for (String tag : List.of("ML", "Ml")) {
      if (record.getAttribute(tag) instanceof byte[] scores && scores.length > 0) {
        record.setUnsignedArrayAttribute(tag, scores);
      }
    }
    return record.getSAMString().stripTrailing() + "\n";
  }

  /** htsjdk takes a file that is cut between two containers for a whole one. */
  private void requireEnd(int version) throws IOException {
    if (input.read() >= 0) {
      throw new IOException("more follows its end marker");
    }
    if (version >= 3 && !Arrays.equals(tail.last, CramIO.ZERO_F_EOF_MARKER)) {
      throw new EOFException();
    }
  }

  /** Remembers the last bytes that have passed. */
  private static final class Tail extends BulkInputStream {
    private final InputStream input;
    private final byte[] last = new byte[CramIO.ZERO_F_EOF_MARKER.length];

    Tail(InputStream input) {
      this.input = input;
    }

    @Override
    public int read(byte[] output, int offset, int length) throws IOException {
      int count = input.read(output, offset, length);
      if (count > 0) {
        int fresh = Math.min(count, last.length);
        System.arraycopy(last, fresh, last, 0, last.length - fresh);
        System.arraycopy(output, offset + count - fresh, last, last.length - fresh, fresh);
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      input.close();
    }
  }

  /** htsjdk's own source would look for the reference on the network. */
  private final class NoReference implements CRAMReferenceSource {
    @Override
    public byte[] getReferenceBases(SAMSequenceRecord sequence, boolean tryNameVariants) {
      missingSequence = sequence.getSequenceName();
      throw new IllegalStateException("no reference");
    }

    @Override
    public byte[] getReferenceBasesByRegion(SAMSequenceRecord sequence, int start, int length) {
      return getReferenceBases(sequence, false);
    }
  }
}
