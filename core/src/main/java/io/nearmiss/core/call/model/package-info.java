/** The likelihood of molecules given haplotypes, and the counts that it is made of. */
@Internal
@NullMarked
package io.nearmiss.core.call.model;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
