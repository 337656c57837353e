/** Turns candidate places into hits of whole reads. */
@Internal
@NullMarked
package io.nearmiss.core.engine.map.verify;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
