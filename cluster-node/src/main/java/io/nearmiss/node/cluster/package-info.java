/** A gateway and its worker nodes: membership, work pulling and the transfer of references. */
@Internal
@NullMarked
package io.nearmiss.node.cluster;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
