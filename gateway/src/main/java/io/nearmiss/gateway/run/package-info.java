/** References and runs: their life cycles, and the way from an input's reads to stored hits. */
@Internal
@NullMarked
package io.nearmiss.gateway.run;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
