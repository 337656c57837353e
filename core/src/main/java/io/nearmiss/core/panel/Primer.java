package io.nearmiss.core.panel;

/**
 * Where a primer of a tiled scheme lies on a target; 0-based and half-open.
 *
 * @param left whether it starts its amplicon, rather than ends it
 * @param amplicon the name that it shares with its partners
 */
public record Primer(int target, int start, int end, boolean left, String amplicon) {}
