/** Names each haplotype for a target, and says what its reads establish. */
@Internal
@NullMarked
package io.nearmiss.core.call.allele;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
