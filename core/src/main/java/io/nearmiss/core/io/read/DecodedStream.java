package io.nearmiss.core.io.read;

import static org.apache.commons.io.ByteOrderMark.UTF_16BE;
import static org.apache.commons.io.ByteOrderMark.UTF_16LE;
import static org.apache.commons.io.ByteOrderMark.UTF_32BE;
import static org.apache.commons.io.ByteOrderMark.UTF_32LE;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/**
 * An input's bytes, decompressed, and in UTF-8 if a byte-order mark names another encoding. Each
 * layer is known at the first read, which then returns at least four bytes if there are any.
 *
 * <p>A cut-off archive throws {@link EOFException}. Messages are fit for the user.
 */
public final class DecodedStream extends BulkInputStream {
  private static final int MAGIC_BYTES = 12;
  private static final int MAX_LAYERS = 4;
  private static final int XZ_MEMORY_KIB = 256 << 10;

  /** The library knows more, but by signatures so short that text may start with them. */
  private static final Set<String> COMPRESSIONS = Set.of("bzip2", "xz", "zstd");

  private final Source source;
  private final UnaryOperator<InputStream> outerGzip;
  private InputStream top;
  private boolean opened;
  private @Nullable String encoding;

  public DecodedStream(InputStream input) {
    this(input, GzipStream::new);
  }

  /** With a faster way to read the input itself, should it be gzip. */
  DecodedStream(InputStream input, UnaryOperator<InputStream> outerGzip) {
    this.outerGzip = outerGzip;
    source = new Source(input);
    top = source;
  }

  @Override
  public int read(byte[] output, int offset, int length) throws IOException {
    try {
      return opened ? top.read(output, offset, length) : firstRead(output, offset, length);
    } catch (IOException | RuntimeException e) {
      if (encoding == null
          || source.failed
          || e instanceof MissingEndMarkerException
          || e instanceof CramStream.ReferenceNeededException) {
        throw e;
      }
      // Decoders word a cut in their own ways, but all fail only after the source has ended.
      IOException fault =
          e instanceof EOFException || source.ended
              ? new EOFException("the " + encoding + " data is cut off")
              : new IOException("the " + encoding + " data is damaged: " + e.getMessage());
      fault.initCause(e);
      throw fault;
    }
  }

  @Override
  public void close() throws IOException {
    top.close();
  }

  private int firstRead(byte[] output, int offset, int length) throws IOException {
    opened = true;
    for (int layer = 0; layer <= MAX_LAYERS; layer++) {
      byte[] magic = top.readNBytes(MAGIC_BYTES);
      var whole = new Prefixed(top, magic);
      top = whole;
      InputStream decoder = decoder(magic, whole);
      if (decoder == null) {
        return top.read(output, offset, length);
      }
      top = decoder;
    }
    throw new IOException("it is compressed too many times over");
  }

  private @Nullable InputStream decoder(byte[] magic, InputStream input) throws IOException {
    String compression = compression(magic);
    if (compression.equals(CompressorStreamFactory.GZIP)) {
      boolean outermost = encoding == null;
      encoding = "gzip";
      return outermost ? outerGzip.apply(input) : new GzipStream(input);
    } else if (COMPRESSIONS.contains(compression)) {
      encoding = compression;
      return new CompressorStreamFactory(true, XZ_MEMORY_KIB)
          .createCompressorInputStream(compression, new BufferedInputStream(input));
    }
    String start = new String(magic, StandardCharsets.ISO_8859_1);
    if (start.startsWith("CRAM")) {
      encoding = "CRAM";
      return new CramStream(input);
    } else if (ZipArchiveInputStream.matches(magic, magic.length)) {
      throw new IOException("this is a zip archive or a spreadsheet; unpack or export it first");
    } else if (start.startsWith("\211NMI")) {
      throw new IOException("this is an index, where sequences are needed");
    } else if (start.startsWith("\211NMH")) {
      throw new IOException("this is a host index, which serves only as the one -r of deplete");
    }
    String charset = wideCharset(magic);
    if (charset == null) {
      return null;
    }
    encoding = charset;
    return ReaderInputStream.builder()
        .setReader(new InputStreamReader(input, Charset.forName(charset).newDecoder()))
        .setCharset(StandardCharsets.UTF_8)
        .get();
  }

  /** The UTF-16 or UTF-32 that a byte-order mark at the start names, if there is one. */
  private static @Nullable String wideCharset(byte[] bytes) {
    var marked =
        BOMInputStream.builder()
            .setByteArray(bytes)
            .setByteOrderMarks(UTF_16LE, UTF_16BE, UTF_32LE, UTF_32BE);
    return Uncheck.get(() -> marked.get().getBOMCharsetName());
  }

  private static String compression(byte[] magic) {
    try {
      return CompressorStreamFactory.detect(new ByteArrayInputStream(magic));
    } catch (CompressorException _) {
      return "none";
    }
  }

  /** Gives the sniffed bytes back in a read of their own, so that it cannot block for more. */
  private static final class Prefixed extends PushbackInputStream {
    Prefixed(InputStream rest, byte[] prefix) throws IOException {
      super(rest, MAGIC_BYTES);
      unread(prefix);
    }

    @Override
    public int read(byte[] output, int offset, int length) throws IOException {
      int held = buf.length - pos;
      return super.read(output, offset, held > 0 ? Math.min(held, length) : length);
    }
  }

  /** Tells a failing or ended source apart from damaged data. */
  private static final class Source extends BulkInputStream {
    private final InputStream input;
    private boolean failed;
    private boolean ended;

    Source(InputStream input) {
      this.input = input;
    }

    @Override
    public int read(byte[] output, int offset, int length) throws IOException {
      failed = true;
      int count = ended ? -1 : input.read(output, offset, length);
      failed = false;
      ended = count < 0;
      return count;
    }

    @Override
    public void close() throws IOException {
      input.close();
    }
  }
}
