package io.nearmiss.gateway.reference;

import io.nearmiss.core.index.IndexFile;
import io.nearmiss.core.io.read.DecodedStream;
import io.nearmiss.core.io.read.ReferenceReader;
import io.nearmiss.core.io.table.PatternFile;
import io.nearmiss.core.panel.database.Archives;
import io.nearmiss.core.panel.database.Databases;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.api.DatabaseFile;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.context.Context;
import io.nearmiss.gateway.store.ReferenceRow;
import io.nearmiss.gateway.store.StoreException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Receives one reference into a file and checks it. The file holds the decompressed text, so the
 * size limit and the hash do not depend on how it was packed for the journey.
 */
final class ReferenceUpload {
  /** A pattern table is read whole onto the heap. */
  private static final long MAX_TABLE_BYTES = 64 << 20;

  /** What telling a sequence from all earlier ones takes, besides its name. */
  private static final int HEAP_PER_SEQUENCE = 128;

  private static final int ZIP_MAGIC = 4;

  private final Context context;
  private final String name;
  private final Path file;
  private final List<String> warnings = new ArrayList<>();
  private long bytes;
  private int firstByte = -1;
  private long sequences;
  private long letters;
  private long nameBytes;
  private boolean table;

  ReferenceUpload(Context context, String name, Path file) {
    this.context = context;
    this.name = name;
    this.file = file;
  }

  ReferenceRow receive(InputStream body) {
    String sha256 = copy(body);
    try {
      if (DatabaseFile.isOne(file)) {
        throw new Refusal(
            Kind.INVALID, name + " is a file of a data folder; send the databases' archive");
      }
      sha256 = Databases.isDatabase(file) ? convert() : sha256;
    } catch (IOException e) {
      throw StoreException.of(e);
    }
    if (IndexFile.isIndex(file)) {
      throw new Refusal(
          Kind.INVALID, name + " is an index; send the sequences, and the server indexes them");
    }
    try {
      count();
    } catch (OutOfMemoryError _) {
      throw tooLargeForHeap("too long a sequence, or too many,");
    } catch (BadInputException e) {
      throw new Refusal(Refusal.of(e).kind(), renamed(String.valueOf(e.getMessage())));
    }
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    List<String> shown = warnings.stream().map(this::renamed).toList();
    return new ReferenceRow(name, sha256, bytes, sequences, letters, now, shown);
  }

  /** Whether it is a table of patterns, which only {@code locate} can use. */
  boolean isTable() {
    return table;
  }

  private String copy(InputStream body) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    byte[] buffer = new byte[1 << 18];
    try (InputStream decoded = decoded(body);
        OutputStream out = Files.newOutputStream(file)) {
      for (int count; (count = read(decoded, buffer)) >= 0; ) {
        firstByte = firstByte < 0 && count > 0 ? buffer[0] & 0xff : firstByte;
        bytes += count;
        requireAtMost(bytes, context.limits().referenceBytes(), "bytes, decompressed");
        context.folder().requireRoom();
        digest.update(buffer, 0, count);
        out.write(buffer, 0, count);
      }
    } catch (IOException e) {
      throw StoreException.of(e);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** A zip archive is taken as it is, and unpacked later. */
  private InputStream decoded(InputStream body) {
    var in = new PushbackInputStream(body, ZIP_MAGIC);
    try {
      byte[] head = in.readNBytes(ZIP_MAGIC);
      in.unread(head);
      return Archives.isZip(head) ? in : new DecodedStream(in);
    } catch (IOException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }

  /** Puts the databases that the file holds in its place, and returns their hash. */
  private String convert() throws IOException {
    Path scratch = Files.createDirectories(context.folder().scratch());
    MessageDigest digest = DigestUtils.getSha256Digest();
    try (var databases = new Databases(scratch, context.limits().referenceBytes())) {
      databases.add(Files.move(file, scratch.resolve("upload")), name);
      context.folder().requireRoom();
      try (var out =
          new DigestOutputStream(new BufferedOutputStream(Files.newOutputStream(file)), digest)) {
        DatabaseFile.write(databases, out);
      }
    } catch (OutOfMemoryError _) {
      throw tooLargeForHeap("too large a database");
    }
    bytes = Files.size(file);
    firstByte = '>';
    return HexFormat.of().formatHex(digest.digest());
  }

  private int read(InputStream decoded, byte[] buffer) {
    try {
      return decoded.read(buffer);
    } catch (IOException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }

  private void count() {
    try {
      ReferenceReader.read(
          List.of(file), Alphabet.DNA, /* strict= */ false, warnings::add, this::add);
    } catch (BadInputException e) {
      if (sequences > 0 || firstByte == '>' || firstByte == '@' || bytes > MAX_TABLE_BYTES) {
        throw e;
      }
      table = true;
      add(PatternFile.readAnyAlphabet(file, warnings::add));
    }
  }

  private void add(SequenceBatch batch) {
    sequences += batch.size();
    letters += batch.totalLetters();
    // An archive inside the archive is unpacked only here.
    requireAtMost(letters, context.limits().referenceBytes(), "letters");
    requireAtMost(sequences, context.limits().referenceSequences(), "sequences");
    // A heap that fills up bit by bit fails in any thread, and may take the server with it.
    nameBytes += (long) HEAP_PER_SEQUENCE * batch.size() + 2L * batch.names().totalLength();
    if (nameBytes > context.limits().referenceNameBytes()) {
      throw tooLargeForHeap("too many sequences");
    }
  }

  private Refusal tooLargeForHeap(String what) {
    return new Refusal(
        Kind.TOO_LARGE,
        "%s has %s for the server's memory; give it more with JAVA_OPTS=-Xmx"
            .formatted(name, what));
  }

  private void requireAtMost(long count, long limit, String unit) {
    if (count > limit) {
      throw new Refusal(Kind.TOO_LARGE, "%s has more than %d %s".formatted(name, limit, unit));
    }
  }

  private String renamed(String message) {
    return message.replace(file.toString(), name);
  }
}
