/** Follows a sequencer's output folder, and tells which sample each read belongs to. */
@Internal
@NullMarked
package io.nearmiss.gateway.watch;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
