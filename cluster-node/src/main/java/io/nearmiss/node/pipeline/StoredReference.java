package io.nearmiss.node.pipeline;

import java.nio.file.Path;

/**
 * A reference on this machine's disk.
 *
 * @param sha256 of the bytes of {@code file}, in lower-case hexadecimal; it names the reference
 *     throughout a cluster
 * @param indexFile where its index is kept, once a search has needed one
 */
public record StoredReference(String sha256, Path file, Path indexFile) {}
