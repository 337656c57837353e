package io.nearmiss.gateway.watch;

import io.nearmiss.core.sample.SequencerLayout;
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
import java.util.stream.Stream;

/** One look at everything under a watched folder. */
final class FolderScan {
  private final WatchRoot root;
  private final Path top;
  private final boolean includeFailed;
  private final List<FoundFile> files = new ArrayList<>();
  private final List<Path> folders = new ArrayList<>();
  private final EndMarkers markers = new EndMarkers();
  private final Map<String, String> skipped = new TreeMap<>();
  private final List<Path> failedFolders = new ArrayList<>();

  /** Scratch folders, and files whose names promise no reads. */
  private final List<Path> others = new ArrayList<>();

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

  /** Why each file or folder whose name promises reads is not read. */
  Map<String, String> skipped() {
    return skipped;
  }

  /**
   * Why each remaining file that begins like reads is not read. This opens the files, and such
   * files come and go while a sequencer works, so it is for the last scan.
   */
  Map<String, String> leftovers() {
    Map<String, String> reasons = new TreeMap<>();
    for (Path other : others) {
      String why =
          Files.isDirectory(other)
              ? "it lies in a hidden, signal or scratch folder"
              : "its name is hidden, or does not end in .fastq, .bam or the like";
      Leftovers.filesUnder(other).stream()
          .filter(file -> reachedByLink.stream().noneMatch(file::startsWith))
          .filter(Leftovers::beginsLikeReads)
          .forEach(file -> reasons.put(nameOf(file), why));
    }
    return reasons;
  }

  /** Whether an end marker is there, and one covers each flow cell that has written anything. */
  boolean sequencerFinished() {
    List<String> names = new ArrayList<>(files.stream().map(FoundFile::name).toList());
    if (markers.isEmpty() || !markers.cover(names)) {
      return false;
    }
    // A flow cell may write signal for an hour before its first file of reads.
    Stream.concat(others.stream(), failedFolders.stream())
        .filter(entry -> !SequencerLayout.isHidden(String.valueOf(entry.getFileName())))
        .flatMap(entry -> Leftovers.filesUnder(entry).stream())
        .map(this::nameOf)
        .filter(name -> Leftovers.isSignal(name) || SequencerLayout.holdsReads(name))
        .filter(name -> !EndMarkers.flowCellOf(name).isEmpty())
        .forEach(names::add);
    return markers.cover(names);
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
      visitOrPassOver(entry, linked);
    } else if (attributes.isRegularFile() && !markers.add(nameOf(entry))) {
      String why = SequencerLayout.whyNotRead(fileName);
      if (why != null) {
        skipped.put(nameOf(entry), why);
      } else if (!SequencerLayout.holdsReads(fileName)) {
        noteOther(entry, linked);
      } else if (!linked || isNew(entry)) {
        files.add(FoundFile.of(nameOf(entry), entry));
      }
    }
  }

  private void visitOrPassOver(Path folder, boolean linked) throws IOException {
    String name = nameOf(folder);
    if (SequencerLayout.isScratch(name)) {
      noteOther(folder, linked);
    } else if (skipsFolder(name)) {
      skipped.put(
          name, "it is for reads that failed the quality filter; --include-failed reads them");
      failedFolders.add(folder);
    } else if (!linked || isNew(folder)) {
      visitFolder(folder, linked);
    }
  }

  /** What lies behind a link may be outside the root, and is not looked into. */
  private void noteOther(Path entry, boolean linked) {
    if (!linked) {
      others.add(entry);
    }
  }

  private boolean skipsFolder(String name) {
    return SequencerLayout.isScratch(name)
        || (!includeFailed && SequencerLayout.holdsFailedReads(name));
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
    boolean isFolder = Files.isDirectory(real);
    if (!isFolder && !SequencerLayout.holdsReads(String.valueOf(real.getFileName()))) {
      return false;
    }
    Path folder = isFolder ? real : real.getParent();
    for (; folder != null && !folder.equals(top); folder = folder.getParent()) {
      if (skipsFolder(nameOf(folder))) {
        return false;
      }
    }
    return true;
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
