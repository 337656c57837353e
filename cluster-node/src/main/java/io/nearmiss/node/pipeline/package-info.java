/** The stream that feeds batches through filtration and verifier actors, in order. */
@Internal
@NullMarked
package io.nearmiss.node.pipeline;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
