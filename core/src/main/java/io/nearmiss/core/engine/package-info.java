/** Picks the engine for a search. */
@Internal
@NullMarked
package io.nearmiss.core.engine;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
