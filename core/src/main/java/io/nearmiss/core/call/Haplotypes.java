package io.nearmiss.core.call;


import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The haplotypes that are thought to be in a sample, and which of them each read belongs to. */
final class Haplotypes {
  /**
   * A read is not aligned where it shares less than this of the k-mers that it shares elsewhere.
   */
  private static final double COMPETITIVE = 0.7;

  private static final int SLACK_KMERS = 25;
  private static final int PARTING_SCORE = 12;

  final List<Read> reads;

  /** How many reads one record is worth. */
  final int copies;

  final List<Haplotype> all = new ArrayList<>();

  Haplotypes(List<Read> reads, int copies) {
    this.reads = reads;
    this.copies = copies;
  }

  /** The haplotypes that fit a read best, ties included. */
  List<Haplotype> owners(Read read) {
    List<Haplotype> rivals = rivals(read, null);
    double best = bestFit(rivals, read);
    return rivals.stream()
        .filter(rival -> best > 0 && rival.fit(read) >= best - Mixture.TIE && rival.fit(read) > 0)
        .toList();
  }

  /** The reads of a haplotype and its twins that lie on it. */
  List<Read> readsOf(Haplotype haplotype) {
    return readsOf(haplotype, twinsOf(haplotype));
  }

  /** The reads of any of these owners that lie on a haplotype. */
  List<Read> readsOf(Haplotype haplotype, List<Haplotype> owners) {
    return reads.stream()
        .filter(
            read ->
                owners(read).stream()
                    .anyMatch(owner -> owners.contains(owner) && belongs(read, owner)))
        .filter(read -> haplotype.placement(read) != null)
        .toList();
  }

  /** The haplotypes that stand for one sequence with this one, itself included. */
  List<Haplotype> twinsOf(Haplotype haplotype) {
    return all.stream().filter(other -> other.locus.equals(haplotype.locus)).toList();
  }

  /** Among how many loci a read is shared. */
  long sharers(Read read) {
    return owners(read).stream().map(owner -> owner.locus).distinct().count();
  }

  /**
   * Makes twins of the haplotypes that agree where they overlap. Two entries for one gene that
   * start or end apart each fit some of its reads best, but they are one locus.
   */
  void findTwins() {
    List<Overlap> agreeing = overlaps().stream().filter(overlap -> !overlap.isMixed()).toList();
    for (Overlap overlap : agreeing) {
      // One haplotype may agree with two that differ elsewhere, and must not join them.
      List<Haplotype> these = twinsOf(overlap.first());
      List<Haplotype> those = twinsOf(overlap.second());
      boolean clash =
          these.stream()
              .flatMap(one -> those.stream().map(other -> Overlap.of(this, one, other)))
              .anyMatch(each -> each != null && each.isMixed());
      if (!clash) {
        those.forEach(twin -> twin.locus = overlap.first().locus);
      }
    }
  }

  /** Of the haplotypes that any read could confuse. */
  List<Overlap> overlaps() {
    List<Overlap> overlaps = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      for (Haplotype second : all.subList(i + 1, all.size())) {
        Haplotype first = all.get(i);
        Overlap overlap = first.resembles(second.codes) ? Overlap.of(this, first, second) : null;
        if (overlap != null) {
          overlaps.add(overlap);
        }
      }
    }
    return overlaps;
  }

  /** A read whose own hit is very much better is of another gene. */
  private static boolean belongs(Read read, Haplotype owner) {
    return shortfall(read, owner) <= 40 + read.fragment.length / 6;
  }

  Weighing weigh(Haplotype haplotype, List<Read> own) {
    return new Weighing(new PileUp(haplotype, own, copies));
  }

  /** How much better a read's own hit is than its best haplotype. Parting from that counts too. */
  long shortfall(Read read) {
    return rivals(read, null).stream()
        .mapToLong(rival -> shortfall(read, rival) + (rival.clips(read) ? PARTING_SCORE : 0))
        .min()
        .orElse(read.fragment.score);
  }

  /** As {@link Mixture#margin}, for a haplotype beside all the others, judged on some reads. */
  double margin(Haplotype haplotype, List<Read> judges) {
    var mixture = new Mixture(copies);
    for (Read read : judges) {
      List<Haplotype> rivals = rivals(read, haplotype);
      int most = rivals.stream().mapToInt(rival -> rival.shared(read)).max().orElse(0);
      Placement placement =
          competes(haplotype.shared(read), most) ? haplotype.placement(read) : null;
      if (placement != null) {
        mixture.add(
            haplotype.fit(read) - bestFit(rivals, read),
            read.weight,
            placement.turned() != read.fragment.reverse);
      }
    }
    return mixture.margin(haplotype.novel);
  }

  /** Makes a change to the haplotypes, and undoes it unless it says that it did good. */
  boolean tryOut(BooleanSupplier change) {
    List<Haplotype> before = List.copyOf(all);
    if (change.getAsBoolean()) {
      return true;
    }
    all.clear();
    all.addAll(before);
    return false;
  }

  boolean holds(byte[] codes) {
    return all.stream().anyMatch(haplotype -> Arrays.equals(haplotype.codes, codes));
  }

  /** Drops, weakest first, the haplotypes whose reads the others explain. */
  void dropNeedless() {
    while (all.size() > 1) {
      Haplotype weakest = null;
      double least = 0;
      for (Haplotype haplotype : all) {
        double margin = margin(haplotype, reads);
        if (margin < 0 && margin <= least) {
          weakest = haplotype;
          least = margin;
        }
      }
      if (weakest == null) {
        return;
      }
      all.remove(weakest);
    }
  }

  private List<Haplotype> rivals(Read read, @Nullable Haplotype leftOut) {
    List<Haplotype> rivals = new ArrayList<>(all);
    rivals.remove(leftOut);
    int most = 0;
    for (Haplotype rival : rivals) {
      most = Math.max(most, rival.shared(read));
    }
    int best = most;
    rivals.removeIf(rival -> !competes(rival.shared(read), best));
    return rivals;
  }

  private static boolean competes(int shared, int most) {
    return shared >= COMPETITIVE * most - SLACK_KMERS;
  }

  private static double bestFit(List<Haplotype> rivals, Read read) {
    double best = 0;
    for (Haplotype rival : rivals) {
      best = Math.max(best, rival.fit(read));
    }
    return best;
  }

  private static long shortfall(Read read, Haplotype haplotype) {
    Placement placement = haplotype.placement(read);
    return read.fragment.score - (placement == null ? 0 : placement.alignment().score());
  }
}
