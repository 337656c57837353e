package io.nearmiss.node.block;

import com.typesafe.config.Config;
import java.time.Duration;

/**
 * The sizes and times by which a wavefront is cut up. They change no result.
 *
 * @param bandTime how long the rows between two kept boundaries should take
 * @param patience the silence after which a band counts as lost
 * @param maxBlockRows with {@code pieceBytes}, keeps every message below the frame size
 * @param minStripColumns narrower strips would spend more on messages than on cells
 * @param maxFindings the most that one strip holds for one band
 */
record Pace(
    Duration bandTime,
    Duration patience,
    int maxBandRows,
    int maxBlockRows,
    int minStripColumns,
    int pieceBytes,
    int maxFindings) {

  /** The blocks that may wait in front of a strip. */
  static final int CREDIT = 4;

  static Pace from(Config config) {
    return new Pace(
        config.getDuration("nearmiss.blocks.band-time"),
        config.getDuration("nearmiss.blocks.patience"),
        1 << 26,
        32 * 127,
        4096,
        128 << 10,
        1 << 21);
  }
}
