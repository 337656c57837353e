/** The neighbourhood index, its file, and the loading of references. */
@Internal
@NullMarked
package io.nearmiss.core.index;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
