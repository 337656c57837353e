package io.nearmiss.core.engine.locate;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.io.write.HitEncoder;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Hits as alignments for people to read. The pattern is shown as it was written, so a hit on the
 * minus strand shows the target's reverse complement.
 */
public final class PrettyEncoder implements HitEncoder {
  private static final int LINE_COLUMNS = 80;
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  /** What a column shows: its mark in the middle line, and its ANSI colour. */
  private enum Kind {
    MATCH('|', "32"),
    MISMATCH('x', "1;31"),
    GAP(' ', "1;35"),
    PAM(':', "1;34");

    private final char mark;
    private final String colour;

    Kind(char mark, String colour) {
      this.mark = mark;
      this.colour = colour;
    }
  }

  private record Column(char pattern, char target, Kind kind) {}

  private final SearchSpec spec;
  private final SequenceBatch patterns;
  private final boolean coloured;
  private final Pams pams;

  public PrettyEncoder(SearchSpec spec, SequenceBatch patterns, boolean coloured) {
    this.spec = spec;
    this.patterns = patterns;
    this.coloured = coloured;
    pams = new Pams(spec);
  }

  @Override
  public byte[] encode(Results results) {
    HitBatch hits = results.hits();
    var text = new StringBuilder();
    for (int hit = 0; hit < hits.size(); hit++) {
      String title =
          "%s  %s [%s, %s) %s  distance %s"
              .formatted(
                  patterns.name(hits.sequence(hit)),
                  results.records().name(hits.record(hit)),
                  hits.targetStart(hit),
                  hits.targetEnd(hit),
                  hits.reverse(hit) ? "-" : "+",
                  hits.distance(hit));
      // Names come from files, and must not steer a terminal.
      text.append(CONTROL.matcher(title).replaceAll("?")).append('\n');
      List<Column> columns = columns(results.records().letters(), hits, hit);
      for (int from = 0; from < columns.size(); from += LINE_COLUMNS) {
        draw(columns.subList(from, Math.min(columns.size(), from + LINE_COLUMNS)), text);
      }
    }
    return text.toString().getBytes(UTF_8);
  }

  private List<Column> columns(ByteRows records, HitBatch hits, int hit) {
    boolean reverse = hits.reverse(hit);
    int length = hits.targetEnd(hit) - hits.targetStart(hit);
    int flank = pams.longest();
    // Only a hit on a circular target reaches past its ends.
    byte[] letters =
        Circles.around(
            records, hits.record(hit), hits.targetStart(hit) - flank, length + 2 * flank);
    String pam =
        pams.beside(new Target(letters, 0, letters.length), flank, flank + length, reverse);
    String before = spec.pamSide() == 5 ? pam : "";
    int step = reverse ? -1 : 1;
    int inTarget = flank + (reverse ? length - 1 : 0) - step * before.length();
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < before.length(); i++, inTarget += step) {
      columns.add(pamColumn(before.charAt(i), letters[inTarget], reverse));
    }
    int inPattern = patterns.letters().start(hits.sequence(hit));
    for (int run = 0; run < hits.cigarEnd(hit) - hits.cigarStart(hit); run++) {
      int packed =
          hits.cigars()[reverse ? hits.cigarEnd(hit) - 1 - run : hits.cigarStart(hit) + run];
      int operation = Cigar.operation(packed);
      Kind kind =
          operation == Cigar.MATCH
              ? Kind.MATCH
              : operation == Cigar.MISMATCH ? Kind.MISMATCH : Kind.GAP;
      for (int left = Cigar.length(packed); left > 0; left--) {
        char above =
            operation == Cigar.DELETION ? '-' : shown(patterns.letters().bytes()[inPattern++]);
        char below = operation == Cigar.INSERTION ? '-' : target(letters[inTarget], reverse);
        inTarget += operation == Cigar.INSERTION ? 0 : step;
        columns.add(new Column(above, below, kind));
      }
    }
    for (int i = before.length(); i < pam.length(); i++, inTarget += step) {
      columns.add(pamColumn(pam.charAt(i), letters[inTarget], reverse));
    }
    return columns;
  }

  private Column pamColumn(char wanted, byte letter, boolean reverse) {
    return new Column(shown((byte) wanted), target(letter, reverse), Kind.PAM);
  }

  private char target(byte letter, boolean reverse) {
    byte code = spec.alphabet().code(letter);
    return shown(spec.alphabet().letter(reverse ? Alphabet.complement(code) : code));
  }

  private char shown(byte letter) {
    char printable = letter >= ' ' && letter <= '~' ? (char) letter : '?';
    return spec.alphabet() == Alphabet.TEXT ? printable : Character.toUpperCase(printable);
  }

  private void draw(List<Column> columns, StringBuilder text) {
    text.append("  pattern  ");
    columns.forEach(column -> text.append(column.pattern()));
    text.append("\n           ");
    columns.forEach(column -> text.append(column.kind().mark));
    text.append("\n  target   ");
    for (int i = 0; i < columns.size(); i++) {
      Kind kind = columns.get(i).kind();
      if (coloured && (i == 0 || kind != columns.get(i - 1).kind())) {
        text.append("\033[0;").append(kind.colour).append('m');
      }
      text.append(columns.get(i).target());
    }
    text.append(coloured ? "\033[0m\n\n" : "\n\n");
  }
}
