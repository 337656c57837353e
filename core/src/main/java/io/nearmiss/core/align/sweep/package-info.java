/** Computes the edges of a scoring matrix in linear space. */
@Internal
@NullMarked
package io.nearmiss.core.align.sweep;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
