package io.nearmiss.core.finding;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one sample's calls come to.
 *
 * @param depth the usual depth on the panel's chromosomal genes, or null if it has none
 * @param deep whether a gene that has no reads can be taken to be absent
 * @param enoughReads whether each type is settled and each drug is covered
 * @param unlistedChanges those that are no markers, but could matter to a drug that has none
 */
public record SampleFindings(
    @Nullable Double depth,
    boolean deep,
    boolean enoughReads,
    List<SequenceType> types,
    List<DrugVerdict> drugs,
    List<String> unlistedChanges) {}
