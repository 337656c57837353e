/** Joins the sites of primers into PCR products. */
@Internal
@NullMarked
package io.nearmiss.core.engine.amplicons;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
