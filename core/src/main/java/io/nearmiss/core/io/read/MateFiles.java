package io.nearmiss.core.io.read;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What files' names suggest of mates, as sequencers, archives and trimmers write them. A SAM, BAM
 * or CRAM file is never a mate's file.
 */
public final class MateFiles {
  /** What Trim Galore, Trimmomatic and their users add to a name. */
  private static final String TRIMMED =
      "[_-](?:(?:val|unpaired)_[12]|(?:un)?paired|trim(?:med)?|clean(?:ed)?|filt(?:ered)?|fastp)";

  private static final String EXTENSIONS = "(?:\\.[a-zA-Z]\\w*)+";

  /** R1 and its like, with any words after it. */
  private static final Pattern CLEAR =
      mark(
          "(?:^R|[._-](?:[Rr]|[Rr]ead_?))(?<mate>[12])",
          "(?:" + TRIMMED + "|[_-][a-zA-Z][a-zA-Z0-9]*)");

  /** A bare number or a direction, which two samples' names may end in too. */
  private static final Pattern VAGUE =
      mark(
          "(?<!_val|_unpaired)(?:[._]|^(?=\\D))(?<mate>[12]|forward|reverse|fwd|rev|(?<=_)[FR])",
          TRIMMED);

  private static final Pattern NO_MATE = Pattern.compile("(?i)\\.(u?bam|sam|cram)$");
  private static final List<String> FIRSTS = List.of("1", "forward", "fwd", "F");
  private static final List<String> SECONDS = List.of("2", "reverse", "rev", "R");

  /**
   * A file's name, taken apart.
   *
   * @param mate 1 or 2; or 0 for the reads whose mates a trimmer has dropped
   * @param rest the name without folders, the mate's mark, trimmers' words and the last extensions
   * @param clear whether hardly any file but a mate's has such a name
   * @param partner the whole name of the other mate's file
   */
  public record Hint(int mate, String rest, boolean trimmed, boolean clear, String partner) {}

  private MateFiles() {}

  public static @Nullable Hint hint(String name) {
    int from = name.lastIndexOf('/') + 1;
    Matcher found = CLEAR.matcher(name).region(from, name.length());
    boolean clear = found.matches();
    if (NO_MATE.matcher(name).find()
        || (!clear && !found.usePattern(VAGUE).region(from, name.length()).matches())) {
      return null;
    }
    String mark = found.group("mate");
    int mate = FIRSTS.contains(mark) ? 1 : 2;
    String other =
        mate == 1 ? SECONDS.get(FIRSTS.indexOf(mark)) : FIRSTS.get(SECONDS.indexOf(mark));
    String words = found.group("words");
    String kept = words.replaceAll("(?:" + TRIMMED + ")(?![a-zA-Z0-9])", "");
    String dotted =
        found.group("extensions").replaceFirst("\\.\\w+?(\\.(gz|bgz|bz2|xz|zst))?$", "");
    boolean trimmomatic = !found.group("kind").isEmpty();
    return new Hint(
        found.group("kind").equals("U") || words.contains("unpaired") ? 0 : mate,
        (found.group("before") + kept + dotted).replaceFirst("^[._-]", ""),
        trimmomatic || !kept.equals(words),
        clear
            || trimmomatic
            || words.matches(".*(val_.|paired).*")
            || found.group("before").matches("[DES]RR\\d+(_pass)?"),
        name.substring(0, found.start("mate"))
            + other
            + name.substring(found.end("mate")).replaceFirst("_val_[12]", "_val_" + (3 - mate)));
  }

  /** 1 or 2 if the name is that of a mate's file, else 0. */
  public static int mate(String name) {
    Hint hint = hint(name);
    return hint == null ? 0 : hint.mate();
  }

  /** The name of the other mate's file, or the same name if it is not a mate's. */
  public static String partner(String name) {
    Hint hint = hint(name);
    return hint == null || hint.mate() == 0 ? name : hint.partner();
  }

  /** For each of these files that holds first mates, the one among them that holds the second. */
  public static Map<Path, Path> among(List<Path> files) {
    Set<Path> all = new HashSet<>(files);
    Map<Path, Path> seconds = new LinkedHashMap<>();
    for (Path file : files) {
      String name = String.valueOf(file.getFileName());
      if (mate(name) == 1 && all.contains(file.resolveSibling(partner(name)))) {
        seconds.put(file, file.resolveSibling(partner(name)));
      }
    }
    return seconds;
  }

  private static Pattern mark(String mark, String word) {
    return Pattern.compile(
        "(?<before>.*)%s(?<kind>[PU]?)(?:_001)?(?<words>(?:%s){0,4})(?<extensions>%s)"
            .formatted(mark, word, EXTENSIONS));
  }
}
