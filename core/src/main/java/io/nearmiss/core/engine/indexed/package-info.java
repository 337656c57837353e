/** Finds windows, with or without gaps, in the index that {@code map} uses. */
@Internal
@NullMarked
package io.nearmiss.core.engine.indexed;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
