package io.nearmiss.core.panel;

import htsjdk.samtools.util.SequenceUtil;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a gene lies on a target.
 *
 * @param gene its name, or an empty string if the target is this gene
 * @param parts in the order in which they are read. They overlap where the ribosome slips
 */
public record Feature(String gene, boolean coding, boolean reverse, List<Part> parts) {
  /** Bases of the target; 0-based and half-open. */
  public record Part(int start, int end) {
    int length() {
      return end - start;
    }
  }

  /** A target that is one gene, or is one from {@code start} on. */
  public static Feature of(boolean coding, int start, int end) {
    return new Feature("", coding, false, List.of(new Part(start, end)));
  }

  /** {@code skipped} bases come before its first whole codon. Its name is made one plain word. */
  public static Feature named(
      String gene, boolean coding, boolean reverse, List<Part> parts, int skipped) {
    List<Part> read = new ArrayList<>(parts);
    Part first = read.getFirst();
    read.set(
        0,
        reverse
            ? new Part(first.start, first.end - skipped)
            : new Part(first.start + skipped, first.end));
    return new Feature(gene.strip().replaceAll("[\\s,;:]+", "_"), coding, reverse, read);
  }

  public int length() {
    return parts.stream().mapToInt(Part::length).sum();
  }

  /** The target's base that is this one of the gene, both 0-based. The gene's flanks count on. */
  public int onTarget(int base) {
    int part = 0;
    int rest = base;
    while (part < parts.size() - 1 && rest >= parts.get(part).length()) {
      rest -= parts.get(part++).length();
    }
    return reverse ? parts.get(part).end - 1 - rest : parts.get(part).start + rest;
  }

  /** The inverse of {@link #onTarget}. A base of an intron counts from the part after it. */
  public int inGene(int base) {
    int before = 0;
    for (int i = 0; ; i++) {
      Part part = parts.get(i);
      int offset = reverse ? part.end - 1 - base : base - part.start;
      if (offset < part.length() || i == parts.size() - 1) {
        return before + offset;
      }
      before += part.length();
    }
  }

  /** The stretch of the target that holds the gene's bases {@code [from, to)}. */
  public Part onTarget(int from, int to) {
    if (from == to) {
      int between = onTarget(from) + (reverse ? 1 : 0);
      return new Part(between, between);
    }
    int first = onTarget(from);
    int last = onTarget(to - 1);
    return new Part(Math.min(first, last), Math.max(first, last) + 1);
  }

  /** Whether the change replaces any of the gene's bases, or comes between two of them. */
  public boolean holds(Change change) {
    return parts.stream().anyMatch(part -> change.start() < part.end && change.end() > part.start);
  }

  /** The target's letters as the gene's strand reads them, or the other way round. */
  public String oriented(String letters) {
    return reverse ? SequenceUtil.reverseComplement(letters) : letters;
  }
}
