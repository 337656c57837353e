package io.nearmiss.gateway.store;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An alert rule that has fired.
 *
 * @param id counts the run's alerts from 1
 * @param rule the rule's index in the run's settings
 * @param sample null if the rule looks at the whole run
 * @param seq the last hit that had been stored
 */
public record Alert(
    int id,
    int rule,
    String target,
    @Nullable String sample,
    long reads,
    double breadth,
    long seq,
    Instant time) {}
