package io.nearmiss.gateway.summary;

import io.nearmiss.core.panel.Genes;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.store.BlockHeader;
import io.nearmiss.gateway.store.HitLog;
import io.nearmiss.gateway.store.RunStore;
import io.nearmiss.gateway.store.SummaryTable;
import io.nearmiss.gateway.store.SummaryTable.Checkpoint;
import io.nearmiss.node.ingest.BlockDigest;
import io.nearmiss.node.ingest.Commit;
import io.nearmiss.node.ingest.HitBlock;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A run's figures by target and sample. They are a function of the stored blocks, each of which is
 * added once; only those after the last checkpoint are read again at a restart. Not thread-safe,
 * and after any failure it must be closed and made again.
 */
public final class Summary implements AutoCloseable {
  /** One target, with its figures in each sample that has hit it. */
  public record Target(String name, int length, Figures figures, Map<String, Figures> samples) {}

  /** The numbers of the first of {@code total} targets, strongest first. */
  public record Ranking(int total, List<Integer> targets) {}

  private record Ranked(int target, Figures figures) {}

  private static final Comparator<Ranked> STRONGEST_FIRST =
      Comparator.comparing(Ranked::figures, Figures.STRONGEST_FIRST)
          .thenComparingInt(Ranked::target);

  private final SearchSpec spec;
  private final Catalog catalog;
  private final HitLog log;
  private final SummaryTable table;
  private final Alerts alerts;
  private final Supplier<Genes> genes;
  private final Cells cells;
  private @Nullable Genes loadedGenes;
  private Checkpoint reached = new Checkpoint(0, 0);

  /** An empty summary, until {@link #load}. */
  public Summary(
      SearchSpec spec,
      Catalog catalog,
      RunStore store,
      Alerts alerts,
      SummaryBudget budget,
      Supplier<Genes> genes) {
    this.genes = genes;
    this.spec = spec;
    this.catalog = catalog;
    this.alerts = alerts;
    log = store.hits();
    table = store.summary();
    cells = new Cells(catalog, table, budget);
  }

  /**
   * Reads the checkpoint and catches up with the stored blocks.
   *
   * @param betweenBlocks may throw, to call it off
   */
  public void load(Runnable betweenBlocks) {
    reached = table.checkpoint();
    cells.load();
    fitBudget();
    for (var page = nextBlocks(); !page.isEmpty(); page = nextBlocks()) {
      for (BlockHeader header : page) {
        betweenBlocks.run();
        add(header, log.block(header));
      }
    }
  }

  /** Adds the run's next block, unless loading has already done so. */
  public void add(BlockHeader header, HitBlock block) {
    if (header.id() > reached.block()) {
      // Read only if they are asked for, and then one at a time.
      Iterable<HitBlock> earlier = () -> log.resumedBy(header).stream().map(log::block).iterator();
      add(header, new BlockEvidence(spec, catalog, block, earlier));
    }
  }

  /** The same for a commit, whose block a node may have summed up. */
  public void add(BlockHeader header, Commit commit) {
    BlockDigest digest = commit.digest();
    if (digest == null) {
      add(header, Objects.requireNonNull(commit.block()));
    } else if (header.id() > reached.block()) {
      add(header, new CellIncrements(catalog, digest.cells()));
    }
  }

  private void add(BlockHeader header, CellChanges evidence) {
    int counted = reached.target();
    Map<String, BitSet> touched = new TreeMap<>();
    for (int from = 0, to; from < evidence.size(); from = to) {
      int first = from;
      int end = evidence.endOfCell(from);
      int target = evidence.target(from);
      if (alerts.hasRules()) {
        touched.computeIfAbsent(evidence.sample(from), _ -> new BitSet()).set(target);
      }
      if (target >= counted) {
        cells.change(target, evidence.sample(from), cell -> evidence.addTo(cell, first, end));
      }
      to = end;
      if (to == evidence.size() || evidence.target(to) != target) {
        reached = new Checkpoint(reached.block(), Math.max(counted, target + 1));
        fitBudget();
      }
    }
    if (!touched.isEmpty()) {
      if (loadedGenes == null) {
        loadedGenes = genes.get();
      }
      alerts.raise(touched, catalog, loadedGenes, cells, header.lastSeq());
    }
    reached = new Checkpoint(header.id(), 0);
  }

  /** Stores and shows the alerts that the added blocks have raised. */
  public void publishAlerts() {
    alerts.flush();
  }

  /** Saves the cells that have changed. */
  public void checkpoint() {
    alerts.flush();
    cells.save(reached);
  }

  /** Moves cells to the store if they take more than their share of the heap. */
  public void fitBudget() {
    if (cells.isFull()) {
      alerts.flush();
      cells.spill(reached);
    }
  }

  /** Ranks the matching targets by their figures in a sample, or for null in the whole run. */
  public Ranking rank(@Nullable String sample, IntPredicate targets, int limit) {
    var strongest = new PriorityQueue<>(STRONGEST_FIRST.reversed());
    var total = new AtomicInteger();
    cells.forEachTarget(
        sample,
        (cell, target) -> {
          if (targets.test(target)) {
            strongest.add(new Ranked(target, cell.figures()));
            if (total.incrementAndGet() > limit) {
              strongest.remove();
            }
          }
        });
    return new Ranking(
        total.get(), strongest.stream().sorted(STRONGEST_FIRST).map(Ranked::target).toList());
  }

  /** A target whose own figures are those in a sample, or for null in the whole run. */
  public Target describe(int target, @Nullable String sample) {
    return new Target(
        catalog.name(target),
        catalog.length(target),
        cells.get(target, sample).figures(),
        cells.bySample(target));
  }

  public Coverage coverage(int target, @Nullable String sample) {
    return cells.get(target, sample).coverage(catalog.name(target));
  }

  /** Gives its share of the budget back, without saving. */
  @Override
  public void close() {
    cells.close();
  }

  private List<BlockHeader> nextBlocks() {
    return log.from(reached.block() + 1);
  }
}
