/** Statements and checksums, as the store and its migrations share them. */
@Internal
@NullMarked
package io.nearmiss.gateway.store.sql;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
