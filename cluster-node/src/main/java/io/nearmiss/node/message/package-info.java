/** What marks a message as able to cross the network. */
@Internal
@NullMarked
package io.nearmiss.node.message;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
