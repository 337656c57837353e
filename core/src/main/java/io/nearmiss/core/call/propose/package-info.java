/** Offers haplotypes to the model, which keeps those that the reads bear out. */
@Internal
@NullMarked
package io.nearmiss.core.call.propose;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
