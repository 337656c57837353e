package io.nearmiss.gateway.summary;

/**
 * Coverage along one target, in bins of equal size but for the last.
 *
 * @param depth the mean depth in each bin
 * @param breadth the share of each bin that hits span
 */
public record Coverage(String target, int length, int binSize, double[] depth, double[] breadth) {}
