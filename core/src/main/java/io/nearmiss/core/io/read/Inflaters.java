package io.nearmiss.core.io.read;

import java.util.concurrent.Executor;

/**
 * Threads that inflate gzip files for their readers, which do any task that is still waiting.
 *
 * @param threads how many the executor has
 * @param bytesEach the most that one file may have inflated ahead of its reader, at least 1 MB
 */
public record Inflaters(Executor executor, int threads, int bytesEach) {}
