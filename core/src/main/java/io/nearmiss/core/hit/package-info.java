/** Hits in flat arrays. */
@Internal
@NullMarked
package io.nearmiss.core.hit;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
