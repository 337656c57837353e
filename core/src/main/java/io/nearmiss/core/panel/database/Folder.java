package io.nearmiss.core.panel.database;

import io.nearmiss.core.io.read.DecodedStream;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.io.table.SpreadsheetText;
import io.nearmiss.core.io.table.TableText;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** A database's folder. It notes which files are read, since those are what its hash is of. */
final class Folder {
  private static final Pattern SEQUENCES =
      Pattern.compile("(?i)(.+)\\.(fa|fas|fasta|fna|fsa|tfa|ffn)(\\.gz)?");

  /** A table is read whole. Profiles of a core genome are the largest. */
  private static final int TABLE_MEGABYTES = 256;

  /** One record of a FASTA file. */
  record Sequence(String name, String description, String letters) {}

  private final Path path;
  private final String name;
  private final List<Path> files;
  private final Map<String, Path> used = new TreeMap<>();

  Folder(Path path, String name) throws IOException {
    this.path = path;
    this.name = name;
    files = list(path);
  }

  /** Its files and folders by name, without the hidden ones. */
  static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(file -> !nameOf(file).matches("\\..*|__MACOSX")).sorted().toList();
    }
  }

  static String nameOf(Path file) {
    return String.valueOf(file.getFileName());
  }

  /** A FASTA file's name without its extension, or null for any other file. */
  static @Nullable String stemOfSequences(Path file) {
    Matcher match = SEQUENCES.matcher(nameOf(file));
    return match.matches() && Files.isRegularFile(file) ? match.group(1) : null;
  }

  String name() {
    return name;
  }

  Path path() {
    return path;
  }

  List<Path> files() {
    return files;
  }

  Collection<Path> used() {
    return used.values();
  }

  /** The first of these files that it has, compressed or not. */
  @Nullable Path find(String... names) {
    return Stream.of(names)
        .flatMap(each -> Stream.of(each, each + ".gz"))
        .flatMap(each -> files.stream().filter(file -> nameOf(file).equals(each)))
        .filter(Files::isRegularFile)
        .findFirst()
        .orElse(null);
  }

  Path require(String... names) {
    Path file = find(names);
    if (file == null) {
      throw new BadInputException(name + " lacks its file " + names[0]);
    }
    return file;
  }

  InputStream open(Path file) throws IOException {
    used.put(nameOf(file), file);
    return new DecodedStream(Files.newInputStream(file));
  }

  String text(Path file) throws IOException {
    used.put(nameOf(file), file);
    return text(file, label(file));
  }

  static String text(Path file, String label) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return TableText.read(in, label, "a table", TABLE_MEGABYTES).text();
    }
  }

  /** The first line of a file that states a version, or an empty string. */
  String version(@Nullable Path file) throws IOException {
    return file == null || !Files.isRegularFile(file)
        ? ""
        : text(file).strip().lines().findFirst().orElse("");
  }

  Table table(Path file) throws IOException {
    return Table.of(label(file), SpreadsheetText.rows(text(file), label(file)));
  }

  List<Sequence> sequences(Path file) throws IOException {
    List<Sequence> all = new ArrayList<>();
    try (var reader = SequenceReader.open(open(file), label(file))) {
      for (SequenceBatch batch; (batch = reader.next(1 << 20)) != null; ) {
        for (int i = 0; i < batch.size(); i++) {
          all.add(
              new Sequence(batch.name(i), batch.descriptions().text(i), batch.letters().text(i)));
        }
      }
    }
    return all;
  }

  String label(Path file) {
    return name + "/" + nameOf(file);
  }

  /** Names it by the hash of what sha256sum prints for the files that were read. */
  Annotations.Source source(String kind, String version) throws IOException {
    var listing = new StringBuilder();
    for (var file : used.entrySet()) {
      listing.append(
          new DigestUtils("SHA-256").digestAsHex(file.getValue()) + "  " + file.getKey() + "\n");
    }
    return new Annotations.Source(name, kind, version, DigestUtils.sha256Hex(listing.toString()));
  }
}
