package io.nearmiss.core.io.table;

import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.BadInputException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes pairs of a file's primers: by their columns, or else by the ends of their names. */
public final class PrimerPairs {
  private static final String FORWARD = "left|forward|fwd|for|fw|f";
  private static final String REVERSE = "right|reverse|rev|rv|r";
  private static final String PROBE = "probe|p";

  /** As in {@code nCoV_7_LEFT_alt0}, {@code scheme_7_RIGHT_1}, {@code gyrB-R} and {@code ITS2F}. */
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)(.+?)(?:[-_.\\h]+|(?<=\\d)|(?-i:(?<=[a-z])(?=[A-Z])))(?:(%s)|(%s)|%s)(?:[-_.]?alt\\w*|[-_.]\\d+)?"
              .formatted(FORWARD, REVERSE, PROBE));

  private static final Pattern WORD_BREAK = Pattern.compile("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])");

  enum End {
    FORWARD,
    REVERSE,
    /** A qPCR probe, or other DNA that primes nothing. */
    NEITHER
  }

  private record Primers(String place, Set<String> forward, Set<String> reverse) {}

  private final Map<String, Primers> pairs = new LinkedHashMap<>();
  private final Set<String> leftOut = new LinkedHashSet<>();

  private PrimerPairs() {}

  public static List<PrimerPair> read(Path file, PatternReader reader) {
    List<NamedPattern> primers = reader.read(file, true);
    var found = new PrimerPairs();
    if (!primers.getFirst().column().isEmpty()) {
      found.pairByColumn(primers);
    } else if (primers.size() == 2 && !haveOneStem(primers.get(0).name(), primers.get(1).name())) {
      found.pairBoth(primers);
      if (primers.stream().anyMatch(primer -> endOfName(primer.name()) == End.NEITHER)) {
        reader.warnings.accept(
            "%s: its two primers are taken as one pair, %s"
                .formatted(
                    SequenceReader.displayName(file), found.pairs.keySet().iterator().next()));
      }
    } else if (rowsOf(primers).stream().allMatch(row -> row.size() == 2)
        && !pairUpByName(primers)) {
      rowsOf(primers).forEach(found::pairBoth);
    } else {
      Map<Amplicon, String> names =
          Amplicon.names(
              primers.stream()
                  .collect(
                      Collectors.groupingBy(
                          PrimerPairs::ampliconOf, LinkedHashMap::new, Collectors.toList())));
      primers.forEach(
          primer ->
              found.add(
                  Objects.requireNonNull(names.get(ampliconOf(primer))),
                  endOfName(primer.name()),
                  primer,
                  primer.name()));
    }
    if (!found.leftOut.isEmpty()) {
      reader.warnings.accept(
          "%s: left out as no primer: %s"
              .formatted(
                  SequenceReader.displayName(file),
                  String.join(", ", found.leftOut.stream().limit(5).toList())
                      + (found.leftOut.size() > 5 ? ", ..." : "")));
    }
    if (found.pairs.isEmpty()) {
      throw new BadInputException(SequenceReader.displayName(file) + ": holds no pair of primers");
    }
    return found.pairs.entrySet().stream()
        .map(pair -> whole(pair.getKey(), pair.getValue()))
        .toList();
  }

  private void pairByColumn(List<NamedPattern> primers) {
    Map<String, End> ends = new LinkedHashMap<>();
    primers.forEach(primer -> ends.computeIfAbsent(primer.column(), PrimerPairs::endOfHeading));
    if (ends.size() == 2 && !(ends.containsValue(End.FORWARD) && ends.containsValue(End.REVERSE))) {
      List<String> columns = List.copyOf(ends.keySet());
      boolean swapped =
          ends.get(columns.get(0)) == End.REVERSE || ends.get(columns.get(1)) == End.FORWARD;
      ends.put(columns.get(swapped ? 1 : 0), End.FORWARD);
      ends.put(columns.get(swapped ? 0 : 1), End.REVERSE);
    }
    if (Collections.frequency(ends.values(), End.FORWARD) != 1
        || Collections.frequency(ends.values(), End.REVERSE) != 1) {
      throw new BadInputException(
          "%s: cannot tell a forward and a reverse primer in columns %s; give --pattern-column for each"
              .formatted(primers.getFirst().place(), String.join(", ", ends.keySet())));
    }
    for (List<NamedPattern> row : rowsOf(primers)) {
      String name = row.getFirst().name();
      if (name.isEmpty()) {
        name =
            String.join(
                "/",
                row.stream()
                    .filter(primer -> ends.get(primer.column()) != End.NEITHER)
                    .map(NamedPattern::letters)
                    .toList());
      }
      for (NamedPattern primer : row) {
        Primers pair =
            add(
                name,
                ends.getOrDefault(primer.column(), End.NEITHER),
                primer,
                "column " + primer.column());
        if (pair != null && (pair.forward().size() > 1 || pair.reverse().size() > 1)) {
          throw new BadInputException(
              primer.place()
                  + " ("
                  + name
                  + "): an earlier pair has this name and other primers; rename one");
        }
      }
    }
  }

  /** A file of just two primers, such as 27F and 1492R, is one pair. */
  private void pairBoth(List<NamedPattern> two) {
    boolean swapped =
        endOfName(two.get(0).name()) == End.REVERSE || endOfName(two.get(1).name()) == End.FORWARD;
    NamedPattern forward = two.get(swapped ? 1 : 0);
    NamedPattern reverse = two.get(swapped ? 0 : 1);
    String name = forward.ownName() + "/" + reverse.ownName();
    End end = endOfName(forward.name());
    if (end != End.NEITHER && end == endOfName(reverse.name())) {
      throw new BadInputException(
          reverse.place() + " (" + name + "): both primers are named for the same end");
    }
    add(name, End.FORWARD, forward, name);
    add(name, End.REVERSE, reverse, name);
  }

  private static Amplicon ampliconOf(NamedPattern primer) {
    var parts = NAME.matcher(primer.name());
    if (!parts.matches()) {
      throw new BadInputException(
          "%s (%s): cannot tell this primer's partner; name the two as X_F and X_R, or X_LEFT and X_RIGHT, or put them in one row"
              .formatted(primer.place(), primer.ownName()));
    }
    return new Amplicon(primer.site().chromosome(), parts.group(1));
  }

  /** Whether the name of every primer has the stem of another's. */
  private static boolean pairUpByName(List<NamedPattern> primers) {
    return primers.stream().allMatch(primer -> NAME.matcher(primer.name()).matches())
        && !primers.stream()
            .collect(Collectors.groupingBy(PrimerPairs::ampliconOf, Collectors.counting()))
            .containsValue(1L);
  }

  private static Collection<List<NamedPattern>> rowsOf(List<NamedPattern> primers) {
    return primers.stream()
        .collect(
            Collectors.groupingBy(NamedPattern::place, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  private @Nullable Primers add(String name, End end, NamedPattern primer, String label) {
    if (end == End.NEITHER) {
      leftOut.add(label);
      return null;
    }
    Primers pair =
        pairs.computeIfAbsent(
            NamedPattern.oneWord(name),
            _ -> new Primers(primer.place(), new LinkedHashSet<>(), new LinkedHashSet<>()));
    (end == End.FORWARD ? pair.forward() : pair.reverse())
        .add(primer.letters().toUpperCase(Locale.ROOT));
    return pair;
  }

  private static PrimerPair whole(String name, Primers primers) {
    if (primers.forward().isEmpty() || primers.reverse().isEmpty()) {
      throw new BadInputException(
          "%s: the pair %s has no %s primer"
              .formatted(
                  primers.place(), name, primers.forward().isEmpty() ? "forward" : "reverse"));
    }
    return new PrimerPair(name, List.copyOf(primers.forward()), List.copyOf(primers.reverse()));
  }

  private static boolean haveOneStem(String one, String other) {
    var first = NAME.matcher(one);
    var second = NAME.matcher(other);
    return first.matches() && second.matches() && first.group(1).equals(second.group(1));
  }

  static End endOfName(String name) {
    var parts = NAME.matcher(name);
    if (!parts.matches()) {
      return End.NEITHER;
    }
    return parts.group(2) != null
        ? End.FORWARD
        : parts.group(3) != null ? End.REVERSE : End.NEITHER;
  }

  private static End endOfHeading(String heading) {
    List<String> words =
        WORD_BREAK.splitAsStream(heading).map(word -> word.toLowerCase(Locale.ROOT)).toList();
    if (words.stream().anyMatch(word -> word.matches(REVERSE))) {
      return End.REVERSE;
    }
    return words.stream().anyMatch(word -> word.matches(FORWARD)) ? End.FORWARD : End.NEITHER;
  }
}
