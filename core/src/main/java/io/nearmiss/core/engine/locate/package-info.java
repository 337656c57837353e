/**
 * Where short patterns occur in streamed records: pattern files, PAMs and the search's two stages.
 */
@Internal
@NullMarked
package io.nearmiss.core.engine.locate;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
