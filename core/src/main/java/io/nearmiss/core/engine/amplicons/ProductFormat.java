package io.nearmiss.core.engine.amplicons;

import io.nearmiss.core.engine.locate.Circles;
import io.nearmiss.core.io.write.StretchFormat;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.charset.StandardCharsets;

/** How products are written. Coordinates are 0-based and half-open in all of them. */
public final class ProductFormat {
  private static final int MAX_BED_SCORE = 1000;

  private ProductFormat() {}

  public static String header(StretchFormat format) {
    return format == StretchFormat.TSV
        ? "#target\tstart\tend\tpair\tlength\tstrand\tforward_distance\treverse_distance\n"
        : "";
  }

  /** A product's line, or its two lines of FASTA, which read from the forward primer on. */
  public static String text(
      StretchFormat format, SequenceBatch targets, int record, Product product, String pair) {
    String place =
        targets.name(record) + '\t' + product.start() + '\t' + product.end() + '\t' + pair + '\t';
    char strand = product.reverse() ? '-' : '+';
    int forward = product.forwardDistance();
    int reverse = product.reverseDistance();
    return switch (format) {
      case TSV -> place + product.length() + '\t' + strand + '\t' + forward + '\t' + reverse + '\n';
      case BED -> place + Math.min(MAX_BED_SCORE, forward + reverse) + '\t' + strand + '\n';
      case FASTA ->
          ">%s:%s-%s pair=%s strand=%s forward_distance=%s reverse_distance=%s\n%s\n"
              .formatted(
                  targets.name(record),
                  product.start(),
                  product.end(),
                  pair,
                  strand,
                  forward,
                  reverse,
                  letters(targets, record, product));
    };
  }

  private static String letters(SequenceBatch targets, int record, Product product) {
    byte[] letters = Circles.around(targets.letters(), record, product.start(), product.length());
    for (int i = 0; i < letters.length; i++) {
      letters[i] = Alphabet.DNA.patternCode(letters[i]);
    }
    if (product.reverse()) {
      Alphabet.reverseComplement(letters, letters.length);
    }
    for (int i = 0; i < letters.length; i++) {
      letters[i] = Alphabet.DNA.letter(letters[i]);
    }
    return new String(letters, StandardCharsets.US_ASCII);
  }
}
