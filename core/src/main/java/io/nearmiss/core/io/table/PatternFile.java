package io.nearmiss.core.io.table;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Collects named patterns from files. A repeat of an earlier name and letters is dropped with a
 * warning; the same name with other letters is an error. Case tells letters apart only in {@link
 * Alphabet#TEXT}.
 */
public final class PatternFile {
  private final PatternReader reader;
  private final Map<String, String> seen = new HashMap<>();
  private final ByteRows.Builder names = new ByteRows.Builder();
  private final ByteRows.Builder letters = new ByteRows.Builder();
  private int repeats;

  public PatternFile(PatternReader reader) {
    this.reader = reader;
  }

  public static SequenceBatch read(List<Path> files, Alphabet alphabet, Consumer<String> warnings) {
    var patterns =
        new PatternFile(new PatternReader(alphabet, ColumnChoice.NONE, _ -> {}, warnings));
    files.forEach(patterns::addFile);
    return patterns.take();
  }

  /** Reads a table whose alphabet is not known yet: as DNA, unless it is mostly of peptides. */
  public static SequenceBatch readAnyAlphabet(Path file, Consumer<String> warnings) {
    List<String> held = new ArrayList<>();
    try {
      SequenceBatch dna = read(List.of(file), Alphabet.DNA, held::add);
      held.forEach(warnings);
      return dna;
    } catch (BadInputException asDna) {
      SequenceBatch words = read(List.of(file), Alphabet.PROTEIN, warnings);
      if (isMostly(Alphabet.DNA, words)) {
        throw asDna;
      }
      if (!isMostly(Alphabet.PROTEIN, words)) {
        throw new BadInputException(
            file + " is neither FASTA nor a table of DNA or of peptides in capitals");
      }
      return words;
    }
  }

  private static boolean isMostly(Alphabet alphabet, SequenceBatch words) {
    var cells = new PatternCells(alphabet);
    IntStream all = IntStream.range(0, words.size());
    return 2 * all.filter(i -> cells.isSequence(words.letters().text(i))).count() > words.size();
  }

  /** Adds a pattern that is its own name. */
  public void addLiteral(String text) {
    add(
        new NamedPattern(
            "",
            "",
            reader.literal(text, "there is no file of this name, and the pattern"),
            "the pattern",
            NamedPattern.Site.NONE));
  }

  public void addFile(Path file) {
    reader.read(file, false).forEach(this::add);
  }

  /** The patterns added, in order. */
  public SequenceBatch take() {
    if (repeats > 0) {
      reader.warnings.accept(
          "merged %d %s the name and letters of an earlier one"
              .formatted(repeats, repeats == 1 ? "pattern that repeats" : "patterns that repeat"));
    }
    return SequenceBatch.bare(names.take(), letters.take());
  }

  private void add(NamedPattern pattern) {
    String name = pattern.ownName();
    String earlier = seen.putIfAbsent(name, pattern.letters());
    if (earlier == null) {
      names.append(name).endRow();
      letters.append(pattern.letters()).endRow();
    } else if (reader.cells.alphabet() == Alphabet.TEXT
        ? earlier.equals(pattern.letters())
        : earlier.equalsIgnoreCase(pattern.letters())) {
      repeats++;
    } else {
      throw new BadInputException(
          "%s (%s): an earlier pattern has this name and other letters; rename one"
              .formatted(pattern.place(), name));
    }
  }
}
