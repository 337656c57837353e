package io.nearmiss.core.panel.database;

import io.nearmiss.core.io.read.DecodedStream;
import io.nearmiss.core.sequence.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.io.input.BoundedInputStream;

/** Zip and tar archives of databases. One instance bounds all that it unpacks. */
public final class Archives {
  /** Enough of a file's start to know it by. */
  public static final int HEAD = 512;

  private static final int MOST_FILES = 100_000;

  private long bytesLeft;
  private int filesLeft = MOST_FILES;

  Archives(long mostBytes) {
    bytesLeft = mostBytes;
  }

  public static boolean isZip(byte[] head) {
    return ZipArchiveInputStream.matches(head, head.length);
  }

  static boolean isArchive(byte[] head) {
    return isZip(head) || TarArchiveInputStream.matches(head, head.length);
  }

  /** A file's first bytes, decompressed; none if that fails, which its reader will then explain. */
  static byte[] head(Path file) {
    try (InputStream in = open(file)) {
      return in.readNBytes(HEAD);
    } catch (IOException _) {
      return new byte[0];
    }
  }

  /** Writes files under these names. The same files give the same bytes. */
  public static void pack(Map<String, Path> files, OutputStream out) throws IOException {
    try (var tar = new TarArchiveOutputStream(out, "UTF-8")) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      for (var file : files.entrySet()) {
        var entry = new TarArchiveEntry(file.getKey());
        entry.setSize(Files.size(file.getValue()));
        entry.setModTime(0);
        tar.putArchiveEntry(entry);
        Files.copy(file.getValue(), tar);
        tar.closeArchiveEntry();
      }
    }
  }

  /** Only plain files are written, and only inside the folder. */
  void unpack(Path archive, Path folder, String name) throws IOException {
    try (InputStream in = open(archive);
        ArchiveInputStream<?> entries =
            isZip(head(archive))
                ? new ZipArchiveInputStream(in, "UTF-8", true, true)
                : new TarArchiveInputStream(new BufferedInputStream(in), "UTF-8")) {
      for (ArchiveEntry entry; (entry = entries.getNextEntry()) != null; ) {
        Path file = folder.resolve(entry.getName()).normalize();
        if (!file.startsWith(folder)) {
          throw new BadInputException(name + " has a file outside itself: " + entry.getName());
        }
        if (entry.isDirectory()
            || (entry instanceof TarArchiveEntry tar && (tar.isLink() || tar.isSymbolicLink()))) {
          continue;
        }
        Files.createDirectories(file.getParent());
        var bounded =
            BoundedInputStream.builder().setInputStream(entries).setMaxCount(bytesLeft + 1).get();
        bytesLeft -= Files.copy(bounded, file, StandardCopyOption.REPLACE_EXISTING);
        if (bytesLeft < 0 || --filesLeft < 0) {
          throw new BadInputException(name + " holds too many bytes or files to be a database");
        }
      }
    }
  }

  private static InputStream open(Path file) throws IOException {
    var in = new BufferedInputStream(Files.newInputStream(file));
    in.mark(HEAD);
    boolean zip = isZip(in.readNBytes(HEAD));
    in.reset();
    return zip ? in : new DecodedStream(in);
  }
}
