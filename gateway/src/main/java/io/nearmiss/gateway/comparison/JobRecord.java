package io.nearmiss.gateway.comparison;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of a job, as {@code job.json} in its folder.
 *
 * @param format the version of this record and of the folder's other files
 * @param query the SHA-256 of that reference, as is {@code target}
 */
record JobRecord<S>(
    int format,
    String id,
    S settings,
    String query,
    String target,
    long queryLetters,
    long targetLetters,
    String createdAt,
    @Nullable End end) {

  static final int FORMAT = 1;

  /** Where a job stands. Only the last three are ever stored. */
  enum State {
    QUEUED,
    RUNNING,
    FINISHED,
    CANCELLED,
    FAILED
  }

  /** How a job ended. */
  record End(
      State state,
      String at,
      double progress,
      @Nullable String plan,
      @Nullable String error,
      @Nullable Answer answer) {}

  /** A finished comparison's counts, or a finished alignment's score. */
  record Answer(
      @Nullable Long hits,
      @Nullable Long cutHits,
      @Nullable Long score,
      @Nullable Integer queryEnd,
      @Nullable Integer targetEnd) {}

  JobRecord<S> ended(
      State state,
      double progress,
      @Nullable String plan,
      @Nullable String error,
      @Nullable Answer answer) {
    var end = new End(state, Instant.now().toString(), progress, plan, error, answer);
    return new JobRecord<>(
        format, id, settings, query, target, queryLetters, targetLetters, createdAt, end);
  }
}
