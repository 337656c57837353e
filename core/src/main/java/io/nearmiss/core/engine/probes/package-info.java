/** Lists the oligos of a target that a background lacks, with their melting temperatures. */
@Internal
@NullMarked
package io.nearmiss.core.engine.probes;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
