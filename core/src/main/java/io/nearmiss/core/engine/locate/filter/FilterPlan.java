package io.nearmiss.core.engine.locate.filter;

/** The tables that the filters of one kind share. Thread-safe. */
public interface FilterPlan extends AutoCloseable {
  /** The number of letters that a filter takes best in one go, unless its plan says otherwise. */
  int TILE = 250_000;

  PatternFilter newFilter();

  /** The method in words, for {@code --stats}. */
  String describe();

  /** Whether a device's lanes could keep up with this plan. */
  default boolean suitsDevice() {
    return false;
  }

  default int tile() {
    return TILE;
  }

  @Override
  default void close() {}
}
