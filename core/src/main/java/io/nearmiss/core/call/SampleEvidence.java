package io.nearmiss.core.call;

import io.nearmiss.core.call.allele.FamilyCalls;
import io.nearmiss.core.call.evidence.FamilyEvidence;
import io.nearmiss.core.call.evidence.RecordKind;
import io.nearmiss.core.call.evidence.Reservoir;
import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.search.SearchSpec.InputKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One sample's segments by family, and the calls that were last made of them. Thread-safe. */
final class SampleEvidence {
  private static final class Family {
    final Map<Integer, Reservoir> reservoirs = new TreeMap<>();
    boolean changed;

    // Guarded by the lock for calling. Without calls, the family is stale.
    boolean assembly;
    @Nullable FamilyCalls calls;
  }

  private final Panel panel;
  private final int keptDepth;
  private final @Nullable InputKind given;
  private final RecordKind kind = new RecordKind();
  private final Map<Integer, Family> families = new TreeMap<>();

  /** Held while calls are made, so that segments can be added meanwhile. */
  private final Object calling = new Object();

  SampleEvidence(Panel panel, int keptDepth, @Nullable InputKind given) {
    this.panel = panel;
    this.keptDepth = keptDepth;
    this.given = given;
  }

  synchronized void add(Segment segment) {
    int length = panel.catalog().length(segment.target());
    Family family = families.computeIfAbsent(panel.family(segment.target()), _ -> new Family());
    family
        .reservoirs
        .computeIfAbsent(segment.target(), _ -> new Reservoir(length, keptDepth))
        .add(segment);
    family.changed = true;
    kind.add(segment, panel.family(segment.target()), length);
  }

  synchronized boolean isAssembly() {
    return given != null ? given == InputKind.ASSEMBLY : kind.isAssembly();
  }

  /** Works out again only the families that have changed. */
  List<FamilyCalls> calls(Function<List<FamilyEvidence>, List<FamilyCalls>> method) {
    synchronized (calling) {
      List<FamilyEvidence> stale = new ArrayList<>();
      List<Family> all = takeStale(stale);
      Iterator<FamilyCalls> made = method.apply(stale).iterator();
      List<FamilyCalls> calls = new ArrayList<>();
      for (Family family : all) {
        family.calls = family.calls == null ? made.next() : family.calls;
        calls.add(family.calls);
      }
      return calls;
    }
  }

  private synchronized List<Family> takeStale(List<FamilyEvidence> stale) {
    boolean assembly = isAssembly();
    for (var each : families.entrySet()) {
      Family family = each.getValue();
      if (family.changed || family.assembly != assembly || family.calls == null) {
        var evidence =
            new FamilyEvidence(each.getKey(), assembly, new ArrayList<>(), new HashMap<>());
        family.reservoirs.values().forEach(reservoir -> reservoir.copyTo(evidence));
        stale.add(evidence);
        family.changed = false;
        family.assembly = assembly;
        family.calls = null;
      }
    }
    return List.copyOf(families.values());
  }
}
