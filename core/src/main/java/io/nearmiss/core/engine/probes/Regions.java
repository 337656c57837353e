package io.nearmiss.core.engine.probes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Merges probes that overlap into regions, and ranks those. One thread at a time. */
public final class Regions {
  /**
   * A stretch that overlapping probes cover.
   *
   * @param file whatever the caller calls the target's file
   * @param probes how many lie in it; if every window is one, its length less a window, plus 1
   */
  public record Region(String file, String target, int start, String bases, int probes) {
    public int end() {
      return start + bases.length();
    }

    double gcPercent() {
      return 100.0
          * bases.chars().filter(base -> base == 'G' || base == 'C').count()
          / bases.length();
    }
  }

  private final List<Region> closed = new ArrayList<>();
  private final StringBuilder bases = new StringBuilder();
  private @Nullable Probe last;
  private String lastFile = "";
  private int probes;

  /** Takes the next probe. Those of one target come together, by start. */
  public void add(Probe probe, String file) {
    if (last != null
        && lastFile.equals(file)
        && last.target().equals(probe.target())
        && probe.start() > last.start()
        && probe.start() < last.end()) {
      bases.append(probe.bases(), last.end() - probe.start(), probe.bases().length());
    } else {
      close();
      bases.append(probe.bases());
    }
    last = probe;
    lastFile = file;
    probes++;
  }

  /** Every region, those with the most probes first, and ties in the order of the input. */
  public List<Region> ranked() {
    close();
    return closed.stream().sorted(Comparator.comparingInt(Region::probes).reversed()).toList();
  }

  private void close() {
    if (last != null) {
      closed.add(
          new Region(
              lastFile, last.target(), last.end() - bases.length(), bases.toString(), probes));
    }
    last = null;
    bases.setLength(0);
    probes = 0;
  }
}
