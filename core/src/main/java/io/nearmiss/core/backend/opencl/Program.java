package io.nearmiss.core.backend.opencl;

import org.jocl.cl_program;

/** Kernels compiled for one context. Any of its queues may run them. */
public record Program(cl_program handle) {}
