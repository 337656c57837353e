package io.nearmiss.gateway.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.io.write.HitEncoder;
import io.nearmiss.core.io.write.JsonHits;
import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.core.io.write.ReadGroups;
import io.nearmiss.core.io.write.SamOptions;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.run.Run;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How one download writes its hits: the header, each selection with {@code between} in between, and
 * the footer.
 */
record HitFormat(
    String mediaType,
    byte[] header,
    Function<Selection, byte[]> body,
    byte[] between,
    byte[] footer) {
  private static final byte[] NOTHING = new byte[0];

  /** {@code readsHit} is asked only if the header must list them. */
  static HitFormat named(
      String name, boolean safeNames, StoredHits stored, Run run, Supplier<Catalog> readsHit) {
    return switch (name) {
      case "json" ->
          new HitFormat(
              "application/json",
              "{\"hits\":[".getBytes(UTF_8),
              objects(run, ",", ""),
              ",".getBytes(UTF_8),
              "]}\n".getBytes(UTF_8));
      case "jsonl" ->
          new HitFormat(
              "application/x-ndjson", NOTHING, objects(run, "\n", "\n"), NOTHING, NOTHING);
      case "csv" -> csv(run);
      case "tsv", "paf", "bed", "sam", "bam" ->
          standard(OutputFormat.named(name), safeNames, stored, run, readsHit);
      default ->
          throw new Refusal(
              Kind.INVALID,
              "format must be tsv, csv, json, jsonl, paf, bed, sam or bam, not " + name);
    };
  }

  private static Function<Selection, byte[]> objects(Run run, String between, String after) {
    JsonHits json = run.evidence().newJson();
    return selection -> {
      int[] hits = selection.hits();
      for (int i = 0; i < hits.length; i++) {
        selection.write(json, hits[i]).raw(i + 1 < hits.length ? between : after);
      }
      return json.take();
    };
  }

  private static HitFormat csv(Run run) {
    Catalog catalog = run.evidence().catalog();
    boolean readIsTarget = run.spec().streamsTargets();
    String columns =
        "seq query query_start query_end strand target target_start target_end distance cigar sample"
            + (run.spec().paired() ? " mate pair" : "");
    Function<Selection, byte[]> body =
        selection -> {
          var sheet = new Spreadsheet();
          HitBatch hits = selection.block().hits();
          for (int hit : selection.hits()) {
            String read = selection.block().names().text(hits.record(hit));
            String sequence = catalog.name(hits.sequence(hit));
            Object[] cells = {
              selection.seq(hit),
              readIsTarget ? sequence : read,
              hits.queryStart(hit),
              hits.queryEnd(hit),
              hits.reverse(hit) ? "-" : "+",
              readIsTarget ? read : sequence,
              hits.targetStart(hit),
              hits.targetEnd(hit),
              hits.distance(hit),
              hits.cigar(hit),
              selection.block().sampleOfHit(hit),
              hits.mate(hit),
              hits.pair(hit)
            };
            sheet.row(Arrays.copyOf(cells, cells.length - (run.spec().paired() ? 0 : 2)));
          }
          return sheet.bytes();
        };
    byte[] header = new Spreadsheet().header(columns.split(" ")).bytes();
    return new HitFormat(Spreadsheet.MEDIA_TYPE, header, body, NOTHING, NOTHING);
  }

  /** SAM can do without the list, though not every tool then reads it. */
  private static @Nullable Catalog listed(OutputFormat format, Supplier<Catalog> readsHit) {
    try {
      return readsHit.get();
    } catch (Refusal unlistable) {
      if (format == OutputFormat.BAM) {
        throw unlistable;
      }
      return null;
    }
  }

  private static HitFormat standard(
      OutputFormat format,
      boolean safeNames,
      StoredHits stored,
      Run run,
      Supplier<Catalog> readsHit) {
    boolean listsReads = format.listsTargets() && run.spec().streamsTargets();
    HitEncoder encoder =
        format.encoder(
            run.spec(),
            run.evidence().catalog(),
            listsReads ? listed(format, readsHit) : null,
            new SamOptions(ReadGroups.NONE, safeNames, _ -> {}));
    boolean withLetters = format.listsTargets() && !listsReads;
    String charset = format == OutputFormat.BAM ? "" : "; charset=utf-8";
    return new HitFormat(
        format.mediaType() + charset,
        encoder.header(),
        selection ->
            encoder.encode(
                selection.toResults(run.spec(), withLetters ? stored.letters(run) : null)),
        NOTHING,
        encoder.footer());
  }
}
