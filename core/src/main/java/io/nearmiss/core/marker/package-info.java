/** Which release this is, and which of its packages are not public API. */
@Internal
@NullMarked
package io.nearmiss.core.marker;

import org.jspecify.annotations.NullMarked;
