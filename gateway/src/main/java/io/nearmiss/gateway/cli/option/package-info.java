/** Options that commands of several kinds share. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli.option;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
