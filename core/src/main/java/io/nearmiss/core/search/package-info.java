/** What every search shares: its settings and its two stages, filter and verifier. */
@Internal
@NullMarked
package io.nearmiss.core.search;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
