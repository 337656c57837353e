package io.nearmiss.gateway.call;

import io.nearmiss.core.call.Fragment;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.summary.Kinship;
import io.nearmiss.gateway.summary.Relatives;
import io.nearmiss.node.ingest.HitBlock;
import io.nearmiss.node.ingest.KeptFragments;
import io.nearmiss.node.pipeline.StoredReference;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A stored reference in the forms that calls and alerts need, each made when it is first asked for.
 * Its letters lie off the heap until it is collected, so they are never handed out. Thread-safe.
 */
public final class SharedPanel implements Kinship {
  private static final Cleaner CLEANER = Cleaner.create();

  private final StoredReference reference;
  private final ReferenceSource source;
  private final Alphabet alphabet;
  private final Map<Integer, String> genes = new ConcurrentHashMap<>();
  private @Nullable Panel panel;
  private @Nullable Relatives relatives;

  SharedPanel(StoredReference reference, Alphabet alphabet) {
    this.alphabet = alphabet;
    this.reference = reference;
    source = ReferenceSource.cached(reference.file(), reference.indexFile(), _ -> {});
    CLEANER.register(this, source::close);
  }

  public synchronized Panel panel() {
    if (panel == null) {
      reference.checked();
      panel = new Panel(source.reference(alphabet));
    }
    return panel;
  }

  @Override
  public double identity(int one, int other) {
    try {
      return relatives().identity(one, other);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /** A name for a target's gene that does not say which allele it is. */
  String geneOf(int target) {
    Catalog catalog = panel().catalog();
    return genes.computeIfAbsent(
        target, _ -> GeneNames.of(catalog, target, other -> areRelated(target, other)));
  }

  /** Gives each of a block's fragments with its sample. */
  void forEachFragment(HitBlock block, BiConsumer<String, Fragment> action) {
    try {
      for (int hit = 0; hit < block.hits().size(); hit++) {
        if (Fragment.isEvidence(block.hits(), hit)) {
          action.accept(
              block.sampleOfHit(hit),
              KeptFragments.restore(block, hit, source.reference(alphabet)));
        }
      }
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  private synchronized Relatives relatives() {
    if (relatives == null) {
      reference.checked();
      relatives = new Relatives(source.reference(alphabet));
    }
    return relatives;
  }
}
