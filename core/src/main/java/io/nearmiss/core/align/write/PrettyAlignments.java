package io.nearmiss.core.align.write;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.ScoreTable;
import io.nearmiss.core.hit.Cigar;
import java.io.IOException;
import java.io.Writer;
import java.util.Locale;
import java.util.regex.Pattern;

/** A summary, then the sequences one above the other between 0-based, half-open positions. */
final class PrettyAlignments implements AlignmentWriter {
  private static final int LINE = 60;
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  private final AlignSpec spec;
  private final ScoreTable table;
  private final Writer out;
  private boolean first = true;

  PrettyAlignments(AlignSpec spec, Writer out) {
    this.spec = spec;
    this.out = out;
    table = new ScoreTable(spec.scoring());
  }

  @Override
  public void write(SequencePair pair, Score score) throws IOException {
    out.write(title(pair, score.value()) + "\n");
  }

  @Override
  public void write(SequencePair pair, Alignment found) throws IOException {
    out.write((first ? "" : "\n") + title(pair, found.score()));
    first = false;
    long columns = found.columns();
    long matches = found.count(Cigar.MATCH);
    long mismatches = found.count(Cigar.MISMATCH);
    out.write(
        columns == 0
            ? ", nothing aligns\n"
            : String.format(
                Locale.ROOT,
                ", identity %d/%d (%.1f%%), mismatches %d, gap letters %d\n",
                matches,
                columns,
                Math.floor(1000.0 * matches / columns) / 10,
                mismatches,
                columns - matches - mismatches));
    if (spec.mode() == AlignMode.LCS) {
      out.write("subsequence " + printable(AlignedText.commonLetters(found, pair.query())) + "\n");
    }
    writeLines(pair, found);
  }

  private void writeLines(SequencePair pair, Alignment found) throws IOException {
    AlignedText text = AlignedText.of(found, table, pair.query(), pair.target());
    int digits = Integer.toString(Math.max(pair.query().length, pair.target().length)).length();
    String line = "%-6s %" + digits + "s %s %s\n";
    int i = found.queryStart();
    int j = found.targetStart();
    int run = 0;
    int used = 0;
    for (int from = 0; from < text.marks().length(); from += LINE) {
      int to = Math.min(from + LINE, text.marks().length());
      int firstI = i;
      int firstJ = j;
      // Text may hold dashes of its own, so letters are counted from the CIGAR.
      for (int column = from; column < to; column++) {
        int operation = Cigar.operation(found.runs()[run]);
        i += operation == Cigar.DELETION ? 0 : 1;
        j += operation == Cigar.INSERTION ? 0 : 1;
        if (++used == Cigar.length(found.runs()[run])) {
          run++;
          used = 0;
        }
      }
      String query = printable(text.query().substring(from, to));
      out.write("\n");
      out.write(
          line.formatted(
              "query", pair.forwardStart(firstI, firstI), query, pair.forwardStart(i, i)));
      out.write((" ".repeat(digits + 8) + text.marks().substring(from, to)).stripTrailing() + "\n");
      out.write(line.formatted("target", firstJ, printable(text.target().substring(from, to)), j));
    }
  }

  private String title(SequencePair pair, long score) {
    return "%s%s against %s: %s %s"
        .formatted(
            printable(pair.queryName()),
            pair.reverse() ? " (reverse complement)" : "",
            printable(pair.targetName()),
            spec.measure(),
            spec.figure(score));
  }

  /** Names and letters come from files, and must not steer a terminal. */
  private static String printable(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }
}
