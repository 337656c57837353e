/** Looks reads' pieces up in the index, and filters the places that they give. */
@Internal
@NullMarked
package io.nearmiss.core.engine.map.seed;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
