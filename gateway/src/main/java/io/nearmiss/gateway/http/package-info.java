/** The HTTP and WebSocket service: its routes, guards and start-up. */
@Internal
@NullMarked
package io.nearmiss.gateway.http;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
