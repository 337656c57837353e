/** The commands that search files, and {@code index}. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
