package io.nearmiss.gateway.call;

import io.nearmiss.core.finding.Findings;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.report.CallTable;
import io.nearmiss.core.report.SampleCalls;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.api.RunSettings;
import io.nearmiss.gateway.summary.AlertRule;
import io.nearmiss.node.ingest.Counts;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a run's {@link RunCalls}. It keeps the panel and annotations until it is told to forget.
 */
final class CallJoiner {
  private record Loaded(SharedPanel shared, Findings findings, Map<String, Sought> alerts) {}

  private final LiveCalls.Subject run;
  private final Panels panels;
  private volatile @Nullable Loaded kept;

  CallJoiner(LiveCalls.Subject run, Panels panels) {
    this.run = run;
    this.panels = panels;
  }

  private Loaded loaded() {
    Loaded loaded = kept;
    if (loaded == null) {
      byte[] settings = run.store().definition().settings().getBytes(StandardCharsets.UTF_8);
      SharedPanel shared = panels.of(run.reference(), run.spec().alphabet());
      Catalogue catalogue = shared.catalogue(Json.parse(settings, RunSettings.class));
      loaded = new Loaded(shared, new Findings(catalogue), new ConcurrentHashMap<>());
      kept = loaded;
    }
    return loaded;
  }

  Findings findings() {
    return loaded().findings();
  }

  Sought seek(String name) {
    Loaded loaded = loaded();
    return new Sought(name, loaded.shared().genes(), loaded.findings());
  }

  /** Kept, since every round of calls asks again. */
  Sought soughtBy(AlertRule rule) {
    return loaded().alerts().computeIfAbsent(rule.target(), this::seek);
  }

  RunCalls join(Map<String, SampleRows> made) {
    Loaded loaded = loaded();
    Map<String, Counts> counts = run.store().hits().samples();
    List<SampleCalls> samples =
        Stream.concat(counts.keySet().stream(), run.sheet().samples().stream())
            .distinct()
            .map(name -> sample(name, counts, made.getOrDefault(name, SampleRows.NONE)))
            .toList();
    var table = CallTable.of(loaded.findings(), run.referenceName(), run.spec(), samples);
    return new RunCalls(table, loaded.shared().panel(), counts, made);
  }

  void forget() {
    kept = null;
  }

  private SampleCalls sample(String name, Map<String, Counts> counts, SampleRows made) {
    return new SampleCalls(
        name,
        run.sheet().typeOf(name),
        counts.getOrDefault(name, Counts.ZERO).reads(),
        made.assembly(),
        made.calls());
  }
}
