package io.nearmiss.gateway.store;

/**
 * Where a block lies in its run.
 *
 * @param id counts the run's blocks from 1
 * @param resumes the block that holds the first hits of this one's first read, or 0 if this does
 */
public record BlockHeader(
    long id, long input, long resumes, long firstSeq, long lastSeq, BlockKeys keys) {}
