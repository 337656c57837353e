package io.nearmiss.gateway.watch;

import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** One look at everything under a watched folder. */
final class FolderScan {
  private final WatchRoot root;
  private final Path top;
  private final boolean includeFailed;
  private final List<FoundFile> files = new ArrayList<>();
  private final List<Path> folders = new ArrayList<>();
  private final Set<String> finishedFolders = new HashSet<>();
  private final Map<String, String> problems = new TreeMap<>();
  private final Set<Path> reachedByLink = new HashSet<>();

  FolderScan(WatchRoot root, Path top, boolean includeFailed) {
    this.root = root;
    this.top = top;
    this.includeFailed = includeFailed;
    visitFolder(top, false);
    files.sort(Comparator.comparing(FoundFile::modified).thenComparing(FoundFile::name));
  }

  /** The files of reads, oldest first. */
  List<FoundFile> files() {
    return files;
  }

  List<Path> folders() {
    return folders;
  }

  /** Whether this is the name of a folder that could be listed. */
  boolean listed(String name) {
    return folders.contains(top.resolve(name).normalize());
  }

  /** Why each entry that may hold reads is out of reach, by name. */
  Map<String, String> problems() {
    return problems;
  }

  /** Whether a final summary is there, and one covers each flow cell that has written reads. */
  boolean sequencerFinished() {
    return !finishedFolders.isEmpty()
        && files.stream()
            .map(file -> SequencerLayout.placeOf(file.name()))
            .allMatch(
                place ->
                    place == null
                        || finishedFolders.stream().anyMatch(place.flowCell()::startsWith));
  }

  private void visitFolder(Path folder, boolean behindLink) {
    List<Path> entries = new ArrayList<>();
    try (DirectoryStream<Path> listing = Files.newDirectoryStream(folder)) {
      listing.forEach(entries::add);
    } catch (IOException e) {
      report(folder, e);
      return;
    } catch (DirectoryIteratorException e) {
      report(folder, Objects.requireNonNull(e.getCause()));
      return;
    }
    folders.add(folder);
    // In order, so that a file with two links to it has the same name in every scan.
    entries.sort(null);
    for (Path entry : entries) {
      try {
        visitEntry(entry, behindLink);
      } catch (IOException e) {
        report(entry, e);
      } catch (OutsideWatchRootException e) {
        problems.put(nameOf(entry), String.valueOf(e.getMessage()));
      }
    }
  }

  private void visitEntry(Path entry, boolean behindLink) throws IOException {
    String fileName = entry.getFileName().toString();
    var attributes =
        Files.readAttributes(entry, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    boolean linked = behindLink || attributes.isSymbolicLink();
    if (attributes.isSymbolicLink()) {
      if (Files.notExists(entry) && SequencerLayout.holdsReads(fileName)) {
        problems.put(nameOf(entry), "it is a link to a file that is not there");
        return;
      }
      attributes = Files.readAttributes(entry, BasicFileAttributes.class);
    }
    if (attributes.isDirectory()) {
      if (!SequencerLayout.skipsFolder(fileName, includeFailed) && (!linked || isNew(entry))) {
        visitFolder(entry, linked);
      }
    } else if (SequencerLayout.isFinalSummary(fileName)) {
      String name = nameOf(entry);
      finishedFolders.add(name.substring(0, name.lastIndexOf('/') + 1));
    } else if (attributes.isRegularFile()
        && SequencerLayout.holdsReads(fileName)
        && (!linked || isNew(entry))) {
      files.add(
          new FoundFile(nameOf(entry), entry, attributes.size(), attributes.lastModifiedTime()));
    }
  }

  /** Whether a link leads to something that the scan reaches in no other way, and is no loop. */
  private boolean isNew(Path entry) throws IOException {
    Path target = root.confine(entry);
    return !top.startsWith(target) && !isReachedWithoutLinks(target) && reachedByLink.add(target);
  }

  private boolean isReachedWithoutLinks(Path real) {
    if (!real.startsWith(top)) {
      return false;
    }
    List<String> folderNames = new ArrayList<>(List.of(nameOf(real).split("/", -1)));
    if (!Files.isDirectory(real) && !SequencerLayout.holdsReads(folderNames.removeLast())) {
      return false;
    }
    return folderNames.stream().noneMatch(name -> SequencerLayout.skipsFolder(name, includeFailed));
  }

  private void report(Path entry, IOException fault) {
    // An entry may be renamed between the listing and the look at it.
    if (!(fault instanceof NoSuchFileException) || entry.equals(top)) {
      problems.put(nameOf(entry), describe(fault));
    }
  }

  private String nameOf(Path entry) {
    String name = top.relativize(entry).toString().replace(File.separatorChar, '/');
    return name.isEmpty() ? "." : name;
  }

  /** A file system's fault in words; the messages of the commonest two are only a path. */
  static String describe(IOException fault) {
    return switch (fault) {
      case AccessDeniedException _ -> "the server has no permission to read it";
      case NoSuchFileException _ -> "it has been moved or deleted";
      default -> "it cannot be read: " + Objects.requireNonNullElse(fault.getMessage(), fault);
    };
  }
}
