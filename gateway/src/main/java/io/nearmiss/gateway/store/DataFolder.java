package io.nearmiss.gateway.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.READ;

import io.nearmiss.core.sequence.BadInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileStore;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.file.PathUtils;
import org.slf4j.LoggerFactory;

/**
 * The folder that one server owns. Files and folders are built in its scratch area and appear or
 * vanish by one rename, so a crash leaves only scratch behind, which the next start clears.
 */
public final class DataFolder implements AutoCloseable {
  private static final String SCRATCH = "nearmiss-scratch";
  private static final Set<PosixFilePermission> OWNER_ONLY =
      PosixFilePermissions.fromString("rwx------");
  private static final Set<Path> LEFT_OPEN = ConcurrentHashMap.newKeySet();

  private final Path root;
  private final FolderLock lock;
  private final FileStore disk;
  private final long reserve;

  private DataFolder(Path root, FolderLock lock, long reserve) throws IOException {
    this.root = root;
    this.lock = lock;
    this.reserve = reserve;
    disk = Files.getFileStore(root);
    PathUtils.delete(root.resolve(SCRATCH));
  }

  /**
   * Creates the folder if need be, and locks it until it is closed or the process ends.
   *
   * @param reserve bytes of the disk that input may not use
   * @param standby whether to wait while another server has the folder, rather than refuse
   */
  public static DataFolder open(Path folder, long reserve, boolean standby) {
    try {
      Path root = create(folder);
      FolderLock lock = FolderLock.take(root, standby);
      try {
        return new DataFolder(root, lock, reserve);
      } catch (IOException | RuntimeException e) {
        lock.close();
        throw e;
      }
    } catch (IOException e) {
      throw unusable(folder, e);
    }
  }

  /** Refuses a folder that two gateways cannot safely take turns on. */
  public static void checkForStandby(Path folder) {
    try {
      FolderLock.requireFencing(create(folder));
    } catch (IOException e) {
      throw unusable(folder, e);
    }
  }

  /** Makes a folder that only its owner can enter, unless it is there, and gives its real path. */
  public static Path create(Path folder) throws IOException {
    // One that exists may hold more than a server's data, so only its areas are closed to others.
    return (Files.exists(folder) ? Files.createDirectories(folder) : createPrivate(folder))
        .toRealPath();
  }

  /** Makes a folder if need be, and closes it to other users where the file system can. */
  private static Path createPrivate(Path folder) throws IOException {
    Files.createDirectories(folder);
    var view = Files.getFileAttributeView(folder, PosixFileAttributeView.class);
    try {
      if (view != null && !view.readAttributes().permissions().equals(OWNER_ONLY)) {
        view.setPermissions(OWNER_ONLY);
      }
    } catch (FileSystemException e) {
      if (LEFT_OPEN.add(folder)) {
        LoggerFactory.getLogger(DataFolder.class)
            .warn("Other users may be able to read {}", e.getMessage());
      }
    }
    return folder;
  }

  /** A sub-folder, created on first use. The name is the program's, never a user's. */
  public Path area(String name) {
    return StoreException.get(() -> createPrivate(root.resolve(name)));
  }

  /** An unused path in the scratch area. */
  public Path scratch() {
    return area(SCRATCH).resolve(UUID.randomUUID().toString());
  }

  /** Moves a finished file or folder into place, so that it survives a power cut. */
  public void publish(Path scratch, Path destination) {
    try {
      force(scratch);
      Files.move(scratch, destination, ATOMIC_MOVE);
      force(destination.resolveSibling("."));
    } catch (IOException e) {
      throw StoreException.of(e);
    }
  }

  /** Removes a file or folder, all or nothing, if it exists. */
  public void remove(Path path) {
    if (Files.exists(path)) {
      StoreException.run(() -> PathUtils.delete(Files.move(path, scratch(), ATOMIC_MOVE)));
    }
  }

  public long freeBytes() {
    return StoreException.get(disk::getUsableSpace);
  }

  /** The free bytes beyond the reserve. */
  public long roomForInput() {
    return freeBytes() - reserve;
  }

  public boolean hasRoom() {
    return freeBytes() >= reserve;
  }

  /** Stops input a little early, so that failures, cancellations and deletions still fit. */
  public void requireRoom() {
    if (!hasRoom()) {
      throw StoreException.full("fewer than " + reserve + " bytes are free", null);
    }
  }

  @Override
  public void close() {
    StoreException.run(lock::close);
  }

  private static BadInputException unusable(Path folder, IOException cause) {
    return new BadInputException("cannot use " + folder + " as the data folder: " + cause, cause);
  }

  static void force(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path, READ)) {
      channel.force(true);
    }
  }
}
