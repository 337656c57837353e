/** The command {@code deplete}. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli.deplete;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
