package io.nearmiss.gateway.run;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.call.NodeCalls;
import io.nearmiss.gateway.call.Panels;
import io.nearmiss.gateway.call.SentSegments;
import io.nearmiss.gateway.store.BlockKeys;
import io.nearmiss.gateway.summary.CellIncrements;
import io.nearmiss.node.cluster.worker.WorkerSession;
import io.nearmiss.node.ingest.BlockDigest;
import io.nearmiss.node.ingest.EvidenceMaker;
import io.nearmiss.node.ingest.HitBlock;
import io.nearmiss.node.pipeline.StoredReference;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What a worker does of a run's {@link Evidence}, so that the gateway need not open its blocks. */
public record NodeEvidence(Panels panels) implements EvidenceMaker {
  /** Cells outgrow a block whose hits are spread thinly over very many targets or samples. */
  private static final int SPARE_CELL_BYTES = 1 << 18;

  /**
   * How a worker reads inputs for this service. {@code watchRoot} is where it sees the gateway's.
   */
  public static WorkerSession.Reading reading(Panels panels, @Nullable Path watchRoot) {
    return new WorkerSession.Reading(new NodeEvidence(panels), watchRoot);
  }

  @Override
  public @Nullable BlockDigest digest(
      SearchSpec spec,
      StoredReference reference,
      Catalog catalog,
      HitBlock block,
      int packedBytes) {
    // A read that spans blocks is judged from the store.
    byte[] cells =
        block.resumed()
            ? null
            : CellIncrements.pack(spec, catalog, block, packedBytes + SPARE_CELL_BYTES);
    if (cells == null) {
      return null;
    }
    byte[] segments =
        spec.makesCalls()
            ? SentSegments.pack(panels.of(reference, spec.alphabet()), block)
            : new byte[0];
    return new BlockDigest(BlockKeys.pack(block), block.open(), cells, segments);
  }

  @Override
  public byte[] call(SearchSpec spec, StoredReference reference, byte[] families) {
    return NodeCalls.answer(panels, spec, reference, families);
  }
}
