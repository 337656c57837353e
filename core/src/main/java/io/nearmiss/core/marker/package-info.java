/** Annotations that say what is not public API. */
@Internal
@NullMarked
package io.nearmiss.core.marker;

import org.jspecify.annotations.NullMarked;
