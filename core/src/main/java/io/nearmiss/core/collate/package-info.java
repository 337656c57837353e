/** Regroups a search's hits by record, and applies --best and --max-hits. */
@Internal
@NullMarked
package io.nearmiss.core.collate;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
