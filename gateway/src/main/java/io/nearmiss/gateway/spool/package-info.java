/** Lets a command read an input twice, though it may be a pipe. */
@Internal
@NullMarked
package io.nearmiss.gateway.spool;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
