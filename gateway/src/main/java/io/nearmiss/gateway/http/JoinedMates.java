package io.nearmiss.gateway.http;

import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.store.DataFolder;
import io.nearmiss.gateway.store.StoreException;
import io.nearmiss.node.ingest.PairedSource;
import io.nearmiss.node.ingest.RawSource;
import io.nearmiss.node.ingest.ReadSource;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** An upload that is an R1 file followed by its R2 file. The first waits on disk for the second. */
final class JoinedMates implements AutoCloseable {
  private final DataFolder folder;
  private final Path firsts;

  JoinedMates(DataFolder folder) {
    this.folder = folder;
    firsts = folder.scratch();
  }

  /**
   * Takes the body's first file, and returns the fragments, which come as the rest arrives. {@code
   * bodyBytes} is 0 if unknown.
   */
  ReadSource open(
      InputStream body, long firstBytes, long bodyBytes, String name, InputLimits limits) {
    try {
      copy(body, firstBytes);
      String secondName = name + " (second mates)";
      return PairedSource.ofTwo(
          new RawSource(Files.newInputStream(firsts), name, limits, firstBytes, null),
          name,
          new RawSource(body, secondName, limits, Math.max(0, bodyBytes - firstBytes), null),
          secondName);
    } catch (IOException e) {
      throw StoreException.of(e);
    }
  }

  Path firsts() {
    return firsts;
  }

  @Override
  public void close() {
    folder.remove(firsts);
  }

  private void copy(InputStream body, long bytes) throws IOException {
    try (OutputStream out = Files.newOutputStream(firsts)) {
      for (long left = bytes; left > 0; ) {
        byte[] part = body.readNBytes((int) Math.min(left, 1 << 20));
        if (part.length == 0) {
          throw new Refusal(Refusal.Kind.INVALID, "the body is shorter than firstMateBytes");
        }
        folder.requireRoom();
        out.write(part);
        left -= part.length;
      }
    }
  }
}
