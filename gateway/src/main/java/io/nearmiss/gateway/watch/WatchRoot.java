package io.nearmiss.gateway.watch;

import io.nearmiss.core.sample.SequencerLayout;
import io.nearmiss.core.sequence.BadSettingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The one folder tree that a server may read on its clients' behalf. */
public final class WatchRoot {
  private static final int MAX_LISTED_FOLDERS = 5000;

  private final Path asGiven;
  private final Path real;

  private WatchRoot(Path asGiven, Path real) {
    this.asGiven = asGiven;
    this.real = real;
  }

  /** The tree under an existing folder. */
  public static WatchRoot of(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new BadSettingException("there is no folder " + folder + " to watch");
    }
    try {
      return new WatchRoot(folder.toAbsolutePath().normalize(), folder.toRealPath());
    } catch (IOException e) {
      throw new BadSettingException("the folder " + folder + " cannot be read: " + e);
    }
  }

  public Path path() {
    return real;
  }

  /**
   * The real path of a folder that a client names, absolute or relative to the root.
   *
   * @throws OutsideWatchRootException whether or not such a folder exists, so that the answer tells
   *     nothing of the rest of the disk
   * @throws BadSettingException if it is not a folder
   */
  public Path resolve(String folder) {
    Path path;
    try {
      path = real.resolve(folder).normalize();
    } catch (InvalidPathException e) {
      throw new BadSettingException("the folder's name is not a path: " + e.getReason());
    }
    Path existing = path;
    while (existing != null && !Files.exists(existing)) {
      existing = existing.getParent();
    }
    boolean spelledInside = path.startsWith(real) || path.startsWith(asGiven);
    if (existing == null || !spelledInside || !contains(existing)) {
      throw new OutsideWatchRootException(folder);
    }
    if (!Files.isDirectory(path) || !Files.isReadable(path)) {
      throw new BadSettingException("there is no readable folder " + folder + " under " + real);
    }
    try {
      return confine(path);
    } catch (IOException e) {
      throw new BadSettingException("the folder " + folder + " cannot be read: " + e);
    }
  }

  /** The names of a folder's visible subfolders, in order. */
  public List<String> folders(String folder) {
    try (Stream<Path> entries = Files.list(resolve(folder))) {
      return entries
          .filter(entry -> Files.isDirectory(entry) && contains(entry))
          .map(entry -> entry.getFileName().toString())
          .filter(name -> !SequencerLayout.isHidden(name))
          .limit(MAX_LISTED_FOLDERS)
          .sorted(String.CASE_INSENSITIVE_ORDER)
          .toList();
    } catch (IOException e) {
      throw new BadSettingException("the folder " + folder + " cannot be read: " + e);
    }
  }

  /** The real path of an existing file or folder, which must lie under the root. */
  public Path confine(Path path) throws IOException {
    Path target = path.toRealPath();
    if (!target.startsWith(real)) {
      throw new OutsideWatchRootException("what " + path.getFileName() + " links to");
    }
    return target;
  }

  private boolean contains(Path path) {
    try {
      return path.toRealPath().startsWith(real);
    } catch (IOException e) {
      return false;
    }
  }
}
