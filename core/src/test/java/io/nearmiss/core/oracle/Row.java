package io.nearmiss.core.oracle;

/** A hit as tests compare it: the TSV's columns without the CIGAR, and numbers for names. */
public record Row(
    int record,
    int sequence,
    boolean reverse,
    int queryStart,
    int queryEnd,
    int targetStart,
    int targetEnd,
    int distance) {}
