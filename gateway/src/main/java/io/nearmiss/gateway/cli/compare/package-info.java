/** The compare command. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli.compare;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
