package io.nearmiss.gateway.store.sql;

import io.nearmiss.core.varint.Packer;
import java.util.zip.CRC32C;

/** CRC-32C of what is stored beside its checksum rather than in front of it. */
public final class Checksums {
  private Checksums() {}

  public static long of(byte[] bytes) {
    var checksum = new CRC32C();
    checksum.update(bytes);
    return checksum.getValue();
  }

  public static long ofHeader(
      long id, long input, long resumes, long firstSeq, long lastSeq, byte[] keys) {
    var packed = new Packer().number(id).number(input).number(resumes);
    return of(packed.number(firstSeq).number(lastSeq).bytes(keys).toBytes());
  }
}
