/** Confirms windows around seeds and extends them into alignments. */
@Internal
@NullMarked
package io.nearmiss.core.engine.gapped.verify;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
