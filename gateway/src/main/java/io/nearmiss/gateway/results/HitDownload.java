package io.nearmiss.gateway.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.io.write.HitEncoder;
import io.nearmiss.core.io.write.JsonHits;
import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.core.io.write.ReadGroups;
import io.nearmiss.core.io.write.SamOptions;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.api.Download;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.run.Run;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The hits that were stored when a download began. */
public final class HitDownload {
  private static final byte[] NOTHING = new byte[0];
  private static final Duration LONGEST_CHECK = Duration.ofSeconds(10);

  private final StoredHits stored;
  private final Run run;
  private final Supplier<Stream<Selection>> selections;

  public HitDownload(StoredHits stored, Run run, HitFilter filter, long after, long limit) {
    this.stored = stored;
    this.run = run;
    long upTo = run.view().lastSeq();
    selections = () -> new HitCursor(stored, run, filter, after, upTo).first(limit);
  }

  public Download as(String format, boolean safeNames) {
    Download download =
        switch (format) {
          case "json" ->
              new Download(
                  "application/json",
                  "{\"hits\":[".getBytes(UTF_8),
                  objects(",", ""),
                  "]}\n".getBytes(UTF_8));
          case "jsonl" -> new Download("application/x-ndjson", objects("", "\n"));
          case "csv" -> csv();
          case "tsv", "paf", "bed", "sam", "bam" -> standard(OutputFormat.named(format), safeNames);
          default ->
              throw new Refusal(
                  Kind.INVALID,
                  "format must be tsv, csv, json, jsonl, paf, bed, sam or bam, not " + format);
        };
    checkAhead((format.equals("sam") || format.equals("bam")) && !run.spec().streamsTargets());
    return download;
  }

  /**
   * Once a download has begun, a fault can only break its connection. So the hits are first read
   * through, for as long as a client will wait, to meet any fault while it can be told.
   */
  private void checkAhead(boolean limitsNames) {
    long deadline = System.nanoTime() + LONGEST_CHECK.toNanos();
    selections
        .get()
        .takeWhile(_ -> System.nanoTime() < deadline)
        .filter(_ -> limitsNames)
        .forEachOrdered(
            each ->
                each.reads()
                    .forEach(read -> OutputFormat.requireQueryName(each.block().names(), read)));
  }

  private Stream<byte[]> objects(String between, String after) {
    JsonHits json = run.evidence().newJson();
    var begun = new AtomicBoolean();
    return selections
        .get()
        .map(
            selection -> {
              for (int hit : selection.hits()) {
                selection.write(json.raw(begun.getAndSet(true) ? between : ""), hit).raw(after);
              }
              return json.take();
            });
  }

  private Download csv() {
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
    return new Download(Spreadsheet.MEDIA_TYPE, header, selections.get().map(body), NOTHING);
  }

  /** SAM can do without the list, though not every tool then reads it. */
  private @Nullable Catalog listed(OutputFormat format) {
    try {
      return ReadsHit.list(selections.get());
    } catch (Refusal unlistable) {
      if (format == OutputFormat.BAM) {
        throw unlistable;
      }
      return null;
    }
  }

  private Download standard(OutputFormat format, boolean safeNames) {
    boolean listsReads = format.listsTargets() && run.spec().streamsTargets();
    HitEncoder encoder =
        format.encoder(
            run.spec(),
            run.evidence().catalog(),
            listsReads ? listed(format) : null,
            new SamOptions(ReadGroups.NONE, safeNames, _ -> {}));
    boolean withLetters = format.listsTargets() && !listsReads;
    return Download.of(
        format,
        encoder,
        selections
            .get()
            .map(each -> each.toResults(run.spec(), withLetters ? stored.letters(run) : null)));
  }
}
