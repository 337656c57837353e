/** The command line. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
