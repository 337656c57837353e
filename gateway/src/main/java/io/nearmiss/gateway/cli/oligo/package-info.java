/** The amplicons and probes commands. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli.oligo;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
