/** The targets that calls choose from, with their genes and families. */
@Internal
@NullMarked
package io.nearmiss.core.panel;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
