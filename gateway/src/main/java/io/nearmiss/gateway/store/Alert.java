package io.nearmiss.gateway.store;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An alert rule that has fired.
 *
 * @param id counts the run's alerts from 1
 * @param rule the rule's index in the run's settings
 * @param sample null if the rule looks at the whole run
 * @param seq the last hit that had been stored
 * @param row in a run with calls, the {@link CallStep#row} that raised it
 * @param status that row's status then. Unless it was exact, {@code target} names only the gene
 * @param targetNumber that row's target then, or without calls the gene's first allele, by its
 *     number in the catalog
 */
public record Alert(
    int id,
    int rule,
    String target,
    @Nullable String sample,
    long reads,
    double breadth,
    long seq,
    Instant time,
    @Nullable Integer row,
    @Nullable String status,
    @JsonIgnore @Nullable Integer targetNumber) {}
