package io.nearmiss.core.engine.screen.verify;

/**
 * What a filter found in one tile.
 *
 * @param cells in any order, at least one inside the first window of each of the tile's hits
 * @param settled whether the cells are instead exactly those at which the hits start, in order
 */
public record WindowCandidates(CellRange tile, long[] cells, boolean settled) {}
