package io.nearmiss.gateway.call;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.call.Caller;
import io.nearmiss.core.finding.Findings;
import io.nearmiss.core.panel.GeneNames;
import io.nearmiss.core.panel.Genes;
import io.nearmiss.core.panel.Primer;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.api.RunSettings;
import io.nearmiss.gateway.summary.AlertRule;
import io.nearmiss.node.pipeline.StoredReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Lets the runs on a reference share one {@link SharedPanel}, while any holds it and a little
 * longer.
 */
public final class Panels {
  /** A larger reference is a genome rather than a panel, and too large to hold a second time. */
  private static final long MOST_LETTERS_COMPARED = 200_000_000;

  private record Key(StoredReference reference, Alphabet alphabet) {}

  private final Cache<Key, SharedPanel> held =
      Caffeine.newBuilder().executor(Runnable::run).weakValues().build();

  /** A node holds a panel only for one block or one round of calls at a time. */
  private final Cache<Key, SharedPanel> recent =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .scheduler(Scheduler.systemScheduler())
          .expireAfterAccess(Duration.ofMinutes(2))
          .build();

  private final Backend backend;

  public Panels(Backend backend) {
    this.backend = backend;
  }

  public SharedPanel of(StoredReference reference, Alphabet alphabet) {
    return recent.get(
        new Key(reference, alphabet),
        key -> held.get(key, _ -> new SharedPanel(reference, alphabet)));
  }

  /** The genes of a run's catalog. Patterns and a genome's sequences each stand alone. */
  public Genes genes(SearchSpec spec, StoredReference reference, Catalog catalog) {
    return spec.streamsTargets() || catalog.totalLetters() > MOST_LETTERS_COMPARED
        ? new Genes(catalog, spec.alphabet(), _ -> new byte[0])
        : of(reference, spec.alphabet()).genes();
  }

  /** What each alert picks. Refuses any that could never fire, or that the mode cannot judge. */
  public List<NameMatch> checkAlerts(
      RunSettings settings, StoredReference reference, Catalog catalog) {
    if (settings.alerts().isEmpty()) {
      return List.of();
    }
    SearchSpec spec = settings.spec();
    Findings findings =
        spec.makesCalls() ? new Findings(of(reference, spec.alphabet()).catalogue(settings)) : null;
    var names = new GeneNames(catalog, genes(spec, reference, catalog));
    List<NameMatch> matches = new ArrayList<>();
    for (AlertRule rule : settings.alerts()) {
      BitSet picked;
      if (findings != null) {
        picked = new Sought(rule.target(), names.genes(), findings).targets();
      } else {
        picked = names.find(rule.target());
        rule.requireWholeGenes(names, picked);
      }
      rule.requireTarget(names, picked);
      matches.add(NameMatch.of(names, picked));
    }
    return matches;
  }

  Caller newCaller(SharedPanel shared, SearchSpec spec, List<Primer> primers) {
    return new Caller(shared.panel(), spec, backend, primers);
  }
}
