package io.nearmiss.gateway.store;

import java.time.Instant;
import java.util.List;

/** A named reference. Its file is named for the hash, so names that agree in content share it. */
public record ReferenceRow(
    String name,
    String sha256,
    long bytes,
    long sequences,
    long letters,
    Instant createdAt,
    List<String> warnings) {}
