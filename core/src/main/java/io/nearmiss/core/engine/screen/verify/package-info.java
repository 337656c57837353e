/** Extends candidate windows into hits. */
@Internal
@NullMarked
package io.nearmiss.core.engine.screen.verify;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
