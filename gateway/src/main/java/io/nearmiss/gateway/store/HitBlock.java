package io.nearmiss.gateway.store;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Consecutive hits of one input as they are stored, with what is kept of their reads. Reads without
 * hits are left out. Never changed once built.
 *
 * @param names the reads' names; a hit's record is a row of this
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

  private static final int FORMAT = 1;

  public int reads() {
    return lengths.length;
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

  byte[] pack() {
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
    out.number(hits.size());
    for (int hit = 0; hit < hits.size(); hit++) {
      packHit(out, hit);
    }
    return out.toBytes();
  }

  private void packHit(Packer out, int hit) {
    out.number(hits.record(hit) - (hit == 0 ? 0 : hits.record(hit - 1)));
    out.number((long) hits.sequence(hit) << 1 | (hits.reverse(hit) ? 1 : 0));
    out.number(hits.queryStart(hit)).number(hits.queryEnd(hit) - hits.queryStart(hit));
    out.number(hits.targetStart(hit)).number(hits.targetEnd(hit) - hits.targetStart(hit));
    out.number(hits.distance(hit)).number(hits.cigarEnd(hit) - hits.cigarStart(hit));
    for (int run = hits.cigarStart(hit); run < hits.cigarEnd(hit); run++) {
      out.number(hits.cigars()[run]);
    }
    out.row(letters, hit);
  }

  static HitBlock unpack(byte[] packed) {
    var in = new Unpacker(packed);
    if (in.integer() != FORMAT) {
      throw new StoreException("a block of hits has an unknown format");
    }
    int flags = in.integer();
    var known = new ArrayList<String>();
    for (int left = in.integer(); left > 0; left--) {
      known.add(in.text());
    }
    var names = new ByteRows.Builder();
    int[] lengths = new int[in.integer()];
    var samples = new ArrayList<String>(lengths.length);
    for (int read = 0; read < lengths.length; read++) {
      in.row(names);
      lengths[read] = in.integer();
      samples.add(known.get(in.integer()));
    }
    var letters = new ByteRows.Builder();
    HitBatch hits = unpackHits(in, letters);
    return new HitBlock(
        names.take(), lengths, samples, hits, letters.take(), (flags & 1) != 0, (flags & 2) != 0);
  }

  private static HitBatch unpackHits(Unpacker in, ByteRows.Builder letters) {
    var hits = new HitBatch.Builder();
    var cigar = new Cigar();
    int read = 0;
    for (int left = in.integer(); left > 0; left--) {
      read += in.integer();
      int sequenceAndStrand = in.integer();
      int queryStart = in.integer();
      int queryEnd = queryStart + in.integer();
      int targetStart = in.integer();
      int targetEnd = targetStart + in.integer();
      int distance = in.integer();
      cigar.clear();
      for (int runs = in.integer(); runs > 0; runs--) {
        int run = in.integer();
        cigar.add(Cigar.operation(run), Cigar.length(run));
      }
      hits.add(
          read,
          sequenceAndStrand >>> 1,
          (sequenceAndStrand & 1) != 0,
          queryStart,
          queryEnd,
          targetStart,
          targetEnd,
          distance,
          cigar);
      in.row(letters);
    }
    return hits.take();
  }
}
