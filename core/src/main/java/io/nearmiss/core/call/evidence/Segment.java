package io.nearmiss.core.call.evidence;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.sequence.Bases;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The stretch of a record that one best hit spans, with a flank on each side. It is all that calls
 * use of the record. Its bases run along the hit's target.
 *
 * @param molecule a hash of the name that mates, and a duplex read and its first parent, share
 * @param secondParent that of a duplex read's second parent, or 0
 * @param checksum of its bases and their place in the record
 * @param hit its query coordinates count the segment's own bases
 * @param before the record's bases before the segment, along the target
 * @param sequenced whether its qualities or its name show that the record is a read
 * @param name the record's, or empty for a short read
 * @param packed half a byte a base: its {@link Grades grade} and the base
 */
public record Segment(
    long molecule,
    long secondParent,
    int checksum,
    int target,
    boolean reverse,
    Alignment hit,
    int before,
    int length,
    int recordLength,
    boolean sequenced,
    String name,
    byte[] packed) {

  /** The flanks show where a read goes when it leaves a gene. Stored blocks rest on this size. */
  public static final int FLANK = 32;

  /** A mate is no longer than this. */
  public static final int LONGEST_MATE = 600;

  /** A longer read may have adapters at both ends, and may hold a whole gene. */
  public static final int SHORT_READ = 320;

  private static final int UNEVEN = 16;

  /** An order that looks random, and does not depend on when or where a read arrived. */
  static final Comparator<Segment> ORDER =
      Comparator.comparingLong(Segment::molecule)
          .thenComparingInt(Segment::checksum)
          .thenComparingInt(Segment::target)
          .thenComparingInt(Segment::start)
          .thenComparingInt(Segment::end)
          .thenComparingInt(Segment::recordLength)
          .thenComparing(Segment::name)
          .thenComparing(Segment::packed, Arrays::compare);

  /** Of the equally good hits of a stretch, only the one that leads it is evidence. */
  public static boolean isEvidence(HitBatch hits, int hit) {
    return hits.role(hit) != HitBatch.Role.SECONDARY;
  }

  /** Where a hit's segment starts in its record. */
  public static int from(HitBatch hits, int hit) {
    return Math.max(0, hits.queryStart(hit) - FLANK);
  }

  public static int to(HitBatch hits, int hit, int recordLength) {
    return hits.queryEnd(hit) + Math.min(FLANK, recordLength - hits.queryEnd(hit));
  }

  /** Of a record that is at hand whole. */
  public static Segment of(SequenceBatch batch, HitBatch hits, int hit) {
    int record = hits.record(hit);
    int from = from(hits, hit);
    int to = to(hits, hit, batch.length(record));
    int origin = batch.letters().start(record);
    byte[] letters = Arrays.copyOfRange(batch.letters().bytes(), origin + from, origin + to);
    return of(
        batch.names(),
        hits,
        hit,
        letters,
        Grades.of(batch, record, from, to),
        batch.length(record));
  }

  /**
   * Of a stored hit.
   *
   * @param letters the record's, as written, {@link #from} and {@link #to}
   * @param grades theirs, or null if the record has no qualities
   */
  public static Segment of(
      ByteRows names,
      HitBatch hits,
      int hit,
      byte[] letters,
      byte @Nullable [] grades,
      int recordLength) {
    boolean reverse = hits.reverse(hit);
    int length = letters.length;
    byte[] codes = new Bases.Written(letters, 0, length, reverse).codes(0, length);
    byte[] packed = new byte[Math.ceilDiv(length, 2)];
    for (int i = 0; i < length; i++) {
      int grade = grades == null ? Grades.UNSTATED : grades[reverse ? length - 1 - i : i];
      int half = codes[i] == 0 ? 0 : grade << 2 | Integer.numberOfTrailingZeros(codes[i]);
      packed[i >> 1] |= (byte) (half << 4 * (i & 1));
    }
    int from = from(hits, hit);
    int flank = reverse ? from + length - hits.queryEnd(hit) : hits.queryStart(hit) - from;
    var alignment =
        new Alignment(
            hits.score(hit),
            flank,
            flank + hits.queryEnd(hit) - hits.queryStart(hit),
            hits.targetStart(hit),
            hits.targetEnd(hit),
            Arrays.copyOfRange(hits.cigars(), hits.cigarStart(hit), hits.cigarEnd(hit)));
    int row = hits.record(hit);
    String name =
        new String(names.bytes(), names.start(row), names.length(row), StandardCharsets.UTF_8);
    int parting = ReadNames.duplexSeparator(name);
    var checksum = new CRC32C();
    checksum.update(codes);
    return new Segment(
        hash(parting < 0 ? ReadNames.withoutMateNumber(name) : name.substring(0, parting)),
        parting < 0 ? 0 : hash(name.substring(parting + 1)),
        (int) checksum.getValue() + 2 * from + (reverse ? 1 : 0),
        hits.sequence(hit),
        reverse,
        alignment,
        reverse ? recordLength - from - length : from,
        length,
        recordLength,
        grades != null || ReadNames.isOfASequencer(name),
        grades != null && recordLength <= SHORT_READ ? "" : name,
        packed);
  }

  public static Segment unpack(Unpacker in) {
    int[] runs = new int[in.count()];
    Arrays.setAll(runs, _ -> in.integer());
    var hit =
        new Alignment(in.signed(), in.integer(), in.integer(), in.integer(), in.integer(), runs);
    return new Segment(
        in.number(),
        in.number(),
        (int) in.signed(),
        in.integer(),
        in.integer() != 0,
        hit,
        in.integer(),
        in.integer(),
        in.integer(),
        in.integer() != 0,
        in.text(),
        in.bytes());
  }

  /** For another process of the same release. This form is never stored. */
  public void pack(Packer out) {
    out.number(hit.runs().length);
    Arrays.stream(hit.runs()).forEach(out::number);
    out.signed(hit.score()).number(hit.queryStart()).number(hit.queryEnd());
    out.number(start()).number(end());
    out.number(molecule)
        .number(secondParent)
        .signed(checksum)
        .number(target)
        .number(reverse ? 1 : 0);
    out.number(before).number(length).number(recordLength).number(sequenced ? 1 : 0);
    out.text(name).bytes(packed);
  }

  /** Where the hit starts on its target. */
  public int start() {
    return hit.targetStart();
  }

  public int end() {
    return hit.targetEnd();
  }

  /** Whether its grades change so often that no other long read would have the same ones. */
  boolean hasUnevenGrades() {
    int enough = Math.min(UNEVEN, Math.ceilDiv(length, FLANK));
    int changes = 0;
    for (int i = 1; i < length && changes < enough && recordLength > LONGEST_MATE; i++) {
      changes += grade(i) != grade(i - 1) && grade(i) > 0 && grade(i - 1) > 0 ? 1 : 0;
    }
    return changes == enough;
  }

  /** A base as a number from 0 to 3. A letter that is no base has grade 0. */
  int base(int index) {
    return packed[index >> 1] >> 4 * (index & 1) & 3;
  }

  int grade(int index) {
    return packed[index >> 1] >> 4 * (index & 1) + 2 & 3;
  }

  private static long hash(String name) {
    long hash = 0;
    for (int i = 0; i < name.length(); i++) {
      hash = (hash + name.charAt(i)) * 0x9e3779b97f4a7c15L;
      hash ^= hash >>> 32;
    }
    return Panel.mix(hash) >>> 1;
  }
}
