/** Samples k-mers and looks them up in tables. */
@Internal
@NullMarked
package io.nearmiss.core.engine.screen.seed;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
