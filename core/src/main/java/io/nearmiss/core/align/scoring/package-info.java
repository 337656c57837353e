/** Scores, gap costs and the settings of an alignment. */
@Internal
@NullMarked
package io.nearmiss.core.align.scoring;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
