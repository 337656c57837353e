/** Opens a command's inputs and streams them through a search. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli.input;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
