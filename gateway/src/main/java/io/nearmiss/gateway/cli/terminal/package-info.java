/** A command's streams, output files, progress line and exit status. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli.terminal;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
