/** Joins calls to annotations and controls, and writes them in each format. */
@Internal
@NullMarked
package io.nearmiss.core.report;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
