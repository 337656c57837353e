package io.nearmiss.core.call.allele;

import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.call.model.Edit;
import io.nearmiss.core.call.model.Family;
import io.nearmiss.core.call.model.Masks.Observed;
import io.nearmiss.core.call.model.Parameters;
import io.nearmiss.core.call.model.Pile;
import io.nearmiss.core.call.model.Placement;
import io.nearmiss.core.panel.Amplicon;
import io.nearmiss.core.panel.Change;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Call} off a checked {@link Consensus}, base by base along its target. */
final class Row {
  /** The pile-up shows so many bases on each side of a change, and so many in all. */
  private static final int CONTEXT = 3;

  private static final int MOST_COLUMNS = 700;

  /** A stretch of a contig. It is {@code open} if the gene breaks off at its end. */
  private record Copy(String contig, int start, int end, boolean forward, boolean open) {
    static Copy of(Placement piece) {
      String contig = piece.read.segment.name();
      int length = piece.read.segment.recordLength();
      int from = piece.read.before() + piece.alignment.queryStart();
      int to = piece.read.before() + piece.alignment.queryEnd();
      return piece.read.isForward()
          ? new Copy(contig, from, to, true, piece.right.clipped())
          : new Copy(contig, length - to, length - from, false, piece.left.clipped());
    }

    boolean goesOnIn(Copy next, int reach) {
      return open
          && contig.equals(next.contig)
          && forward == next.forward
          && next.start - end <= reach;
    }

    String text() {
      return contig + ":" + (start + 1) + "-" + end + ":" + (forward ? "+" : "-");
    }
  }

  private final Consensus consensus;
  private final Pile pile;
  private final Family family;
  private final int length;
  private final int[] places;
  private final double[] reads;
  private final BitSet deleted = new BitSet();
  private final BitSet covered = new BitSet();
  private final BitSet unsettled = new BitSet();

  Row(Consensus consensus) {
    this.consensus = consensus;
    pile = consensus.pile;
    family = pile.haplotype.family;
    length = consensus.targetCodes.length;
    places = consensus.places();
    double[] depths = pile.readDepths();
    reads =
        Arrays.stream(places)
            .mapToDouble(place -> place < 0 ? 0 : Math.max(0, depths[place]))
            .toArray();
    var byAJunction = new BitSet();
    for (Change change : consensus.changes) {
      deleted.set(change.start(), change.growth() == 0 ? change.start() : change.end());
      if (change.form() != Change.Form.SPELT) {
        byAJunction.set(
            Math.max(0, change.start() - Parameters.LARGE), change.end() + 2 * Parameters.LARGE);
      }
    }
    for (int at = deleted.nextClearBit(0); at < length; at = deleted.nextClearBit(at + 1)) {
      // The last bases of reads are no evidence, but here they lead up to a known junction.
      double depth = byAJunction.get(at) ? reads[at] : pile.depth(places[at]);
      covered.set(at, depth >= Math.max(Parameters.COVERED, family.parameters.minDepth() - 0.5));
      unsettled.set(
          at, !covered.get(at) || depth < family.leastMolecules() || consensus.disputed.get(at));
    }
  }

  /** Null if too little of the target is there, or what is there is too unlike it. */
  @Nullable Call call(Naming.Name name) {
    Parameters parameters = family.parameters;
    double coverage = (double) covered.cardinality() / length;
    boolean partial = coverage < parameters.minCoverage();
    double identity = identity();
    if (covered.cardinality() < (partial ? Parameters.LEAST_PART : 1)
        || identity < parameters.minIdentity()) {
      return null;
    }
    float[] depths = new float[Math.min(Call.DEPTH_BINS, length)];
    for (int bin = 0; bin < depths.length; bin++) {
      depths[bin] =
          (float)
              meanReads(
                  (long) length * bin / depths.length, (long) length * (bin + 1) / depths.length);
    }
    return new Call(
        consensus.target,
        partial ? Call.Status.PARTIAL : status(name),
        readCount(),
        meanReads(0, length),
        100 * coverage,
        100 * identity,
        null,
        List.copyOf(consensus.changes),
        List.copyOf(consensus.mixed),
        null,
        spans(unsettled),
        name.alternatives(),
        family.isAssembly() ? locations() : List.of(),
        List.of(),
        letters(),
        depths,
        amplicons(),
        columns());
  }

  /** The names of the long reads and contigs that are this row's, sorted. */
  long[] longRecords() {
    return ownPlacements().stream()
        .map(placement -> placement.read.segment)
        .filter(segment -> segment.recordLength() > Segment.SHORT_READ)
        .mapToLong(Segment::molecule)
        .distinct()
        .sorted()
        .toArray();
  }

  private Call.Status status(Naming.Name name) {
    if (!consensus.mixed.isEmpty()) {
      return Call.Status.MIXED;
    }
    if (!consensus.changes.isEmpty()) {
      return Call.Status.VARIANT;
    }
    return unsettled.isEmpty() && !name.rivalled() ? Call.Status.EXACT : Call.Status.UNRESOLVED;
  }

  /** It counts what most molecules show, established or not. A gap counts once. */
  private double identity() {
    long gaps = consensus.changes.stream().filter(change -> change.growth() != 0).count();
    long shown =
        pile.editsShownBy(0.25, 0.5).stream()
            .filter(pile::isShownByMost)
            .filter(edit -> !edit.isSubstitution() || pile.haplotype.codes[edit.at()] != 0)
            .count();
    return Math.max(
        0,
        1
            - (double) (consensus.changes.size() + shown)
                / Math.max(1, covered.cardinality() + gaps));
  }

  private double meanReads(long from, long to) {
    return Arrays.stream(reads, (int) from, (int) to).sum() / (to - from);
  }

  /** The pieces of a split read count once, and two mates, which lie on the two strands, twice. */
  private long readCount() {
    Map<Long, Double> counts = new LinkedHashMap<>();
    for (Observed read : pile.observed) {
      boolean mate =
          read.segment().recordLength() <= Segment.LONGEST_MATE
              && read.placement().read.isForward();
      counts.merge(2 * read.segment().molecule() + (mate ? 1 : 0), read.reads(), Math::max);
    }
    return Math.max(1, Math.round(counts.values().stream().mapToDouble(each -> each).sum()));
  }

  private String letters() {
    var letters = new StringBuilder();
    int at = 0;
    for (Change change : consensus.changes) {
      for (; at < change.start(); at++) {
        letters.append(letter(at));
      }
      boolean masked = change.growth() == 0 && !covered.get(change.start());
      letters.append(masked ? "N".repeat(change.added().length()) : change.added());
      at = change.end();
    }
    for (; at < length; at++) {
      letters.append(letter(at));
    }
    return letters.toString();
  }

  /** An unsettled base is that of most molecules. */
  private char letter(int at) {
    int place = places[at];
    byte code = pile.haplotype.codes[place];
    if (!covered.get(at) || (code != 0 && !unsettled.get(at))) {
      return covered.get(at) ? "ACGT".charAt(Integer.numberOfTrailingZeros(code)) : 'N';
    }
    int best = Integer.numberOfTrailingZeros(code) & 3;
    for (int base = 0; base < 4; base++) {
      best = pile.count(place, base) > pile.count(place, best) ? base : best;
    }
    return "acgt".charAt(best);
  }

  private static List<Call.Span> spans(BitSet bases) {
    List<Call.Span> spans = new ArrayList<>();
    for (int start = bases.nextSetBit(0);
        start >= 0;
        start = bases.nextSetBit(spans.getLast().end())) {
      spans.add(new Call.Span(start, bases.nextClearBit(start)));
    }
    return spans;
  }

  private List<Call.Column> columns() {
    var wanted = (BitSet) consensus.disputed.clone();
    for (List<Change> changes : List.of(consensus.changes, consensus.mixed)) {
      changes.forEach(change -> wanted.set(change.position() - (change.position() > 0 ? 1 : 0)));
    }
    Map<Integer, Double> inserted = new HashMap<>();
    for (Edit edit : pile.editsShownBy(0.5, 0)) {
      inserted.merge(edit.at() - 1, edit.growth() > 0 ? pile.shown(edit) : 0, Double::sum);
    }
    Map<Integer, Change> gaps = new HashMap<>();
    for (Change change : consensus.changes) {
      IntStream.range(change.position() - 1, Math.max(change.position(), change.end()))
          .forEach(at -> gaps.put(at, change));
    }
    return wanted.stream()
        .flatMap(
            at ->
                IntStream.rangeClosed(
                    Math.max(0, at - CONTEXT), Math.min(length - 1, at + CONTEXT)))
        .distinct()
        .limit(MOST_COLUMNS)
        .mapToObj(at -> column(at, gaps.get(at), inserted))
        .toList();
  }

  private Call.Column column(int at, @Nullable Change change, Map<Integer, Double> inserted) {
    char base = Edit.letters(consensus.targetCodes, at, at + 1).charAt(0);
    int[] counts = new int[Pile.DELETED + 1];
    if (change != null && deleted.get(at)) {
      counts[Math.max(0, "ACGT".indexOf(base))] = change.depth() - change.support();
      counts[Pile.DELETED] = change.support();
    } else {
      Arrays.setAll(counts, kind -> (int) Math.round(pile.count(places[at], kind)));
    }
    long after =
        change != null && change.removed().isEmpty()
            ? change.support()
            : Math.round(inserted.getOrDefault(places[at], 0.0));
    return new Call.Column(
        at + 1,
        base,
        counts[0],
        counts[1],
        counts[2],
        counts[3],
        counts[Pile.DELETED],
        (int) after);
  }

  /** The median depth between an amplicon's primers, where no other amplicon lies if it can be. */
  private Map<String, Integer> amplicons() {
    List<Amplicon> amplicons = Amplicon.of(pile.haplotype.primers);
    int[] layers = new int[pile.haplotype.codes.length];
    amplicons.forEach(each -> basesOf(each).forEach(at -> layers[at]++));
    Map<String, Integer> depths = new TreeMap<>();
    for (Amplicon each : amplicons) {
      int fewest = basesOf(each).map(at -> layers[at]).min().orElse(0);
      double[] own =
          basesOf(each)
              .filter(at -> layers[at] == fewest)
              .mapToDouble(pile::depth)
              .sorted()
              .toArray();
      depths.put(each.name(), own.length == 0 ? 0 : (int) Math.round(own[own.length / 2]));
    }
    return depths;
  }

  private IntStream basesOf(Amplicon amplicon) {
    return IntStream.range(amplicon.start(), Math.min(amplicon.end(), pile.haplotype.codes.length));
  }

  /** The pieces of a copy that a large change has split are one location. */
  private List<String> locations() {
    List<Copy> copies = new ArrayList<>();
    int longest =
        consensus.changes.stream().mapToInt(change -> change.added().length()).max().orElse(0);
    var order = Comparator.comparing(Copy::contig).thenComparingInt(Copy::start);
    for (Copy piece : ownPlacements().stream().map(Copy::of).sorted(order).toList()) {
      boolean joins =
          !copies.isEmpty() && copies.getLast().goesOnIn(piece, longest + Parameters.LARGE);
      int start = joins ? copies.removeLast().start : piece.start;
      copies.add(new Copy(piece.contig, start, piece.end, piece.forward, piece.open));
    }
    return copies.stream().map(Copy::text).toList();
  }

  private List<Placement> ownPlacements() {
    return family.molecules.stream()
        .filter(molecule -> 2 * pile.weights[molecule.index()] >= molecule.weight())
        .flatMap(molecule -> pile.haplotype.place(molecule).stream())
        .toList();
  }
}
