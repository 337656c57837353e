package io.nearmiss.node.ingest;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.HitCodec;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Consecutive hits of one input as they are stored, with what is kept of their reads. Reads without
 * hits are left out. Never changed once built.
 *
 * @param names the reads' names; a hit's record is a row of this. Two mates share a row, which has
 *     the first one's length
 * @param samples each read's sample
 * @param letters for each hit, the read's letters that the reference cannot supply
 * @param resumed whether an earlier block holds hits of the first read, which may have none here
 * @param open whether a later block goes on with the last read
 */
public record HitBlock(
    ByteRows names,
    int[] lengths,
    List<String> samples,
    HitBatch hits,
    ByteRows letters,
    boolean resumed,
    boolean open) {

  private static final int FORMAT = 2;

  public int reads() {
    return lengths.length;
  }

  /** The letters of a hit's read. A mate's hits span it whole. */
  public int readLength(int hit) {
    return hits.mate(hit) > 0 ? hits.queryEnd(hit) : lengths[hits.record(hit)];
  }

  public String sampleOfHit(int hit) {
    return samples.get(hits.record(hit));
  }

  /** Roughly the heap that this block holds. */
  public int sizeInBytes() {
    return (int) hits.sizeInBytes()
        + names.totalLength()
        + letters.totalLength()
        + 4 * (hits.size() + 3 * reads());
  }

  /** The stored form, which ends in a checksum. */
  public byte[] pack() {
    var out =
        new Packer(sizeInBytes() / 2).number(FORMAT).number((resumed ? 1 : 0) | (open ? 2 : 0));
    Map<String, Integer> numbers = new LinkedHashMap<>();
    samples.forEach(sample -> numbers.putIfAbsent(sample, numbers.size()));
    out.number(numbers.size());
    numbers.keySet().forEach(out::text);
    out.number(reads());
    for (int read = 0; read < reads(); read++) {
      out.row(names, read).number(lengths[read]).number(numbers.getOrDefault(samples.get(read), 0));
    }
    HitCodec.write(hits, out);
    for (int hit = 0; hit < hits.size(); hit++) {
      out.row(letters, hit);
    }
    return out.toCheckedBytes();
  }

  public static HitBlock unpack(byte[] packed) {
    var in = Unpacker.checked(packed, "a stored block of hits");
    return read(in, _ -> HitCodec.read(in));
  }

  /** Formats differ only in their hits, whose reader may add their letters too. */
  public static HitBlock read(Unpacker in, Function<ByteRows.Builder, HitBatch> readHits) {
    int format = in.integer();
    int flags = in.integer();
    if (format > FORMAT || flags > 3) {
      throw new DamagedDataException("a stored block of hits has an unknown format");
    }
    var known = new ArrayList<String>();
    for (int left = in.integer(); left > 0; left--) {
      known.add(in.text());
    }
    var names = new ByteRows.Builder();
    int[] lengths = new int[in.count()];
    var samples = new ArrayList<String>(lengths.length);
    for (int read = 0; read < lengths.length; read++) {
      in.row(names);
      lengths[read] = in.integer();
      samples.add(known.get(in.integer()));
    }
    var letters = new ByteRows.Builder();
    HitBatch hits = readHits.apply(letters);
    while (letters.size() < hits.size()) {
      in.row(letters);
    }
    return new HitBlock(
        names.take(), lengths, samples, hits, letters.take(), (flags & 1) != 0, (flags & 2) != 0);
  }
}
