/** What a sample's calls say of drugs, sequence types and amplicons. */
@Internal
@NullMarked
package io.nearmiss.core.finding;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
