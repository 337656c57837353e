/** A command's use of {@code --server}. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli.remote;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
