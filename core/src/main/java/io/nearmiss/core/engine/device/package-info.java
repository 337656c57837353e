/** A device that searches beside the processor, and the checks that it must pass. */
@Internal
@NullMarked
package io.nearmiss.core.engine.device;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
