package io.nearmiss;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.call.Caller;
import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.io.read.DuplexParents;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * Says which of a panel's sequences a sample holds, as the {@code detect} command does.
 *
 * <p>A sample is called on the calling thread, and any number of threads may call samples at once.
 * Close the detector after the last, to free the memory that it holds outside the heap.
 */
public final class Detector implements AutoCloseable {
  private static final String SAMPLE = "sample";

  private final SearchSpec spec;
  private final Matcher matcher;
  private final Panel panel;

  private Detector(SearchSpec.Builder settings, Path file) throws IOException {
    spec = settings.build();
    matcher = new Matcher.Builder(settings).open(file);
    panel = matcher.panel();
  }

  /**
   * Loads a panel of sequences, or its index. Warnings go to SLF4J.
   *
   * @throws IOException if the file is missing or broken
   */
  public static Detector open(Path panel) throws IOException {
    return new Detector(SearchSpec.of(Mode.DETECT), panel);
  }

  /**
   * As above, with the least coverage and identity of a call in per cent, instead of 60 and 80.
   *
   * @throws IllegalArgumentException if either is not from 0 to 100
   */
  public static Detector open(Path panel, double minCoverage, double minIdentity)
      throws IOException {
    return new Detector(
        SearchSpec.of(Mode.DETECT)
            .set(Setting.MIN_COVERAGE, minCoverage)
            .set(Setting.MIN_IDENTITY, minIdentity),
        panel);
  }

  /**
   * The genes of one sample, by target name. Its files hold long reads, short reads or contigs.
   *
   * @throws IOException if a file is missing or broken
   * @throws IllegalStateException if this detector is closed
   */
  public List<GeneCall> detect(Path... files) throws IOException {
    var caller = new Caller(panel, spec, Backend.AUTO, List.of());
    for (Path file : files) {
      try (var reader = SequenceReader.open(file).skippingPerBaseTags()) {
        matcher.stream(
            file,
            reader::next,
            (searcher, batch) -> add(searcher, DuplexParents.dropFrom(batch), caller));
      } catch (BadInputException e) {
        throw new IOException(e.getMessage(), e);
      }
    }
    return caller.calls(SAMPLE).stream().map(this::toGeneCall).toList();
  }

  /** Frees the panel. Closing again does nothing. */
  @Override
  public void close() {
    matcher.close();
  }

  private static void add(Searcher searcher, SequenceBatch batch, Caller caller) {
    searcher.run(
        batch,
        (hits, hit) -> {
          if (Segment.isEvidence(hits, hit)) {
            caller.add(SAMPLE, Segment.of(batch, hits, hit));
          }
        });
  }

  private GeneCall toGeneCall(Call call) {
    return new GeneCall(
        panel.catalog().name(call.target()),
        Setting.text(call.status()),
        call.reads(),
        call.depth(),
        call.coverage(),
        call.identity(),
        call.changes().stream().map(Change::text).toList(),
        call.alternatives().stream().map(panel.catalog()::name).toList(),
        call.consensus(),
        Objects.requireNonNullElse(call.share(), 100.0),
        call.mixed().stream().map(Change::textWithShare).toList(),
        call.protein() == null ? "" : Setting.text(call.protein()),
        call.locations(),
        call.linked().stream().map(panel.catalog()::name).toList());
  }
}
