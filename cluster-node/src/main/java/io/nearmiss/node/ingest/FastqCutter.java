package io.nearmiss.node.ingest;

import akka.util.ByteString;
import io.nearmiss.core.io.read.DecodedStream;
import io.nearmiss.core.io.write.Bgzf;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts FASTQ into parts, each of which is an input by itself, as are all that follow any cut. BGZF
 * stays compressed but for the block in which a cut falls. Other compression can only be undone in
 * order, so that is done here. One thread at a time, but for {@link #takeTextBeforeCut}.
 */
final class FastqCutter implements ChunkSupply, Closeable {
  /** A gzip header with one extra field, the block's size. */
  static final int BGZF_HEADER_BYTES = 18;

  private static final int BGZF_TRAILER_BYTES = 8;
  private static final int BGZF_MOST_TEXT = 1 << 16;

  /** A part is at most this share of what came before, so that a short input spreads too. */
  private static final int GROWTH = 4;

  private final InputStream bytes;
  private final ChunkSupply plainChunks;
  private final RawSource.Cutting rule;
  private final Queue<byte[]> ready = new ArrayDeque<>();
  private final Queue<Long> textAtCuts = new ConcurrentLinkedQueue<>();
  private final boolean bgzf;
  private boolean inBlocks;
  private boolean closed;
  private long text;
  private long textAtCut;

  FastqCutter(InputStream input, boolean bgzf, RawSource.Cutting rule) {
    this.bgzf = bgzf;
    this.rule = rule;
    inBlocks = bgzf;
    bytes = bgzf ? new BufferedInputStream(input, CHUNK_BYTES) : new DecodedStream(input);
    plainChunks = ChunkSupply.of(bytes);
  }

  static boolean isBgzfHeader(byte[] header) {
    byte[] usual = Bgzf.endMarker();
    return header.length >= BGZF_HEADER_BYTES
        && Arrays.equals(header, 0, 4, usual, 0, 4)
        && Arrays.equals(header, 10, 16, usual, 10, 16);
  }

  /** An empty chunk is a cut, and more bytes always follow it. */
  @Override
  public @Nullable ByteString next() throws IOException {
    if (closed) {
      throw new IOException("the input was closed");
    }
    if (ready.isEmpty()) {
      byte[] chunk = inBlocks ? nextBlock() : nextPlain();
      if (chunk == null) {
        return null;
      } else if (!bgzf) {
        addText(chunk);
      } else if (inBlocks) {
        addBlock(chunk);
      } else {
        ready.add(chunk);
      }
    }
    return ByteString.fromArrayUnsafe(ready.remove());
  }

  /** Whether the bytes so far may be dealt out: their size, inflated, is known and allowed. */
  boolean isWithin(long mostText) {
    return text <= mostText && bgzf == inBlocks;
  }

  /** The inflated bytes before the oldest cut that has not been asked for. */
  long takeTextBeforeCut() {
    return textAtCuts.remove();
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      bytes.close();
    }
  }

  /** The text that the part lacks before it may be cut. */
  private long lacking(long textSoFar) {
    long wanted = Math.clamp(textAtCut / GROWTH, rule.leastBytes(), rule.mostBytes());
    return Math.max(0, textAtCut + wanted - textSoFar);
  }

  private void addText(byte[] chunk) {
    int from = 0;
    for (long lacking; (lacking = lacking(text + from)) < chunk.length - from; ) {
      int cut = FastqBoundary.after(chunk, from + (int) lacking, rule.paired());
      if (cut < 0) {
        break;
      }
      ready.add(Arrays.copyOfRange(chunk, from, cut));
      cutAt(text + cut);
      from = cut;
    }
    ready.add(from == 0 ? chunk : Arrays.copyOfRange(chunk, from, chunk.length));
    text += chunk.length;
  }

  private void addBlock(byte[] block) {
    int size = littleEndian(block).getInt(block.length - Integer.BYTES);
    byte[] plain = lacking(text) == 0 ? inflate(block) : new byte[0];
    int cut = FastqBoundary.after(plain, 0, rule.paired());
    if (cut < 0) {
      ready.add(block);
    } else {
      ready.add(Bgzf.compress(Arrays.copyOf(plain, cut)));
      ready.add(Bgzf.endMarker());
      cutAt(text + cut);
      ready.add(Bgzf.compress(Arrays.copyOfRange(plain, cut, plain.length)));
    }
    text += Integer.toUnsignedLong(size);
  }

  private void cutAt(long offset) {
    ready.add(new byte[0]);
    textAtCut = offset;
    textAtCuts.add(offset);
  }

  private byte @Nullable [] nextPlain() throws IOException {
    ByteString chunk = plainChunks.next();
    return chunk == null ? null : chunk.toArrayUnsafe();
  }

  /** A whole block; or else whatever stands there, after which all is passed on as it comes. */
  private byte @Nullable [] nextBlock() throws IOException {
    byte[] header = bytes.readNBytes(BGZF_HEADER_BYTES);
    if (header.length == 0) {
      return null;
    }
    int size = isBgzfHeader(header) ? littleEndian(header).getChar(BGZF_HEADER_BYTES - 2) + 1 : 0;
    if (size < BGZF_HEADER_BYTES + BGZF_TRAILER_BYTES) {
      inBlocks = false;
      return header;
    }
    byte[] block = Arrays.copyOf(header, size);
    int filled = header.length + bytes.readNBytes(block, header.length, size - header.length);
    inBlocks = filled == size;
    return inBlocks ? block : Arrays.copyOf(block, filled);
  }

  /** Nothing for a damaged block, which is left whole for the parser to report. */
  private static byte[] inflate(byte[] block) {
    try (var plain = new GZIPInputStream(new ByteArrayInputStream(block), block.length)) {
      byte[] all = plain.readNBytes(BGZF_MOST_TEXT + 1);
      return all.length > BGZF_MOST_TEXT ? new byte[0] : all;
    } catch (IOException _) {
      return new byte[0];
    }
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
