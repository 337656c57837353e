/**
 * What exists only to open data that earlier releases stored. That data depends on it, so it never
 * changes.
 */
@Internal
@NullMarked
package io.nearmiss.gateway.store.legacy;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
