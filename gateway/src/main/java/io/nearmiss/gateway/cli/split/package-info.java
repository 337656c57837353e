/** Writes matched and unmatched reads. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli.split;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
