/** A run's evidence by target and sample, kept up to date block by block, and its alerts. */
@Internal
@NullMarked
package io.nearmiss.gateway.summary;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
