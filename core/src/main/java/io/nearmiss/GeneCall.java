package io.nearmiss;

import java.util.List;

/**
 * One gene in one sample.
 *
 * @param target the panel sequence that explains the reads best
 * @param status "exact", "variant", "mixed", "unresolved" or "partial"
 * @param depth the mean number of this call's reads over a base of the target
 * @param coverage the share of the target that the consensus spans, in per cent
 * @param identity of the consensus against the target, in per cent
 * @param changes the established differences, such as {@code 944G>C (S315T)}
 * @param alternatives the targets that the reads cannot tell from this one
 * @param consensus with unsettled bases in lower case, and N where there is no read
 * @param share this call's per cent of the molecules of its gene
 * @param mixed the changes that only some molecules have, such as {@code 752G>T (G251V) 20%}
 * @param protein "same", "changed" or "broken"; empty if that is not settled, or nothing is coded
 * @param locations in an assembly, each copy as {@code contig:start-end:strand}
 * @param linked other calls' targets that lie on the same long reads or contig
 */
public record GeneCall(
    String target,
    String status,
    long reads,
    double depth,
    double coverage,
    double identity,
    List<String> changes,
    List<String> alternatives,
    String consensus,
    double share,
    List<String> mixed,
    String protein,
    List<String> locations,
    List<String> linked) {}
