package io.nearmiss.core.io.write;

import io.nearmiss.core.marker.Release;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Catalog;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The header of SAM and BAM output, and the names and numbers that it gives the targets. */
final class SamHeader {
  private static final Pattern ILLEGAL = Pattern.compile("^[*=]|[^0-9A-Za-z!#$%&*+./:;=?@^_|~-]");

  private final SamOptions options;
  private final Catalog targets;
  private final ByteRows names;

  /** Each target's place in the header, which lists no empty one. */
  private final int[] ids;

  private final Map<String, Integer> streamed = new HashMap<>();

  SamHeader(Sides sides, SamOptions options) {
    this.options = options;
    targets = Objects.requireNonNullElse(sides.targets(), Catalog.of(Map.of()));
    names = options.safeNames() ? safeNames(targets) : targets.names();
    ids = new int[targets.size()];
    for (int target = 0, listed = 0; target < ids.length; target++) {
      ids[target] = targets.length(target) > 0 ? listed++ : -1;
      if (sides.streamsTargets()) {
        streamed.put(targets.name(target), target);
      }
    }
  }

  /** The name that is written for each target. */
  ByteRows names() {
    return names;
  }

  int id(int target) {
    return ids[target];
  }

  /** Which target a streamed record is. */
  int targetNamed(String name) {
    Integer target = streamed.get(name);
    if (target == null) {
      throw new BadInputException("the target " + name + " appeared after the header was written");
    }
    return target;
  }

  byte[] sam() {
    warnOfTargets();
    var text = new StringBuilder("@HD\tVN:1.6\tSO:unsorted\n");
    for (int target : listed()) {
      String name = names.text(target);
      text.append("@SQ\tSN:").append(name).append("\tLN:").append(targets.length(target));
      text.append(name.equals(targets.name(target)) ? "" : "\tDS:" + targets.name(target));
      text.append('\n');
    }
    options.readGroups().lines().values().forEach(line -> text.append(line).append('\n'));
    text.append("@PG\tID:nearmiss\tPN:nearmiss\tVN:").append(Release.VERSION).append('\n');
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }

  byte[] bam() {
    byte[] text = sam();
    int[] listed = listed();
    // The text spells out each target at greater length than the list after it.
    ByteSink out = ByteSink.scratch().room(2L * text.length);
    out.put(ByteSink.ascii("BAM\1")).int32(text.length).put(text).int32(listed.length);
    for (int target : listed) {
      out.int32(names.length(target) + 1).put(names, target).put(0).int32(targets.length(target));
    }
    return out.take();
  }

  private int[] listed() {
    return IntStream.range(0, ids.length).filter(target -> ids[target] >= 0).toArray();
  }

  private void warnOfTargets() {
    warn(target -> ids[target] < 0, "the header leaves out targets that have no letters: %s");
    warn(
        target -> ids[target] >= 0 && ILLEGAL.matcher(names.text(target)).find(),
        "SAM forbids characters in the name of %s. samtools reads this output, but Picard, GATK"
            + " and IGV do not; --safe-names replaces the characters");
  }

  private void warn(IntPredicate concerned, String message) {
    int[] found = IntStream.range(0, ids.length).filter(concerned).toArray();
    if (found.length > 0) {
      String more = found.length > 1 ? " and " + (found.length - 1) + " more" : "";
      options.warnings().accept(message.formatted(targets.name(found[0]) + more));
    }
  }

  /** Legal names stay. The others get underscores, and a number if that name is taken. */
  private static ByteRows safeNames(Catalog targets) {
    Set<String> taken = new HashSet<>();
    IntStream.range(0, targets.size()).forEach(target -> taken.add(targets.name(target)));
    var names = new ByteRows.Builder();
    for (int target = 0; target < targets.size(); target++) {
      String name = targets.name(target);
      String plain = ILLEGAL.matcher(name).replaceAll("_");
      if (!plain.equals(name)) {
        name = plain;
        for (int copy = 2; !taken.add(name); copy++) {
          name = plain + "_" + copy;
        }
      }
      names.append(name).endRow();
    }
    return names.take();
  }
}
