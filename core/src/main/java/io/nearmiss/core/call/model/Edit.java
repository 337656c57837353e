package io.nearmiss.core.call.model;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Bases;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Replaces so many bases of a sequence, from a 0-based position on.
 *
 * @param added upper-case letters
 */
public record Edit(int at, int removed, String added) implements Comparable<Edit> {
  private static final String[] LETTERS = {"N", "A", "C", "N", "G", "N", "N", "N", "T"};
  private static final Comparator<Edit> ORDER =
      Comparator.comparingInt(Edit::at).thenComparingInt(Edit::removed).thenComparing(Edit::added);

  public static Edit substitution(int at, int code) {
    return new Edit(at, 1, LETTERS[code]);
  }

  /** Puts {@code codes[from, to)} in place of the removed bases. */
  public static Edit of(int at, int removed, byte[] codes, int from, int to) {
    return new Edit(at, removed, letters(codes, from, to));
  }

  /** The one edit that turns a sequence into another, as far left as it can be. */
  public static Edit between(byte[] before, byte[] after) {
    int shorter = Math.min(before.length, after.length);
    int tail = 0;
    while (tail < shorter && before[before.length - 1 - tail] == after[after.length - 1 - tail]) {
      tail++;
    }
    int head = Arrays.mismatch(before, 0, shorter - tail, after, 0, shorter - tail);
    head = head < 0 ? shorter - tail : head;
    return of(head, before.length - tail - head, after, head, after.length - tail);
  }

  public static String letters(byte[] codes, int from, int to) {
    return new String(Bases.of(codes).letters(from, to), StandardCharsets.US_ASCII);
  }

  /** The edits must be in order, and must not overlap. */
  public static byte[] apply(byte[] codes, List<Edit> edits) {
    byte[] edited = new byte[codes.length + edits.stream().mapToInt(Edit::growth).sum()];
    int from = 0;
    int to = 0;
    for (Edit edit : edits) {
      System.arraycopy(codes, from, edited, to, edit.at - from);
      to += edit.at - from;
      for (int i = 0; i < edit.added.length(); i++) {
        edited[to++] = edit.code(i);
      }
      from = edit.end();
    }
    System.arraycopy(codes, from, edited, to, codes.length - from);
    return edited;
  }

  /** Of edits that are in order, each that begins after the last one taken. */
  public static List<Edit> withoutOverlaps(List<Edit> edits) {
    List<Edit> apart = new ArrayList<>();
    for (Edit edit : edits) {
      if (apart.isEmpty() || (edit.at >= apart.getLast().end() && edit.at > apart.getLast().at)) {
        apart.add(edit);
      }
    }
    return apart;
  }

  /** Where a position lies after some edits, which are in order. */
  public static int shift(int position, List<Edit> edits) {
    int shifted = position;
    for (int i = 0; i < edits.size() && edits.get(i).at <= position; i++) {
      Edit edit = edits.get(i);
      shifted +=
          edit.end() <= position
              ? edit.growth()
              : Math.min(0, edit.at + edit.added.length() - position);
    }
    return shifted;
  }

  /** The stretch {@code codes[from, to)}, which must hold this edit, with it made. */
  public byte[] applyWithin(byte[] codes, int from, int to) {
    return apply(Arrays.copyOfRange(codes, from, to), List.of(new Edit(at - from, removed, added)));
  }

  public int end() {
    return at + removed;
  }

  public int growth() {
    return added.length() - removed;
  }

  public byte code(int index) {
    return Alphabet.DNA.code((byte) added.charAt(index));
  }

  public boolean isSubstitution() {
    return removed == 1 && added.length() == 1;
  }

  public boolean isLarge() {
    return Math.max(removed, added.length()) >= Parameters.LARGE;
  }

  /** How many bases further right a gap could stand, to the same effect. */
  public int slack(byte[] codes) {
    int size = Math.abs(growth());
    int slack = 0;
    while ((removed == 0 || added.isEmpty())
        && size > 0
        && end() + slack < codes.length
        && codes[end() + slack]
            == (slack < added.length() ? code(slack) : codes[at + slack - added.length()])) {
      slack++;
    }
    return slack;
  }

  /** The same gap, as far left as it can stand. */
  public Edit leftmost(byte[] codes) {
    return between(codes, apply(codes, List.of(this)));
  }

  /** The repeats of a gap's bases in the longer form: the length of a homopolymer, for one. */
  int repeats(byte[] codes) {
    int size = Math.abs(growth());
    boolean homopolymer = true;
    for (int i = 1; i < size; i++) {
      homopolymer &= added.isEmpty() ? codes[at + i] == codes[at] : code(i) == code(0);
    }
    int slack = slack(codes);
    return homopolymer && slack > 0 ? size + slack : 1 + slack / Math.max(1, size);
  }

  @Override
  public int compareTo(Edit other) {
    return ORDER.compare(this, other);
  }

  // Written out, since a record's own are slow until they are compiled.
  @Override
  public boolean equals(Object other) {
    return other instanceof Edit edit
        && at == edit.at
        && removed == edit.removed
        && added.equals(edit.added);
  }

  @Override
  public int hashCode() {
    return (at * 31 + removed) * 31 + added.hashCode();
  }
}
