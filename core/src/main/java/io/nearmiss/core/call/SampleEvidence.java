package io.nearmiss.core.call;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Panel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One sample's fragments by family, and the calls that were last made of them. Thread-safe. */
final class SampleEvidence {
  /** An assembly seldom holds more copies of a gene, and reads are seldom fewer. */
  private static final int MAX_ASSEMBLY_DEPTH = 8;

  /** Short reads are shorter. */
  private static final int LEAST_CONTIG = 500;

  /** A contig is a consensus already, so it is worth as many reads as settle anything. */
  private static final int READS_IN_A_CONTIG = 50;

  /** Makes the calls of each of some families. */
  interface Method {
    List<List<Call>> calls(List<FamilyReads> families);
  }

  private static final class Family {
    final Map<Long, Reservoir> reservoirs = new TreeMap<>();
    boolean changed;

    // Guarded by the lock for calling.
    int copies;
    List<Call> calls = List.of();
  }

  private final Panel panel;
  private final Map<Integer, Family> families = new TreeMap<>();

  /** Held while calls are made, so that fragments can be added meanwhile. */
  private final Object calling = new Object();

  private long fragments;
  private long likeContigs;
  private boolean anyQualities;

  /** In thousandths of a target, so that the sum does not depend on the order. */
  private long targetsSpanned;

  SampleEvidence(Panel panel) {
    this.panel = panel;
  }

  synchronized void add(Fragment fragment) {
    Family family = families.computeIfAbsent(panel.family(fragment.target), _ -> new Family());
    family
        .reservoirs
        .computeIfAbsent(panel.sketch(fragment.target), _ -> new Reservoir())
        .add(fragment);
    family.changed = true;
    int span = fragment.end - fragment.start;
    int targetLength = panel.catalog().length(fragment.target);
    fragments++;
    targetsSpanned += 1000L * span / targetLength;
    anyQualities |= fragment.hasQualities;
    likeContigs +=
        fragment.gaps <= 1 + span / 1000
                && fragment.recordLength >= Math.min(LEAST_CONTIG, targetLength)
            ? 1
            : 0;
  }

  synchronized boolean isAssembly() {
    return !anyQualities
        && 2 * likeContigs >= fragments
        && targetsSpanned <= 1000L * MAX_ASSEMBLY_DEPTH * families.size();
  }

  /** Works out again only the families that have changed. */
  List<Call> calls(Method method) {
    synchronized (calling) {
      Map<Integer, Family> all = snapshot();
      int copies = isAssembly() ? READS_IN_A_CONTIG : 1;
      List<FamilyReads> stale = new ArrayList<>();
      all.forEach(
          (number, family) -> {
            List<Read> reads = takeIfStale(family, copies);
            if (!reads.isEmpty()) {
              // Until its calls are made, the family stays stale.
              family.copies = 0;
              stale.add(new FamilyReads(number, reads, copies));
            }
          });
      Iterator<List<Call>> made = method.calls(stale).iterator();
      List<Call> calls = new ArrayList<>();
      for (Family family : all.values()) {
        if (family.copies == 0) {
          family.calls = made.next();
          family.copies = copies;
        }
        calls.addAll(family.calls);
      }
      return calls;
    }
  }

  private synchronized Map<Integer, Family> snapshot() {
    return new TreeMap<>(families);
  }

  private synchronized List<Read> takeIfStale(Family family, int copies) {
    List<Read> reads = new ArrayList<>();
    if (family.changed || family.copies != copies) {
      family.changed = false;
      family.reservoirs.values().forEach(reservoir -> reads.addAll(reservoir.reads()));
    }
    return reads;
  }
}
