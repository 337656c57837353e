package io.nearmiss.gateway.api;

import io.nearmiss.core.io.read.DecodedStream;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.database.Databases;
import io.nearmiss.gateway.store.StoreException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.input.BOMInputStream;

/**
 * Databases as one stored reference: FASTA, after comment lines that hold their annotations as
 * gzipped JSON in Base64. So one hash covers both, and any reader of sequences can open it.
 */
public final class DatabaseFile {
  private static final byte[] FIRST_LINE =
      ";nearmiss databases 1\n".getBytes(StandardCharsets.US_ASCII);

  private DatabaseFile() {}

  public static void write(Databases databases, OutputStream out) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(packed)) {
      gzip.write(Json.text(databases.annotations()).getBytes(StandardCharsets.UTF_8));
    }
    out.write(FIRST_LINE);
    out.write(';');
    out.write(Base64.getMimeEncoder(76, new byte[] {'\n', ';'}).encode(packed.toByteArray()));
    for (Path file : databases.sequences()) {
      out.write('\n');
      try (var in = new DecodedStream(Files.newInputStream(file))) {
        BOMInputStream.builder().setInputStream(in).get().transferTo(out);
      }
    }
  }

  public static boolean isOne(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(FIRST_LINE.length), FIRST_LINE);
    }
  }

  /** None for any other reference. */
  public static Annotations annotations(Path file) {
    try {
      if (!isOne(file)) {
        return Annotations.NONE;
      }
      try (Stream<String> lines = Files.lines(file, StandardCharsets.ISO_8859_1)) {
        String text =
            lines.skip(1).takeWhile(line -> line.startsWith(";")).collect(Collectors.joining());
        var packed = new ByteArrayInputStream(Base64.getMimeDecoder().decode(text));
        return Json.MAPPER.readValue(new GZIPInputStream(packed), Annotations.class);
      }
    } catch (IOException e) {
      throw StoreException.of(e);
    }
  }
}
