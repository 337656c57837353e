/** A client of the service's public routes: calls, safe uploads and the feed. */
@Internal
@NullMarked
package io.nearmiss.gateway.client;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
