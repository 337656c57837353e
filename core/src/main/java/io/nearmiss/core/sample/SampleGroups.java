package io.nearmiss.core.sample;

import static io.nearmiss.core.sample.SequencerLayout.lastPart;

import io.nearmiss.core.io.read.MateFiles;
import io.nearmiss.core.sample.ReadHeaders.Said;
import io.nearmiss.core.sample.ReadsPath.Claim;
import io.nearmiss.core.sample.Samples.Origin;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which inputs make one sample, and what it is called, for commands and runs alike.
 *
 * <p>Each input claims a group and a list of names. Inputs of one group are pooled, and a group
 * takes the first of its names that no other wants. A name is settled when the first read needs it
 * and never changes, so an input that becomes known later may only join a group or yield to it.
 * Thread-safe.
 */
public final class SampleGroups {
  /** Stands for whatever barcodes the reads of an input have. */
  private static final String ANY = "*";

  /**
   * An input, in the form in which a run keeps it.
   *
   * @param path with slashes, and as many of its folders as are known
   * @param settled null until its reads are named
   */
  public record Input(String name, String path, Opening opening, @Nullable Settled settled) {}

  /**
   * The group that an input joined, the name that it got, and the one that it would have had alone.
   */
  public record Settled(String group, String name, String wished, String reason, Origin origin) {}

  /** The inputs of one sample, and why they are pooled if there are several. */
  public record Listing(String sample, @Nullable String reason, List<String> inputs) {}

  /** A group, with the barcode that it is for, or else with an empty one. */
  private record Party(String group, String barcode) {}

  /** A name, or a prefix for barcodes. */
  private record Name(String text, boolean isPrefix) {}

  private record Wish(Party party, boolean yields) {}

  private final SampleSheet sheet;
  private final boolean namesFiles;
  private final Map<String, Input> inputs = new LinkedHashMap<>();
  private final Map<String, ReadsPath> paths = new HashMap<>();
  private final Map<String, ReadsPath> byPath = new HashMap<>();
  private final Map<String, Set<ReadsPath>> byFragment = new HashMap<>();
  private final Map<String, Settled> settledByPath = new HashMap<>();
  private final Map<Party, String> settledNames = new HashMap<>();
  private final Map<Name, Set<Wish>> settledWishes = new HashMap<>();
  private @Nullable Map<Name, Set<Wish>> openWishes;

  /**
   * @param namesFiles whether a file that nothing else names is its own sample, and not part of
   *     {@link SampleNamer#DEFAULT}
   */
  public SampleGroups(SampleSheet sheet, boolean namesFiles) {
    this.sheet = sheet;
    this.namesFiles = namesFiles;
  }

  /** A file's path as an {@link Input} has it. */
  public static String pathOf(Path file) {
    return file.toAbsolutePath().normalize().toString().replace(File.separatorChar, '/');
  }

  public synchronized @Nullable Input find(String name) {
    return inputs.get(name);
  }

  /** Makes an input known, or better known. It is named afresh if this tells anything new. */
  public synchronized void add(Input input) {
    Input earlier = inputs.get(input.name());
    if (earlier != null
        && earlier.path().equals(input.path())
        && earlier.opening().equals(input.opening())) {
      return;
    }
    var path = new ReadsPath(input.path(), input.opening());
    inputs.put(input.name(), input);
    ReadsPath replaced = paths.put(input.name(), path);
    if (replaced != null) {
      withFragmentOf(replaced).remove(replaced);
    }
    byPath.put(input.path(), path);
    if (!input.opening().fragment().isEmpty()) {
      withFragmentOf(path).add(path);
    }
    openWishes = null;
    Settled settled = input.settled();
    if (settled != null) {
      keep(path, settled);
    }
  }

  /** Names a known input's reads for good. */
  public synchronized Origin settle(String name) {
    Input input = Objects.requireNonNull(inputs.get(name));
    Settled settled = input.settled();
    if (settled == null) {
      ReadsPath path = known(name);
      settled = decide(path);
      inputs.put(name, new Input(name, input.path(), input.opening(), settled));
      keep(path, settled);
    }
    return settled.origin();
  }

  /** The path of the second mates, for an input that holds first ones. */
  public synchronized @Nullable String secondMatesOf(String name) {
    ReadsPath path = known(name);
    ReadsPath mates = matesOf(path);
    int mate = path.hint != null ? path.hint.mate() : path.opening.mate();
    return mates != null && mate == 1 ? mates.path : null;
  }

  /** The sample of a settled input's first read, or of the input if it has none. */
  public synchronized String firstSample(String name) {
    return SampleNamer.choose(settle(name), sheet, known(name).opening.said());
  }

  /** The settled inputs by sample. Those that hold any number of barcodes are listed together. */
  public synchronized List<Listing> listing() {
    Map<String, List<Input>> bySample = new TreeMap<>();
    for (Input input : settled()) {
      boolean mixed = known(input.name()).isBarcodedByRead();
      String sample = mixed ? "(by each read's barcode)" : firstSample(input.name());
      bySample.computeIfAbsent(sample, _ -> new ArrayList<>()).add(input);
    }
    return bySample.entrySet().stream()
        .map(each -> listing(each.getKey(), each.getValue()))
        .toList();
  }

  private static Listing listing(String sample, List<Input> members) {
    List<Settled> all = members.stream().map(Input::settled).filter(Objects::nonNull).toList();
    boolean oneGroup = all.stream().map(Settled::group).distinct().count() == 1;
    String reason = oneGroup || sample.startsWith("(") ? all.getFirst().reason() : "one alias";
    long flowCells =
        all.stream()
            .map(each -> each.origin().flowCell())
            .filter(id -> !id.isEmpty())
            .distinct()
            .count();
    if (flowCells > 1 && !sample.startsWith("(")) {
      reason += ", on " + flowCells + " flow cells";
    }
    List<String> names = members.stream().map(Input::name).sorted().toList();
    return new Listing(sample, members.size() > 1 ? reason : null, names);
  }

  /** Says which inputs were kept apart though their names suggest one sample. */
  public synchronized List<String> notes() {
    Set<String> notes = new LinkedHashSet<>();
    for (Input input : settled()) {
      ReadsPath path = known(input.name());
      Settled settled = Objects.requireNonNull(input.settled());
      String name = settled.name();
      ReadsPath partner = falsePartnerOf(path);
      if (partner != null && namesFiles && !path.isIlluminas() && barcodeOf(path).isEmpty()) {
        if (MateFiles.mate(path.path) == 1) {
          notes.add(
              "%s and %s are kept apart, since their reads do not show them to be mates"
                  .formatted(lastPart(path.path), lastPart(partner.path)));
        }
      } else if (!name.equals(settled.wished())) {
        notes.add(
            barcodeOf(path).isEmpty()
                ? "%s is kept apart from another %s".formatted(name, settled.wished())
                : "the barcodes under %s are kept apart from those of other flow cells or folders"
                    .formatted(name));
      }
    }
    return List.copyOf(notes);
  }

  private Settled decide(ReadsPath path) {
    Claim claim = claimOf(path);
    if (claim == null) {
      String reason = namesFiles || !path.origin().inPath().isEmpty() ? "one alias" : "no barcode";
      return new Settled("", "", "", reason, path.origin());
    }
    String barcode = barcodeOf(path);
    // Mates stay together, whatever was known when the first of them was named.
    ReadsPath mates = matesOf(path);
    Settled earlier = mates == null || !barcode.isEmpty() ? null : settledByPath.get(mates.path);
    var party = new Party(earlier == null ? claim.group() : earlier.group(), barcode);
    String name = settledNames.get(party);
    if (name == null) {
      String plain = claim.names().getFirst();
      name =
          Stream.concat(
                  claim.names().stream(),
                  Stream.iterate(2, n -> n + 1)
                      .map(n -> barcode.isEmpty() ? plain + " (" + n + ")" : n + "/"))
              .filter(each -> isFree(new Name(each, !barcode.isEmpty()), party, claim))
              .findFirst()
              .orElseThrow();
    }
    String inPath = path.origin().inPath();
    Origin origin =
        !barcode.isEmpty()
            ? path.origin(inPath, name, namesFiles ? ownNameOf(path, name) : SampleNamer.DEFAULT)
            : path.origin(path.isIlluminas() ? name : inPath, "", name);
    return new Settled(
        party.group(),
        name,
        earlier == null ? claim.names().getFirst() : earlier.wished(),
        claim.reason(),
        origin);
  }

  /** For the reads that have no barcode among others that do. */
  private static String ownNameOf(ReadsPath path, String prefix) {
    return prefix + path.own(null, false).whole();
  }

  private boolean isFree(Name name, Party party, Claim claim) {
    boolean isWhole = name.text().equals(claim.whole());
    return Stream.of(settledWishes, openWishes())
        .flatMap(wishes -> wishes.getOrDefault(name, Set.of()).stream())
        .filter(wish -> !wish.party().group().equals(party.group()))
        .filter(
            wish ->
                wish.party().barcode().equals(party.barcode())
                    || wish.party().barcode().equals(ANY)
                    || party.barcode().equals(ANY))
        .allMatch(wish -> isWhole && wish.yields());
  }

  private void keep(ReadsPath path, Settled settled) {
    if (settled.group().isEmpty()) {
      return;
    }
    var party = new Party(settled.group(), barcodeOf(path));
    settledNames.put(party, settled.name());
    settledByPath.put(path.path, settled);
    settledWishes
        .computeIfAbsent(new Name(settled.name(), !party.barcode().isEmpty()), _ -> new HashSet<>())
        .add(new Wish(party, false));
    wish(path, party.group(), settledWishes);
  }

  private Map<Name, Set<Wish>> openWishes() {
    Map<Name, Set<Wish>> wishes = openWishes;
    if (wishes == null) {
      wishes = new HashMap<>();
      for (Input input : inputs.values()) {
        if (input.settled() == null) {
          wish(known(input.name()), null, wishes);
        }
      }
      openWishes = wishes;
    }
    return wishes;
  }

  private void wish(ReadsPath path, @Nullable String group, Map<Name, Set<Wish>> wishes) {
    Claim claim = claimOf(path);
    if (claim != null) {
      var party = new Party(Objects.requireNonNullElse(group, claim.group()), barcodeOf(path));
      for (String name : claim.names()) {
        wishes
            .computeIfAbsent(new Name(name, !party.barcode().isEmpty()), _ -> new HashSet<>())
            .add(new Wish(party, !name.equals(claim.whole())));
      }
    }
  }

  /** Null for an input that has an alias, or that stays unnamed. */
  private @Nullable Claim claimOf(ReadsPath path) {
    Said said = path.opening.said();
    String barcode = barcodeOf(path);
    if (path.isIlluminas()) {
      return path.illumina();
    } else if (!barcode.isEmpty()) {
      boolean aliased = !SampleNamer.stated(path.origin(), sheet, said).isEmpty();
      return aliased && !path.isBarcodedByRead() ? null : path.barcodes();
    }
    return namesFiles && path.origin().inPath().isEmpty()
        ? path.own(matesOf(path), falsePartnerOf(path) == null && looksLikeAMate(path))
        : null;
  }

  /** For a file whose partner may yet come. */
  private boolean looksLikeAMate(ReadsPath path) {
    MateFiles.Hint hint = path.hint;
    Opening opening = path.opening;
    if (hint == null || (opening.seen() && opening.fragment().isEmpty())) {
      return false;
    }
    String stem = SequencerLayout.stem(path.path);
    return sheet.aliasOf(stem, "", "").isEmpty()
        && (hint.clear() || opening.paired() || !sheet.aliasOf(hint.rest(), "", "").isEmpty());
  }

  private static String barcodeOf(ReadsPath path) {
    String inPath = path.origin().inPath();
    if (path.isBarcodedByRead()) {
      // Files that name no run give no sign of two flow cells, unless they start with one barcode.
      return path.namesItsRun() ? ANY : path.opening.said().barcode();
    }
    return Barcodes.isBare(inPath) && !path.isIlluminas() ? inPath : "";
  }

  private @Nullable ReadsPath matesOf(ReadsPath path) {
    MateFiles.Hint hint = path.hint;
    ReadsPath partner = partnerOf(path);
    if (hint != null && partner != null) {
      return path.opening.pairsWith(partner.opening, hint.clear()) ? partner : null;
    }
    // Without a partner by name beside it, the reads alone must leave no doubt.
    ReadsPath nearest = path.opening.isUniquelyNamed() ? nearestOtherMate(path) : null;
    return nearest != null && path.equals(nearestOtherMate(nearest)) ? nearest : null;
  }

  private @Nullable ReadsPath nearestOtherMate(ReadsPath path) {
    String partner = path.hint == null ? null : lastPart(path.hint.partner());
    return byFragment.getOrDefault(path.opening.fragment(), Set.of()).stream()
        .filter(
            other -> path.opening.mate() + other.opening.mate() == 3 && partnerOf(other) == null)
        .filter(
            other -> partner == null ? other.hint == null : partner.equals(lastPart(other.path)))
        .max(Comparator.comparingInt(path::sharedLength).thenComparing(other -> other.path))
        .orElse(null);
  }

  private @Nullable ReadsPath partnerOf(ReadsPath path) {
    return path.hint == null || path.hint.mate() == 0 ? null : byPath.get(path.hint.partner());
  }

  private @Nullable ReadsPath falsePartnerOf(ReadsPath path) {
    ReadsPath partner = partnerOf(path);
    return partner != null && matesOf(path) == null ? partner : null;
  }

  private Set<ReadsPath> withFragmentOf(ReadsPath path) {
    return byFragment.computeIfAbsent(path.opening.fragment(), _ -> new HashSet<>());
  }

  private ReadsPath known(String name) {
    return Objects.requireNonNull(paths.get(name));
  }

  private List<Input> settled() {
    return inputs.values().stream().filter(input -> input.settled() != null).toList();
  }
}
