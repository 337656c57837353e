/** What the service keeps on disk: the data folder, its SQLite files and packed hits. */
@Internal
@NullMarked
package io.nearmiss.gateway.store;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
