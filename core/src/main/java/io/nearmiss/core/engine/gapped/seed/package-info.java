/** Finds the seeds that a read shares with the reference, and tests their flanks. */
@Internal
@NullMarked
package io.nearmiss.core.engine.gapped.seed;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
