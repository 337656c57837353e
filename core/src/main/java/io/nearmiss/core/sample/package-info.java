/** Which sample a file or a read belongs to. */
@Internal
@NullMarked
package io.nearmiss.core.sample;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
