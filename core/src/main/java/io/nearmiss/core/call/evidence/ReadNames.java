package io.nearmiss.core.call.evidence;

import java.util.regex.Pattern;

/** What a record's name says of its molecule. */
final class ReadNames {
  private static final int UUID_LENGTH = 36;
  private static final String UUID = "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}";

  /** Nanopore, PacBio, Illumina and the read archives. */
  private static final Pattern SEQUENCER =
      Pattern.compile(UUID + ".*|m\\w+/\\d+/.+|.+(:\\d+){4}.*|[SED]RR\\d+\\.\\d+.*");

  private ReadNames() {}

  static boolean isOfASequencer(String name) {
    return SEQUENCER.matcher(name).matches();
  }

  /** Where Dorado has joined the names of a duplex read's parents, or -1. */
  static int duplexSeparator(String name) {
    return name.length() == 2 * UUID_LENGTH + 1 && name.charAt(UUID_LENGTH) == ';'
        ? UUID_LENGTH
        : -1;
  }

  /** Mates end in /1 and /2, or as in SRR1.7.1 and SRR1.7.2. */
  static String withoutMateNumber(String name) {
    int mark = name.length() - 2;
    boolean numbered = mark > 0 && (name.endsWith("1") || name.endsWith("2"));
    return numbered
            && (name.charAt(mark) == '/' || (name.charAt(mark) == '.' && name.indexOf('.') < mark))
        ? name.substring(0, mark)
        : name;
  }
}
