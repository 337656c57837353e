package io.nearmiss;

/**
 * One match of a query in a target. Coordinates are 0-based, half-open and on the forward strand of
 * each sequence.
 *
 * @param reverse whether it is the query's reverse complement that matches
 * @param distance the mismatches, or under the edit metric the edits
 * @param cigar the alignment in {@code =XID}, along the forward target
 */
public record Hit(
    String query,
    int queryStart,
    int queryEnd,
    boolean reverse,
    String target,
    int targetStart,
    int targetEnd,
    int distance,
    String cigar) {}
