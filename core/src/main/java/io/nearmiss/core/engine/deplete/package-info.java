/** Tells the reads of a host from all others. */
@Internal
@NullMarked
package io.nearmiss.core.engine.deplete;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
