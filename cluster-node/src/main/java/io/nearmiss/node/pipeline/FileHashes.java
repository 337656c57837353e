package io.nearmiss.node.pipeline;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** The SHA-256 hashes of files, each remembered until its file changes. Thread-safe. */
public final class FileHashes {
  private static final Map<Path, FileHashes> BY_FILE = new ConcurrentHashMap<>();

  private @Nullable FileStamp stamp;
  private String hash = "";

  private FileHashes() {}

  /** In lower-case hexadecimal, or empty if the file cannot be read. */
  public static String of(Path file) {
    try {
      return BY_FILE.computeIfAbsent(file, _ -> new FileHashes()).current(file);
    } catch (IOException _) {
      BY_FILE.remove(file);
      return "";
    }
  }

  public static String compute(Path file) throws IOException {
    try (InputStream bytes = Files.newInputStream(file)) {
      return DigestUtils.sha256Hex(bytes);
    }
  }

  private synchronized String current(Path file) throws IOException {
    FileStamp now = FileStamp.of(file);
    if (!now.equals(stamp)) {
      hash = compute(file);
      stamp = now;
    }
    return hash;
  }
}
