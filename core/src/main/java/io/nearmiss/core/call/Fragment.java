package io.nearmiss.core.call;


import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.sequence.Bases;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import java.util.BitSet;
import java.util.Comparator;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The stretch of a read that one best hit spans, with a flank on each side. It is all that calls
 * use of the read. Its bases run along the hit's target.
 */
public final class Fragment {
  /** The flanks show whether a read goes on to differ from a gene where its hit ends. */
  public static final int FLANK = 32;

  /** The most that an untrimmed long read has of adapter and barcode at either end. */
  private static final int ADAPTER = 128;

  /** Short reads are no longer than this, and always end soon. */
  private static final int SHORT_READ = 320;

  /** An order that looks random, and does not depend on when or where a read arrived. */
  static final Comparator<Fragment> ORDER =
      Comparator.<Fragment>comparingLong(fragment -> fragment.hash)
          .thenComparingInt(fragment -> fragment.target)
          .thenComparingInt(fragment -> fragment.start)
          .thenComparingInt(fragment -> fragment.end);

  final long hash;
  final int target;
  final int start;
  final int end;
  final int score;
  final int gaps;
  final boolean reverse;
  final boolean hasQualities;
  final int recordLength;
  final int length;

  /** Whether the read ends so soon on this side that its flank may be an adapter. */
  final boolean adapterLeft;

  final boolean adapterRight;

  /** Four bases a byte. */
  private final byte[] packed;

  private final @Nullable BitSet unknown;

  /**
   * Takes a hit for which {@link #isEvidence} holds.
   *
   * @param names the names of the hits' records
   * @param letters holds the record's letters as written, at least those within {@link #FLANK} of
   *     the hit
   * @param origin where in {@code letters} the record's first letter is, or would be
   */
  public Fragment(
      ByteRows names,
      HitBatch hits,
      int hit,
      byte[] letters,
      int origin,
      int recordLength,
      boolean hasQualities) {
    this.recordLength = recordLength;
    this.hasQualities = hasQualities;
    target = hits.sequence(hit);
    start = hits.targetStart(hit);
    end = hits.targetEnd(hit);
    score = hits.score(hit);
    reverse = hits.reverse(hit);
    gaps = countGaps(hits, hit);
    boolean longRead = hasQualities && recordLength > SHORT_READ;
    boolean atStart = longRead && hits.queryStart(hit) <= ADAPTER;
    boolean atEnd = longRead && recordLength - hits.queryEnd(hit) <= ADAPTER;
    adapterLeft = reverse ? atEnd : atStart;
    adapterRight = reverse ? atStart : atEnd;
    int from = Math.max(0, hits.queryStart(hit) - FLANK);
    length = hits.queryEnd(hit) + Math.min(FLANK, recordLength - hits.queryEnd(hit)) - from;
    byte[] codes = new Bases.Written(letters, origin + from, length, reverse).codes(0, length);
    packed = new byte[Math.ceilDiv(length, 4)];
    var blanks = new BitSet(0);
    for (int i = 0; i < length; i++) {
      packed[i >> 2] |= (byte) ((Integer.numberOfTrailingZeros(codes[i]) & 3) << 2 * (i & 3));
      if (codes[i] == 0) {
        blanks.set(i);
      }
    }
    unknown = blanks.isEmpty() ? null : blanks;
    hash = hash(names, hits.record(hit), codes, 2L * from + (reverse ? 1 : 0));
  }

  private Fragment(Unpacker in) {
    hash = in.number();
    target = in.integer();
    start = in.integer();
    end = in.integer();
    score = (int) in.signed();
    gaps = in.integer();
    reverse = in.integer() != 0;
    hasQualities = in.integer() != 0;
    recordLength = in.integer();
    length = in.integer();
    adapterLeft = in.integer() != 0;
    adapterRight = in.integer() != 0;
    packed = in.bytes();
    byte[] blanks = in.bytes();
    unknown = blanks.length == 0 ? null : BitSet.valueOf(blanks);
  }

  public static Fragment unpack(Unpacker in) {
    return new Fragment(in);
  }

  /** For another process of the same release. This form is never stored. */
  public void pack(Packer out) {
    out.number(hash).number(target).number(start).number(end).signed(score).number(gaps);
    out.number(reverse ? 1 : 0).number(hasQualities ? 1 : 0).number(recordLength).number(length);
    out.number(adapterLeft ? 1 : 0).number(adapterRight ? 1 : 0);
    out.bytes(packed).bytes(unknown == null ? new byte[0] : unknown.toByteArray());
  }

  /** Of the equally good hits of a stretch, only the one that leads it is evidence. */
  public static boolean isEvidence(HitBatch hits, int hit) {
    return hits.role(hit) != HitBatch.Role.SECONDARY;
  }

  byte[] codes() {
    byte[] codes = new byte[length];
    for (int i = 0; i < length; i++) {
      codes[i] = (byte) (1 << (packed[i >> 2] >> 2 * (i & 3) & 3));
    }
    if (unknown != null) {
      unknown.stream().forEach(i -> codes[i] = 0);
    }
    return codes;
  }

  private static int countGaps(HitBatch hits, int hit) {
    int gaps = 0;
    for (int run = hits.cigarStart(hit); run < hits.cigarEnd(hit); run++) {
      int operation = Cigar.operation(hits.cigars()[run]);
      gaps += operation == Cigar.INSERTION || operation == Cigar.DELETION ? 1 : 0;
    }
    return gaps;
  }

  private static long hash(ByteRows names, int record, byte[] codes, long place) {
    long hash = Panel.mix(place);
    for (int at = names.start(record); at < names.end(record); at++) {
      hash = Panel.mix(hash + names.bytes()[at]);
    }
    var checksum = new CRC32C();
    checksum.update(codes);
    return Panel.mix(hash + checksum.getValue());
  }
}
