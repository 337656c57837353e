package io.nearmiss.core.panel.database;

import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.sequence.BadInputException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * What was given as a panel: files of sequences, and databases as folders or archives. Each
 * database becomes a FASTA file in a scratch folder, which closing removes.
 */
public final class Databases implements AutoCloseable {
  /** An archive may hold the archives of several databases, each some folders down. */
  private static final int DEEPEST = 8;

  private static final Pattern ARCHIVE = Pattern.compile("(?i)(.+?)\\.(zip|tgz|tar(\\.\\w+)?)");

  private interface Reader {
    Annotations read(Targets targets) throws IOException;
  }

  private final @Nullable Path scratch;
  private final Archives archives;
  private final List<Path> sequences = new ArrayList<>();
  private final Map<String, Path> used = new LinkedHashMap<>();
  private Annotations annotations = Annotations.NONE;
  private int unpacked;

  /** {@code scratch} is made when it is needed. Archives may hold so many bytes in all. */
  public Databases(@Nullable Path scratch, long mostBytes) {
    this.scratch = scratch;
    archives = new Archives(mostBytes);
  }

  /** Reads each under its own name. Plain files of sequences are left as they are. */
  public static Databases of(List<Path> given) throws IOException {
    boolean plain = given.stream().noneMatch(Databases::isDatabase);
    var databases =
        new Databases(plain ? null : Files.createTempDirectory("nearmiss-"), Long.MAX_VALUE - 1);
    try {
      for (Path path : given) {
        databases.add(path, Folder.nameOf(path.toAbsolutePath().normalize()));
      }
    } catch (RuntimeException e) {
      databases.close();
      throw e;
    }
    return databases;
  }

  /** Whether it is more than a file of sequences. */
  public static boolean isDatabase(Path path) {
    if (!Files.isRegularFile(path)) {
      return Files.isDirectory(path);
    }
    byte[] head = Archives.head(path);
    return Archives.isArchive(head) || GenBank.startsWith(head);
  }

  /** {@code name} is what messages and reports call it. */
  public void add(Path path, String name) {
    int before = sequences.size();
    try {
      add(path, name, 0);
    } catch (IOException | InvalidPathException e) {
      throw new BadInputException(name + " cannot be read: " + e.getMessage(), e);
    }
    if (sequences.size() == before) {
      throw new BadInputException(
          name + " holds no FASTA file, and no database that nearmiss knows");
    }
  }

  /** The files that make up the panel. */
  public List<Path> sequences() {
    return sequences;
  }

  public Annotations annotations() {
    return annotations;
  }

  /** The files that were read, under names by which an archive of them reads the same. */
  public Map<String, Path> used() {
    return used;
  }

  @Override
  public void close() {
    if (scratch != null && Files.exists(scratch)) {
      Uncheck.accept(PathUtils::deleteDirectory, scratch);
    }
  }

  private void add(Path path, String name, int depth) throws IOException {
    if (depth > DEEPEST) {
      return;
    }
    if (Files.isDirectory(path)) {
      addFolder(new Folder(path, name), depth);
      return;
    }
    byte[] head = Files.isRegularFile(path) ? Archives.head(path) : new byte[0];
    if (Archives.isArchive(head)) {
      Path folder = newFolder("archive-" + unpacked++ + "/files");
      archives.unpack(path, folder, name);
      add(folder, ARCHIVE.matcher(name).replaceFirst("$1"), depth + 1);
    } else if (GenBank.startsWith(head)) {
      used.put(place() + name, path);
      read(name, targets -> GenBank.read(Folder.text(path, name), name, targets));
    } else if (depth == 0 || Folder.stemOfSequences(path) != null) {
      used.put(place() + name + (Folder.stemOfSequences(path) == null ? ".fa" : ""), path);
      sequences.add(path);
    }
  }

  private void addFolder(Folder folder, int depth) throws IOException {
    Reader reader = readerOf(folder);
    if (reader != null) {
      String place = place() + folder.name() + "/";
      read(folder.name(), reader);
      folder.used().forEach(file -> used.put(place + Folder.nameOf(file), file));
      return;
    }
    List<String> species = new ArrayList<>();
    for (Path each : folder.files()) {
      if (Files.isDirectory(each) && PointFinder.isIn(new Folder(each, ""))) {
        species.add(Folder.nameOf(each));
      }
    }
    if (species.size() > 1) {
      throw new BadInputException(
          "%s holds PointFinder's tables for several species; give the folder of one: %s"
              .formatted(folder.name(), String.join(", ", species)));
    }
    for (Path each : folder.files()) {
      add(each, Folder.nameOf(each), depth + 1);
    }
  }

  private static @Nullable Reader readerOf(Folder folder) throws IOException {
    if (PointFinder.isIn(folder)) {
      return targets -> PointFinder.read(folder, targets);
    } else if (GeneFinder.isIn(folder)) {
      return targets -> GeneFinder.read(folder, targets);
    } else if (AmrFinder.isIn(folder)) {
      return targets -> AmrFinder.read(folder, targets);
    } else if (Card.isIn(folder)) {
      return targets -> Card.read(folder, targets);
    }
    var scheme = new PubMlst(folder);
    return scheme.isScheme() ? scheme::read : null;
  }

  private void read(String name, Reader reader) throws IOException {
    Path file = newFolder(place()).resolve(name.replaceAll("[^\\w-]", "_"));
    try (Writer out = Files.newBufferedWriter(file)) {
      var targets = new Targets(out, name);
      annotations =
          annotations
              .and(reader.read(targets))
              .and(Annotations.of(List.of(), Map.of(), targets.warnings()));
      if (targets.isEmpty()) {
        throw new BadInputException(name + " holds no sequences");
      }
    }
    sequences.add(file);
  }

  private Path newFolder(String name) throws IOException {
    return Files.createDirectories(
        Objects.requireNonNull(scratch).resolve(name).toAbsolutePath().normalize());
  }

  private String place() {
    return String.format(Locale.ROOT, "%04d/", sequences.size());
  }
}
