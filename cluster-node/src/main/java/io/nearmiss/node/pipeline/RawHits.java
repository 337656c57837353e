package io.nearmiss.node.pipeline;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.sequence.SequenceBatch;

/** A chunk of a batch's hits, cut anywhere, and not yet regrouped by record. */
public record RawHits(SequenceBatch batch, HitBatch hits, boolean endsBatch) {}
