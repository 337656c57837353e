/** Writes alignments as text and JSON. */
@Internal
@NullMarked
package io.nearmiss.core.align.write;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
