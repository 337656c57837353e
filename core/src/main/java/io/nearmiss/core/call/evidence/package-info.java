/** What calls keep of the reads: segments, a bounded choice of them, and molecules. */
@Internal
@NullMarked
package io.nearmiss.core.call.evidence;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
