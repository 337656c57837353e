/** The commands that run the service and its workers. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli.serve;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
