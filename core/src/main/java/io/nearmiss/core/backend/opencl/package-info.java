/**
 * OpenCL devices, contexts, programs and queues, over JOCL. To write a kernel:
 *
 * <ul>
 *   <li>Check its id against the real count, since work items are rounded up to whole groups.
 *   <li>Keep barriers in simple loops. PoCL's compiler aborts the process on some tangled ones.
 *   <li>Have the host split and repeat the work if the results outgrow their buffer.
 *   <li>Wrap each use in {@link CpuFallback}, and test it with {@code OpenClTests.assertNoFallback}
 *       and {@code Oclgrind.assertClean}.
 * </ul>
 */
@Internal
@NullMarked
package io.nearmiss.core.backend.opencl;

import io.nearmiss.core.marker.Internal;
import org.jspecify.annotations.NullMarked;
