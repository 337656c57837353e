/** Finds every window within k edits, and extends these anchors to whole alignments. */
@Internal
@NullMarked
package io.nearmiss.core.engine.gapped;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
