/** The command line's entry point. Each family of commands has a package below this one. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
