/** Compact numbers and byte strings, for stores and messages. */
@Internal
@NullMarked
package io.nearmiss.core.varint;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
