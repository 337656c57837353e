/** The detect command. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli.detect;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
