package io.nearmiss.gateway.watch;

import io.nearmiss.core.sample.SequencerLayout;
import java.time.Duration;

/**
 * How long a watcher waits for things.
 *
 * @param rescan between looks at the whole folder, since file events are lost on network shares
 * @param settle how long a file, or a finished folder, must lie still to be taken as whole
 * @param grace the same for FASTA and SAM, whose last record looks whole wherever it is cut, and
 *     for a file that is still cut short or unreadable when the sequencer has finished
 * @param retry before a file that could not be read or stored is tried again unchanged
 */
record Timing(Duration rescan, Duration settle, Duration grace, Duration retry) {
  static final Timing DEFAULT =
      new Timing(
          Duration.ofSeconds(1),
          Duration.ofSeconds(1),
          Duration.ofSeconds(10),
          Duration.ofSeconds(30));

  private static final Duration LONGEST_PATIENCE = Duration.ofMinutes(10);

  /**
   * How long to hold a file open at its end. Reopening one means parsing it again from the start,
   * so each time that it turns out to have grown it is given four times as long.
   */
  Duration patience(String name, int timesRead) {
    Duration first = SequencerLayout.hidesCuts(name) ? grace : settle;
    Duration longer = first.multipliedBy(1L << (2 * Math.min(timesRead, 10)));
    return longer.compareTo(LONGEST_PATIENCE) < 0 ? longer : LONGEST_PATIENCE;
  }
}
