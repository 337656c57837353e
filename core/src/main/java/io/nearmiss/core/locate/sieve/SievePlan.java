package io.nearmiss.core.locate.sieve;

/** The tables that the sieves of one kind share. Thread-safe. */
public interface SievePlan extends AutoCloseable {
  /** The number of letters that a sieve takes best in one go, unless its plan says otherwise. */
  int TILE = 250_000;

  Sieve newSieve();

  /** The method in words, for {@code --stats}. */
  String describe();

  default int tile() {
    return TILE;
  }

  @Override
  default void close() {}
}
