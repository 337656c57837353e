package io.nearmiss.core.engine.locate;

import io.nearmiss.core.sequence.SequenceBatch;

/**
 * Where hits may start among letters {@code [from, to)} of a batch. A chunk answers for exactly the
 * hits that start there, so chunks need nothing of each other.
 *
 * @param hints each {@code probe << 32 | first start}, in no order
 */
record StartCandidates(SequenceBatch batch, int from, int to, long[] hints) {}
