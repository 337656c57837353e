package io.nearmiss.gateway.call;

import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.panel.Genes;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.gateway.api.DatabaseFile;
import io.nearmiss.gateway.api.RunSettings;
import io.nearmiss.node.ingest.HitBlock;
import io.nearmiss.node.ingest.KeptSegments;
import io.nearmiss.node.pipeline.StoredReference;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A stored reference in the forms that calls and alerts need, each made when it is first asked for.
 * Its letters lie off the heap until it is collected, so they are never handed out. Thread-safe.
 */
public final class SharedPanel {
  private static final Cleaner CLEANER = Cleaner.create();

  private final StoredReference reference;
  private final ReferenceSource source;
  private final Alphabet alphabet;
  private @Nullable Panel panel;
  private @Nullable Genes genes;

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

  /** The tables of the databases that it was made of, and then a run's own. */
  Catalogue catalogue(RunSettings settings) {
    return new Catalogue(
        panel(),
        DatabaseFile.annotations(reference.checked().file()).and(settings.annotationTable()));
  }

  synchronized Genes genes() {
    try {
      if (genes == null) {
        reference.checked();
        var letters = source.reference(alphabet);
        genes =
            new Genes(
                letters.catalog(),
                alphabet,
                target -> {
                  byte[] codes = new byte[letters.catalog().length(target)];
                  letters.copyCodes(letters.start(target), codes.length, codes, 0);
                  return codes;
                });
      }
      return genes;
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /** Gives each of a block's segments with its sample. */
  void forEachSegment(HitBlock block, BiConsumer<String, Segment> action) {
    try {
      for (int hit = 0; hit < block.hits().size(); hit++) {
        if (Segment.isEvidence(block.hits(), hit)) {
          action.accept(
              block.sampleOfHit(hit), KeptSegments.restore(block, hit, source.reference(alphabet)));
        }
      }
    } finally {
      Reference.reachabilityFence(this);
    }
  }
}
