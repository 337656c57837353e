package io.nearmiss.gateway.summary;

import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.store.SummaryTable;
import io.nearmiss.gateway.store.SummaryTable.CellRow;
import io.nearmiss.gateway.store.SummaryTable.Checkpoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A summary's cells: in memory as far as the budget allows, and in the run's store otherwise. Each
 * target with hits has a cell for all samples. It has cells for single samples only once a second
 * sample has hit it, so a run of one sample counts everything once. Not thread-safe.
 */
final class Cells implements AutoCloseable {
  /** Stands for all samples, since no sample has an empty name. */
  private static final String ALL = "";

  private record Key(int target, String sample) {}

  private static final class Held {
    final Cell cell;
    long bytes;
    boolean unsaved;

    Held(Cell cell) {
      this.cell = cell;
    }
  }

  private final Catalog catalog;
  private final SummaryTable table;
  private final SummaryBudget.Share share;

  /** The cell that was changed longest ago comes first. */
  private final SequencedMap<Key, Held> held = new LinkedHashMap<>();

  private final List<Key> unsaved = new ArrayList<>();
  private final SortedSet<String> samples = new TreeSet<>();

  /** Whether the store has no cell that memory lacks. */
  private boolean allHeld;

  Cells(Catalog catalog, SummaryTable table, SummaryBudget budget) {
    this.catalog = catalog;
    this.table = table;
    share = budget.new Share();
  }

  /** Reads as many stored cells as fit. */
  void load() {
    table.upgrade(catalog);
    allHeld =
        table.offerCells(
            row -> {
              hold(new Key(row.target(), row.sample()), unpack(row));
              return !share.isAbove(0.5);
            });
  }

  /** Applies a change to a target's figures in a sample, and to those in all samples. */
  void change(int target, String sample, Consumer<Cell> change) {
    var allKey = new Key(target, ALL);
    Cell all = find(allKey);
    if (all == null) {
      all = new Cell(catalog.length(target));
      all.onlySample = sample;
    }
    if (!sample.equals(all.onlySample)) {
      if (all.onlySample != null) {
        put(new Key(target, all.onlySample), new Cell(catalog.length(target)).add(all));
        all.onlySample = null;
      }
      var key = new Key(target, sample);
      Cell own = orEmpty(find(key), target);
      change.accept(own);
      put(key, own);
    }
    change.accept(all);
    put(allKey, all);
  }

  /** A sample's cell, or that of all samples for null. It is empty if there are no such hits. */
  Cell get(int target, @Nullable String sample) {
    Cell all = find(new Key(target, ALL));
    boolean same = all == null || sample == null || sample.equals(all.onlySample);
    return orEmpty(same ? all : find(new Key(target, Objects.requireNonNull(sample))), target);
  }

  /** Gives each target that has hits in a sample, or for null in any, with its cell. */
  void forEachTarget(@Nullable String sample, ObjIntConsumer<Cell> action) {
    BiConsumer<Key, Cell> offer =
        (key, cell) -> {
          String owner = key.sample().equals(ALL) ? cell.onlySample : key.sample();
          if (sample == null ? key.sample().equals(ALL) : sample.equals(owner)) {
            action.accept(cell, key.target());
          }
        };
    held.forEach((key, entry) -> offer.accept(key, entry.cell));
    if (!allHeld) {
      Consumer<CellRow> stored = row -> ifNotHeld(row, offer);
      table.forEachCellOf(ALL, stored);
      if (sample != null) {
        table.forEachCellOf(sample, stored);
      }
    }
  }

  /** A target's figures in each sample that has hit it. */
  SortedMap<String, Figures> bySample(int target) {
    var figures = new TreeMap<String, Figures>();
    Cell all = get(target, null);
    if (all.onlySample != null) {
      figures.put(all.onlySample, all.figures());
      return figures;
    }
    for (String sample : samples) {
      Held entry = held.get(new Key(target, sample));
      if (entry != null) {
        figures.put(sample, entry.cell.figures());
      }
    }
    if (!allHeld) {
      table.forEachCellOf(
          target, row -> ifNotHeld(row, (key, cell) -> figures.put(key.sample(), cell.figures())));
    }
    return figures;
  }

  boolean isFull() {
    return share.isAbove(1);
  }

  /** Stores all changed cells together, which then include exactly what has been reached. */
  void save(Checkpoint reached) {
    if (!unsaved.isEmpty()) {
      unsaved.sort(Comparator.comparing(Key::sample).thenComparingInt(Key::target));
      table.save(
          unsaved.stream()
              .map(key -> new CellRow(key.target(), key.sample(), entry(key).cell.pack())),
          reached);
      unsaved.forEach(key -> entry(key).unsaved = false);
      unsaved.clear();
    }
  }

  /** Saves, and forgets the cells that have lain unchanged longest, until half the room is free. */
  void spill(Checkpoint reached) {
    save(reached);
    while (share.isAbove(0.5)) {
      allHeld = false;
      share.add(-held.pollFirstEntry().getValue().bytes);
    }
  }

  @Override
  public void close() {
    share.close();
  }

  private @Nullable Cell find(Key key) {
    Held entry = held.get(key);
    if (entry != null) {
      return entry.cell;
    }
    return allHeld ? null : table.cell(key.target(), key.sample()).map(this::unpack).orElse(null);
  }

  private void put(Key key, Cell cell) {
    Held entry = hold(key, cell);
    if (!entry.unsaved) {
      entry.unsaved = true;
      unsaved.add(key);
    }
  }

  private Held hold(Key key, Cell cell) {
    Held entry = held.get(key);
    if (entry == null || !entry.cell.equals(cell)) {
      share.add(entry == null ? 0 : -entry.bytes);
      entry = new Held(cell);
      if (!key.sample().equals(ALL)) {
        samples.add(key.sample());
      }
    }
    held.putLast(key, entry);
    long bytes = cell.sizeInBytes();
    share.add(bytes - entry.bytes);
    entry.bytes = bytes;
    return entry;
  }

  private Held entry(Key key) {
    return Objects.requireNonNull(held.get(key));
  }

  private void ifNotHeld(CellRow row, BiConsumer<Key, Cell> action) {
    var key = new Key(row.target(), row.sample());
    if (!held.containsKey(key)) {
      action.accept(key, unpack(row));
    }
  }

  private Cell unpack(CellRow row) {
    return Cell.unpack(row.data(), catalog.length(row.target()));
  }

  private Cell orEmpty(@Nullable Cell cell, int target) {
    return cell != null ? cell : new Cell(catalog.length(target));
  }
}
