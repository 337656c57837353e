/** Seeding and verifying on an OpenCL device. */
@Internal
@NullMarked
package io.nearmiss.core.engine.map.device;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
