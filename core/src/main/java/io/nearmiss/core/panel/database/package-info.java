/** Readers of databases as their makers ship them. */
@Internal
@NullMarked
package io.nearmiss.core.panel.database;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
