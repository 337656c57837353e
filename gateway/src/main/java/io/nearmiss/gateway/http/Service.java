package io.nearmiss.gateway.http;

import io.nearmiss.gateway.context.Context;
import io.nearmiss.gateway.job.AlignmentSettings;
import io.nearmiss.gateway.job.ComparisonSettings;
import io.nearmiss.gateway.job.Jobs;
import io.nearmiss.gateway.reference.References;
import io.nearmiss.gateway.results.StoredHits;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.run.Runs;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The parts of a server that routes work with.
 *
 * @param uploads for bodies of reads and references, and for sockets that send reads
 */
record Service(
    ServerSettings settings,
    Context context,
    References references,
    Runs runs,
    Jobs<ComparisonSettings> comparisons,
    Jobs<AlignmentSettings> alignments,
    StoredHits hits,
    Tickets tickets,
    Slots uploads,
    Slots feeds,
    AtomicBoolean stopping) {

  /** The run that the path's {@code {id}} names. */
  Run run(Exchange exchange) {
    return exchange.subject(runs::get);
  }
}
