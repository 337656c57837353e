/** A simulated sequencer and gene panel, so that nearmiss can be tried without data. */
@Internal
@NullMarked
package io.nearmiss.gateway.demo;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
