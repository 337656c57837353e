/** The commands that feed and follow a service's runs. */
@Internal
@NullMarked
package io.nearmiss.gateway.cli.live;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
