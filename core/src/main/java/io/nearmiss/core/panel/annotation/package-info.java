/** What tables say of a panel's targets and of changes in them. */
@Internal
@NullMarked
package io.nearmiss.core.panel.annotation;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
