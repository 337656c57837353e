package io.nearmiss.core.io.write;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.HitBatch.Role;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SamFields;

/**
 * What SAM and BAM share. A read gives one unmapped line, or its primary line and then the others.
 * For DNA, the primary line holds all its letters and qualities, and a supplementary line those of
 * its own stretch.
 */
abstract class AlignmentEncoder implements HitEncoder {
  static final int MAX_NAME_BYTES = 254;

  final Sides sides;
  final SamHeader header;
  private final ReadTags tags;

  AlignmentEncoder(Sides sides, SamOptions options) {
    this.sides = sides;
    header = new SamHeader(sides, options);
    tags = new ReadTags(options);
  }

  /** {@code next}, here and below, is as in {@link MateFields}. */
  abstract void unmapped(ByteSink out, Results results, int record, int next);

  abstract void aligned(ByteSink out, Results results, int hit, int next, byte[] otherStretches);

  final ByteSink lines(Results results) {
    ByteSink out = ByteSink.scratch();
    HitBatch hits = results.hits();
    boolean paired = sides.spec().paired();
    for (int record = results.firstRecord(), from = 0;
        record < results.endRecord() || from < hits.size();
        record += paired ? 2 : 1) {
      int to = hits.endOfRecord(record, from);
      if (paired) {
        fragment(out, results, record, from, to);
      } else if (from < to) {
        hitsOfRecord(out, results, from, to);
      } else if (!results.resumes(record) && !sides.streamsTargets()) {
        unmappedLine(out, results, record, MateFields.NONE);
      }
      from = to;
    }
    return out;
  }

  private void hitsOfRecord(ByteSink out, Results results, int from, int to) {
    HitBatch hits = results.hits();
    int primary = from;
    while (primary < to && hits.role(primary) != Role.PRIMARY) {
      primary++;
    }
    var split =
        to - from > 1 && sides.spec().rankBy().byStretch()
            ? new SplitRead(sides, header.names(), results, from, to)
            : null;
    // The primary comes first, and the rest keep their order.
    for (int place = from; place < to; place++) {
      int hit = place > primary || primary == to ? place : place == from ? primary : place - 1;
      byte[] others = split == null ? SplitRead.NO_TAG : split.othersThan(hit);
      out.room(sides.lineBytes(results, hit) + 2L * lettersOnLine(results, hit) + others.length);
      aligned(out, results, hit, MateFields.NONE, others);
    }
  }

  /** The first two lines of a fragment are its mates' primary or unmapped ones. */
  private void fragment(ByteSink out, Results results, int record, int from, int to) {
    HitBatch hits = results.hits();
    int[] primaries = {MateFields.NONE, MateFields.NONE};
    for (int hit = from; hit < to; hit++) {
      if (hits.role(hit) == Role.PRIMARY) {
        primaries[hits.mate(hit) - 1] = hit;
      }
    }
    for (int mate = 0; mate < 2 && !results.resumes(record); mate++) {
      if (primaries[mate] == MateFields.NONE) {
        unmappedLine(out, results, record + mate, primaries[1 - mate]);
      } else {
        mateLine(out, results, primaries[mate], primaries);
      }
    }
    for (int hit = from; hit < to; hit++) {
      if (hits.role(hit) != Role.PRIMARY) {
        mateLine(out, results, hit, primaries);
      }
    }
  }

  private void mateLine(ByteSink out, Results results, int hit, int[] primaries) {
    HitBatch hits = results.hits();
    int next = hits.pair(hit) > 0 ? hits.partner(hit) : primaries[2 - hits.mate(hit)];
    next = next == MateFields.NONE ? primaries[hits.mate(hit) - 1] : next;
    out.room(lineBytes(results, hit) + lineBytes(results, next) + 2L * lettersOnLine(results, hit));
    aligned(out, results, hit, next, SplitRead.NO_TAG);
  }

  private void unmappedLine(ByteSink out, Results results, int record, int next) {
    out.room(
        2L * lettersShown(results, record)
            + MAX_NAME_BYTES
            + Sides.FIXED_LINE_BYTES
            + lineBytes(results, next));
    unmapped(out, results, record, next);
  }

  private long lineBytes(Results results, int hit) {
    return hit == MateFields.NONE ? 0 : sides.lineBytes(results, hit);
  }

  /** A hit's target among those of the header. */
  final int target(Results results, int hit) {
    return sides.streamsTargets()
        ? header.targetNamed(results.records().name(results.hits().record(hit)))
        : results.hits().sequence(hit);
  }

  /** Ends a hit's line with the tags that its read brings. */
  final void inputTags(ByteSink out, Results results, int hit, ReadTags.Writer writer) {
    if (sides.streamsTargets()) {
      tags.writeGivenGroup(out, writer);
    } else {
      int record = results.hits().read(hit);
      boolean whole = results.hits().role(hit) == Role.PRIMARY && lettersShown(results, record) > 0;
      tags.write(out, results.records(), record, whole, writer);
    }
  }

  final void unmappedTags(ByteSink out, Results results, int record, ReadTags.Writer writer) {
    tags.write(out, results.records(), record, lettersShown(results, record) > 0, writer);
  }

  /** How many letters a line of this record holds. */
  final int lettersShown(Results results, int record) {
    return sides.spec().alphabet() == Alphabet.DNA ? results.records().length(record) : 0;
  }

  /** How many letters a hit's line holds, from {@link #firstOnLine} on. */
  final int lettersOnLine(Results results, int hit) {
    HitBatch hits = results.hits();
    return switch (hits.role(hit)) {
      case PRIMARY -> lettersShown(results, hits.read(hit));
      case SUPPLEMENTARY ->
          Math.min(
              lettersShown(results, hits.read(hit)), hits.queryEnd(hit) - hits.queryStart(hit));
      case SECONDARY, ALONE -> 0;
    };
  }

  static int firstOnLine(HitBatch hits, int hit) {
    return isHardClipped(hits, hit) ? hits.queryStart(hit) : 0;
  }

  /** A long read may have hundreds of stretches, so their lines do not repeat all its letters. */
  static boolean isHardClipped(HitBatch hits, int hit) {
    return hits.role(hit) == Role.SUPPLEMENTARY;
  }

  /** NM counts letters, whereas a distance under weighted costs does not. */
  final int differences(HitBatch hits, int hit) {
    if (sides.spec().costs() == null) {
      return hits.distance(hit);
    }
    return hits.columns(hit) - hits.matches(hit);
  }

  final int unmappedFlags(Results results, int record, int next) {
    return SamFields.UNMAPPED | readFlags(results, record, next);
  }

  /** A mate that is searched alone knows no place for its partner, which SAM calls unmapped. */
  private int readFlags(Results results, int record, int next) {
    int flags = results.records().flags(record);
    if (sides.spec().paired()) {
      return flags & SamFields.FAILED_QC | MateFields.flags(results.hits(), 1 + (record & 1), next);
    }
    return (flags & SamFields.PAIRED) == 0
        ? flags & SamFields.FAILED_QC
        : flags | SamFields.MATE_UNMAPPED;
  }

  final int flags(Results results, int hit, int next) {
    HitBatch hits = results.hits();
    return (sides.streamsTargets() ? 0 : readFlags(results, hits.read(hit), next))
        | (hits.reverse(hit) ? SamFields.REVERSE : 0)
        | (hits.role(hit) == Role.SECONDARY ? SamFields.SECONDARY : 0)
        | (hits.role(hit) == Role.SUPPLEMENTARY ? SamFields.SUPPLEMENTARY : 0);
  }

  static void queryName(ByteSink out, ByteRows names, int row) {
    OutputFormat.requireQueryName(names, row);
    out.put(names, row);
  }
}
