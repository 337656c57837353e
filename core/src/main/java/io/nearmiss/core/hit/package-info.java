/** Hits in flat arrays, and their regrouping by streamed record. */
@Internal
@NullMarked
package io.nearmiss.core.hit;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
