/** Advice to the operating system on its cache of files. */
@Internal
@NullMarked
package io.nearmiss.core.io.cache;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
