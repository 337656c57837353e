package io.nearmiss.core.report;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.finding.Findings;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.sample.SampleType;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Made-up calls on a small panel, for the tests of the writers. */
final class Calls {
  /** A coding sequence with a run of five A at bases 10 to 14. */
  static final String CODING = "ATGAGCGTTAAAAACCTGGATCGCTTCGAACAGTGGTAA";

  static final String GENE = Sequences.random(new Random(1), "ACGT", 300);
  static final String OTHER = Sequences.random(new Random(2), "ACGT", 300);

  /** Two alleles of a gene, another gene, and a fusion that puts them all in one family. */
  static final Panel PANEL =
      panel(
          "katG", CODING,
          "aac(6')-Ib_1_M21682", GENE,
          "aac(6')-Ib3_1_X60321", GENE.substring(0, 150) + "N" + GENE.substring(151),
          "<b>,x", OTHER,
          "fusion", GENE + OTHER);

  private Calls() {}

  static Call of(
      int target, Call.Status status, double depth, String consensus, Change... changes) {
    return new Call(
        target,
        status,
        12,
        depth,
        100,
        changes.length == 0 ? 100 : 99.999,
        100.0,
        List.of(changes),
        List.of(),
        null,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        consensus,
        new float[] {(float) depth, 0},
        Map.of(),
        List.of());
  }

  static Call with(
      Call call, Call.Status status, double coverage, List<Change> mixed, Call.Span... unsettled) {
    return new Call(
        call.target(),
        status,
        call.reads(),
        call.depth(),
        coverage,
        call.identity(),
        call.share(),
        call.changes(),
        mixed,
        call.protein(),
        List.of(unsettled),
        call.alternatives(),
        call.locations(),
        call.linked(),
        call.consensus(),
        call.depths(),
        call.amplicons(),
        call.pileUp());
  }

  static Call exact(int target, double depth) {
    return of(target, Call.Status.EXACT, depth, PANEL.letters(target));
  }

  static Change change(int position, String removed, String added, @Nullable String protein) {
    return new Change(position, removed, added, Change.Form.SPELT, protein, 9, 10);
  }

  static SampleCalls sample(String name, Call... calls) {
    return new SampleCalls(name, SampleType.TEST_SAMPLE, 100, false, List.of(calls));
  }

  static CallTable table(Annotations annotations, SampleCalls... samples) {
    return CallTable.of(
        new Findings(new Catalogue(PANEL, annotations)),
        "panel.fa",
        SearchSpec.of(Mode.DETECT).build(),
        List.of(samples));
  }

  static String text(CallTable table, CallFormat format) {
    return new String(table.bytes(format), StandardCharsets.UTF_8);
  }

  private static Panel panel(String... namesAndLetters) {
    try (var source = ReferenceSource.of(SequenceBatch.of(namesAndLetters))) {
      return new Panel(source.reference(Alphabet.DNA));
    }
  }
}
