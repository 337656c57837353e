package io.nearmiss.gateway.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.BadSettingException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The operating system's lock on a data folder, which decides who serves. It has no timeout: a
 * frozen process keeps it, and so can never write beside a successor.
 */
final class FolderLock implements Closeable {
  /** Closing any channel on a file drops the process's lock, so a second one must never open. */
  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

  private static final Duration TRY_EVERY = Duration.ofMillis(100);
  private static final Path MOUNTS = Path.of("/proc/self/mounts");

  /** These either lock on one machine only, or let a machine whose lock has expired write on. */
  private static final String UNFENCED_TYPES =
      "nfs4?|cifs|smb3|smbfs|afpfs|webdav|afs|lustre|beegfs|9p|virtiofs|vboxsf|fuse(\\..*)?";

  private static final List<String> UNFENCED_OPTIONS =
      List.of("localflocks", "recover_session=clean");

  private final Path root;
  private final FileChannel channel;

  private FolderLock(Path root) throws IOException {
    this.root = root;
    try {
      channel = FileChannel.open(root.resolve("lock"), CREATE, WRITE);
    } catch (IOException e) {
      OPEN.remove(root);
      throw e;
    }
  }

  /** Takes the lock of a real path. If another server holds it, only a standby waits. */
  static FolderLock take(Path root, boolean standby) throws IOException {
    while (!OPEN.add(root)) {
      waitOrRefuse(root, standby);
    }
    // The file stays open while it waits, so deleting the file does not let a standby in.
    var lock = new FolderLock(root);
    try {
      while (lock.channel.tryLock() == null) {
        waitOrRefuse(root, standby);
      }
      return lock;
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Refuses storage on which a gateway is known to be able to write after it has lost the lock. */
  static void requireFencing(Path folder) throws IOException {
    FileStore disk = Files.getFileStore(folder);
    String mounts = Files.exists(MOUNTS) ? new String(Files.readAllBytes(MOUNTS), UTF_8) : "";
    requireFencing(folder, disk.name(), disk.type(), mounts);
  }

  static void requireFencing(Path folder, String device, String type, String mounts) {
    if (type.matches(UNFENCED_TYPES)) {
      throw unfenced(folder, type);
    }
    for (String mount : mounts.lines().toList()) {
      String[] fields = mount.split(" ", -1);
      for (String option : UNFENCED_OPTIONS) {
        if (fields[0].equals(device) && List.of(fields[3].split(",", -1)).contains(option)) {
          throw unfenced(folder, type + " with " + option);
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      OPEN.remove(root);
    }
  }

  private static BadSettingException unfenced(Path folder, String storage) {
    return new BadSettingException(
        ("--standby cannot use %s: on %s, a gateway that was frozen or cut off could write beside"
                + " its successor. docs/cluster.md lists storage that prevents this")
            .formatted(folder, storage));
  }

  private static void waitOrRefuse(Path root, boolean standby) throws InterruptedIOException {
    if (!standby) {
      throw new BadInputException(
          "another nearmiss server is using the data folder " + root + "; --standby waits for it");
    }
    try {
      Thread.sleep(TRY_EVERY);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }
}
