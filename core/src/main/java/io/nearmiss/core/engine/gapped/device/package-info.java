/** Gapped seeding and extension on an OpenCL device. */
@Internal
@NullMarked
package io.nearmiss.core.engine.gapped.device;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
