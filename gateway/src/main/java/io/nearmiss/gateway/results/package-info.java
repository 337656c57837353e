/** Stored hits on their way out: feeds, downloads and alignments. */
@Internal
@NullMarked
package io.nearmiss.gateway.results;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
