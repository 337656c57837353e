package io.nearmiss.gateway.store;

import io.nearmiss.gateway.store.sql.Checksums;

/**
 * Where a block lies in its run.
 *
 * @param id counts the run's blocks from 1
 * @param resumes the block that holds the first hits of this one's first read, or 0 if this does
 */
public record BlockHeader(
    long id, long input, long resumes, long firstSeq, long lastSeq, BlockKeys keys) {
  long checksum() {
    return Checksums.ofHeader(id, input, resumes, firstSeq, lastSeq, keys.toBytes());
  }
}
