/** Lossless filters that narrow a text to the places where many patterns may start. */
@Internal
@NullMarked
package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
