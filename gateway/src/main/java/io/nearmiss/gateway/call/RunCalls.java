package io.nearmiss.gateway.call;

import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.report.CallRow;
import io.nearmiss.core.report.CallTable;
import io.nearmiss.core.report.SampleCalls;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.node.ingest.Counts;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A run's calls, joined to its samples and annotations as the {@code detect} command joins them.
 *
 * @param counts each sample's, for those with reads
 * @param made each sample's calls, for those with hits
 */
public record RunCalls(
    CallTable table, Panel panel, Map<String, Counts> counts, Map<String, SampleRows> made) {

  /** A row of the table, with the id that it keeps while the run goes on. */
  public record Numbered(int id, CallRow row) {}

  public SampleCalls sample(String name) {
    return table.samples().stream()
        .filter(sample -> sample.name().equals(name))
        .findAny()
        .orElseThrow(() -> new Refusal(Kind.NOT_FOUND, "the run has no sample named " + name));
  }

  /** One sample, or for null all. */
  public List<SampleCalls> samples(@Nullable String name) {
    return name == null ? table.samples() : List.of(sample(name));
  }

  public List<Numbered> rowsOf(SampleCalls sample) {
    List<SampleRows.Row> kept = made.getOrDefault(sample.name(), SampleRows.NONE).rows();
    List<CallRow> rows = table.rowsOf(sample);
    return IntStream.range(0, rows.size())
        .mapToObj(index -> new Numbered(kept.get(index).id(), rows.get(index)))
        .toList();
  }

  /** When a sample's calls were last made. */
  public Instant changedAt(String sample) {
    return Instant.ofEpochMilli(made.getOrDefault(sample, SampleRows.NONE).changedAt());
  }
}
