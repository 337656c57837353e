package io.nearmiss.core.panel;

import io.nearmiss.core.panel.ProteinChange.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A gene that codes for a protein, and the effects of changes on it, by the standard code. */
public final class CodingSequence {
  private static final String BASES = "TCAG";
  private static final String AMINO_ACIDS =
      "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG";

  /** The start codons that bacteria use often, and then all that they use. */
  private static final List<String> USUAL_STARTS = List.of("ATG", "GTG", "TTG");

  private static final List<String> STARTS =
      List.of("ATG", "GTG", "TTG", "CTG", "ATT", "ATC", "ATA");

  /** The share by which the counts of two changes may differ if the same molecules show both. */
  private static final double SAME_MOLECULES = 0.1;

  private static final int LONGEST_READ_ON = 3000;

  /** A change, or the part of it that lies in the gene, as the gene's strand reads it. */
  private record Edit(int start, int end, String added, Change change) {
    int growth() {
      return added.length() - (end - start);
    }
  }

  private final Feature feature;
  private final String target;
  private final String bases;
  private final String protein;

  public CodingSequence(Feature feature, String target) {
    this.feature = feature;
    this.target = target;
    bases =
        feature.parts().stream()
            .map(part -> feature.oriented(target.substring(part.start(), part.end())))
            .collect(Collectors.joining());
    String plain = translate(bases);
    protein = hasStart() ? "M" + plain.substring(1) : plain;
  }

  /** The target, if on either strand it runs from a start codon to its only stop codon. */
  public static Optional<CodingSequence> whole(String target) {
    if (target.length() % 3 != 0 || target.length() < 6) {
      return Optional.empty();
    }
    var all = List.of(new Feature.Part(0, target.length()));
    return Stream.of(false, true)
        .map(reverse -> new CodingSequence(new Feature("", true, reverse, all), target))
        .filter(each -> each.hasStart() && each.protein.indexOf('*') == each.protein.length() - 1)
        .findFirst();
  }

  /** One letter for each whole codon: * for a stop, and X where a base is not known. */
  public static String translate(CharSequence bases) {
    var residues = new StringBuilder(bases.length() / 3);
    for (int at = 0; at + 3 <= bases.length(); at += 3) {
      int first = BASES.indexOf(bases.charAt(at));
      int second = BASES.indexOf(bases.charAt(at + 1));
      int third = BASES.indexOf(bases.charAt(at + 2));
      residues.append(
          (first | second | third) < 0 ? 'X' : AMINO_ACIDS.charAt(16 * first + 4 * second + third));
    }
    return residues.toString();
  }

  public Feature feature() {
    return feature;
  }

  public String protein() {
    return protein;
  }

  /**
   * The effect of each of a call's changes, by {@link Change#bases}. Changes outside the gene have
   * none, and nor have those that come after the protein has ended.
   *
   * @param ofMost the consensus' changes, which are translated together
   * @param ofSome each is translated with the changes that its own molecules are known to have
   */
  public Map<String, ProteinChange> effects(List<Change> ofMost, List<Change> ofSome) {
    Map<String, ProteinChange> effects = together(ofMost);
    List<String> mixed = ofSome.stream().map(Change::bases).toList();
    List<Change> ofAll = ofMost.stream().filter(each -> !mixed.contains(each.bases())).toList();
    if (ofAll.size() < ofMost.size()) {
      together(ofAll).forEach(effects::putIfAbsent);
    }
    for (Change change : ofSome) {
      if (feature.holds(change) && !effects.containsKey(change.bases())) {
        Stream<Change> others =
            Stream.concat(ofAll.stream(), ofSome.stream().filter(each -> inStep(change, each)))
                .filter(other -> other.start() >= change.end() || other.end() <= change.start())
                .filter(other -> !other.equals(change));
        Optional.ofNullable(
                together(Stream.concat(Stream.of(change), others).toList()).get(change.bases()))
            .ifPresent(effect -> effects.put(change.bases(), effect));
      }
    }
    return effects;
  }

  /** Whether two mixed changes may share a codon, and about as many molecules show each. */
  private static boolean inStep(Change one, Change other) {
    return Math.abs(one.start() - other.start()) < 3
        && Math.abs(one.support() - other.support()) <= SAME_MOLECULES * one.support();
  }

  /** Changes act as one if they share a codon, or if the frame is shifted between them. */
  private Map<String, ProteinChange> together(List<Change> changes) {
    List<Edit> edits = edits(changes);
    Map<String, ProteinChange> effects = new HashMap<>();
    for (int first = 0, next; first < edits.size(); first = next) {
      Edit lead = edits.get(first);
      int shift = lead.growth();
      next = first + 1;
      ProteinChange effect;
      if (losesStart(edits, first)) {
        effect = new ProteinChange(Kind.START_LOST, 0, 1, "?", "M1?");
      } else if (cuts(lead)) {
        effect = cut(lead);
      } else {
        while (next < edits.size()
            && (shift % 3 != 0
                || (edits.get(next).start < 3 * Math.ceilDiv(edits.get(next - 1).end, 3)
                    && !cuts(edits.get(next))))) {
          shift += edits.get(next++).growth();
        }
        int limit = next < edits.size() ? edits.get(next).start / 3 : protein.length();
        effect = effect(edits.subList(first, next), shift, limit);
      }
      for (Edit edit : edits.subList(first, next)) {
        effects.putIfAbsent(edit.change.bases(), effect);
        if (effect.endsProtein() && edit.growth() % 3 != 0) {
          break;
        }
      }
      if (effect.endsProtein()) {
        break;
      }
    }
    return effects;
  }

  private List<Edit> edits(List<Change> changes) {
    List<Edit> edits = new ArrayList<>();
    int before = 0;
    for (Feature.Part part : feature.parts()) {
      for (Change change : changes) {
        if (change.start() < part.end() && change.end() > part.start()) {
          int start = Math.max(change.start(), part.start());
          int end = Math.min(change.end(), part.end());
          String added =
              change.growth() == 0
                  ? change.added().substring(start - change.start(), end - change.start())
                  : change.added();
          int from = before + (feature.reverse() ? part.end() - end : start - part.start());
          edits.add(new Edit(from, from + end - start, feature.oriented(added), change));
        }
      }
      before += part.length();
    }
    edits.removeIf(edit -> edit.start >= 3 * protein.length());
    edits.sort(Comparator.comparingInt(Edit::start).thenComparingInt(Edit::end));
    return edits;
  }

  private boolean losesStart(List<Edit> edits, int index) {
    if (edits.get(index).start >= 3 || !hasStart()) {
      return false;
    }
    String codon = (edited(edits, 0, bases.length()) + "NNN").substring(0, 3);
    return !bases.startsWith(codon) && !USUAL_STARTS.contains(codon);
  }

  /** Whether the gene ends here, or goes on with bases that cannot be translated. */
  private boolean cuts(Edit edit) {
    Change.Form form = edit.change.form();
    return form == Change.Form.OPEN
        || (form == Change.Form.LARGE && edit.end == bases.length() && edit.growth() < 0)
        || (edit.added.contains("N") && edit.added.length() > 3 * ProteinChange.LONGEST_TOLERATED);
  }

  private ProteinChange cut(Edit edit) {
    int start = edit.start / 3;
    String text = edit.added.isEmpty() ? span(start, protein.length()) + "del" : name(start) + "?";
    return new ProteinChange(Kind.CUT, start, protein.length(), "", text);
  }

  /** {@code limit} is the first residue that a later change touches. */
  private ProteinChange effect(List<Edit> group, int shift, int limit) {
    int from = group.getFirst().start / 3;
    int to = Math.min(protein.length(), Math.ceilDiv(group.getLast().end, 3));
    boolean runsOn = shift % 3 != 0 || to == protein.length();
    String changed =
        runsOn ? edited(group, 3 * from, bases.length()) + tail() : edited(group, 3 * from, 3 * to);
    String added = translate(changed);
    if (from == 0 && hasStart() && !added.isEmpty() && group.getFirst().start < 3) {
      added = "M" + added.substring(1);
      if (to == 1 && shift == 0 && !changed.startsWith("ATG")) {
        return new ProteinChange(Kind.OTHER_START, 0, 1, "?", "M1?");
      }
    }
    boolean stops = added.contains("*");
    added = stops ? added.substring(0, added.indexOf('*') + 1) : added;
    String removed = protein.substring(from, runsOn ? protein.length() : to);
    if (removed.equals(added)
        || (stops && protein.startsWith(added, from))
        || (runsOn && added.startsWith(removed))) {
      String text = span(from, Math.max(to, from + 1)) + "=";
      return new ProteinChange(Kind.SILENT, from, from + removed.length(), removed, text);
    }
    int same = 0;
    while (same < Math.min(removed.length(), added.length())
        && removed.charAt(same) == added.charAt(same)) {
      same++;
    }
    int start = from + same;
    added = added.substring(same);
    if (protein.charAt(start) == '*' && runsOn) {
      return extension(
          start, added, shift > 0 && shift % 3 == 0 && added.length() == shift / 3 + 1);
    }
    boolean inLastCodon = shift % 3 == 0 && to == protein.length() && protein.endsWith("*");
    if (added.equals("*")) {
      return new ProteinChange(Kind.STOP_GAINED, start, start + 1, added, name(start) + "*");
    }
    boolean shifted = group.stream().anyMatch(edit -> edit.growth() % 3 != 0);
    if (shift % 3 != 0 || (shifted && stops && !inLastCodon)) {
      return new ProteinChange(Kind.FRAMESHIFT, start, start + 1, "", name(start) + "fs");
    }
    if (stops && !inLastCodon) {
      String text = name(start) + "delins" + added;
      return new ProteinChange(Kind.STOP_GAINED, start, start + 1, added, text);
    }
    return replacement(start, from + removed.length(), added, limit);
  }

  /** The stop codon is lost, or only moved by some residues that come before it. */
  private ProteinChange extension(int stop, String added, boolean moved) {
    if (moved && added.endsWith("*")) {
      return replacement(stop, stop, added.substring(0, added.length() - 1), stop);
    }
    String first = added.isEmpty() ? "X" : added.substring(0, 1);
    String length = added.endsWith("*") ? Integer.toString(added.length() - 1) : "?";
    String text = name(stop) + first + "ext*" + length;
    return new ProteinChange(Kind.STOP_LOST, stop, stop + 1, first, text);
  }

  /** Residues in place of {@code [from, to)}, which may move on as far as {@code limit}. */
  public ProteinChange replacement(int from, int to, String residues, int limit) {
    int start = from;
    int end = to;
    var added = new StringBuilder(residues);
    while (start < end && !added.isEmpty() && protein.charAt(start) == added.charAt(0)) {
      start++;
      added.deleteCharAt(0);
    }
    while (start < end
        && !added.isEmpty()
        && protein.charAt(end - 1) == added.charAt(added.length() - 1)) {
      end--;
      added.setLength(added.length() - 1);
    }
    if (added.isEmpty()) {
      for (; end < limit && protein.charAt(start) == protein.charAt(end); end++) {
        start++;
      }
    } else if (start == end) {
      for (; start < limit && protein.charAt(start) == added.charAt(0); end = ++start) {
        added.append(added.charAt(0)).deleteCharAt(0);
      }
    }
    String text = replacementText(start, end, added.toString());
    return new ProteinChange(Kind.IN_FRAME, start, end, added.toString(), text);
  }

  private String replacementText(int start, int end, String added) {
    String spelt =
        added.length() > ProteinChange.LONGEST_TOLERATED ? "X[" + added.length() + "]" : added;
    if (start == end) {
      return protein.startsWith(added, start - added.length())
          ? span(start - added.length(), start) + "dup"
          : span(Math.max(0, start - 1), Math.min(start + 1, protein.length())) + "ins" + spelt;
    }
    if (added.isEmpty()) {
      return span(start, end) + "del";
    }
    return span(start, end) + (end - start == 1 && added.length() == 1 ? "" : "delins") + spelt;
  }

  private String edited(List<Edit> edits, int from, int to) {
    var changed = new StringBuilder();
    int at = from;
    for (Edit edit : edits) {
      changed.append(bases, at, Math.max(at, edit.start)).append(edit.added);
      at = Math.max(at, edit.end);
    }
    return changed.append(bases, at, Math.max(at, to)).toString();
  }

  /** What the target has after the gene, into which a ribosome may read on. */
  private String tail() {
    Feature.Part last = feature.parts().getLast();
    int most = protein.endsWith("*") ? LONGEST_READ_ON : 0;
    return feature.oriented(
        feature.reverse()
            ? target.substring(Math.max(0, last.start() - most), last.start())
            : target.substring(last.end(), Math.min(target.length(), last.end() + most)));
  }

  private boolean hasStart() {
    return bases.length() >= 3 && STARTS.contains(bases.substring(0, 3));
  }

  private String span(int start, int end) {
    return end - start > 1 ? name(start) + "_" + name(end - 1) : name(start);
  }

  private String name(int residue) {
    return protein.charAt(residue) + Integer.toString(residue + 1);
  }
}
