package io.nearmiss.core.io.write;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;

/** Adds to each row of a text format the file that its streamed record came from. */
public record FileColumn(
    OutputFormat format, HitEncoder rows, Function<SequenceBatch, String> fileOf)
    implements HitEncoder {

  /** The names that {@code fileOf} gives must hold no control character. */
  public static HitEncoder around(
      OutputFormat format, HitEncoder rows, Function<SequenceBatch, String> fileOf) {
    return rows instanceof TsvAsCsv(HitEncoder tsv)
        ? new TsvAsCsv(new FileColumn(format, tsv, fileOf))
        : new FileColumn(format, rows, fileOf);
  }

  @Override
  public byte[] header() {
    return withEnding(rows.header(), "\n", "\tfile\n");
  }

  @Override
  public byte[] encode(Results results) {
    byte[] plain = rows.encode(results);
    String file = fileOf.apply(results.records());
    return switch (format) {
      case JSONL ->
          withEnding(
              plain,
              "}\n",
              ",\"file\":\""
                  + new String(JsonStringEncoder.getInstance().quoteAsString(file))
                  + "\"}\n");
      case PAF -> withEnding(plain, "\n", "\tfn:Z:" + file + "\n");
      default -> withEnding(plain, "\n", "\t" + file + "\n");
    };
  }

  private static byte[] withEnding(byte[] lines, String ending, String replacement) {
    return new String(lines, StandardCharsets.UTF_8)
        .replace(ending, replacement)
        .getBytes(StandardCharsets.UTF_8);
  }
}
