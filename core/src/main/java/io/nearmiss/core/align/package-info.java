/** Pairwise alignment: global, local, infix and longest common subsequence. */
@Internal
@NullMarked
package io.nearmiss.core.align;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
