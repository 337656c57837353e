/** Alphabets, batches of streamed records and the packed reference. */
@Internal
@NullMarked
package io.nearmiss.core.sequence;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
