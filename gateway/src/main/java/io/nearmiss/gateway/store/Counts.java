package io.nearmiss.gateway.store;

import java.sql.ResultSet;
import java.sql.SQLException;

/** What has been stored of a run, a sample or one commit. */
public record Counts(
    long reads, long bases, long hits, long readsWithHits, long tooShort, long cutHits) {
  public static final Counts ZERO = new Counts(0, 0, 0, 0, 0, 0);

  public Counts plus(Counts other) {
    return new Counts(
        reads + other.reads,
        bases + other.bases,
        hits + other.hits,
        readsWithHits + other.readsWithHits,
        tooShort + other.tooShort,
        cutHits + other.cutHits);
  }

  static Counts read(ResultSet row) throws SQLException {
    return new Counts(
        row.getLong("reads"),
        row.getLong("bases"),
        row.getLong("hits"),
        row.getLong("reads_with_hits"),
        row.getLong("too_short"),
        row.getLong("cut_hits"));
  }
}
