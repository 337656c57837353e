/** The {@code align} command. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli.align;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
