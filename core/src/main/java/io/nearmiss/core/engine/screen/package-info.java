/** Finds the windows that a query shares with a reference, within k mismatches. */
@Internal
@NullMarked
package io.nearmiss.core.engine.screen;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
