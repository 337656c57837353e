/** Finds where whole reads occur: seeds, neighbourhood tests and verification. */
@Internal
@NullMarked
package io.nearmiss.core.engine.map;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
