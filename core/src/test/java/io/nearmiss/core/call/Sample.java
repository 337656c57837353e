package io.nearmiss.core.call;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.rank.ReadGrouper;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Bases;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** Simulated reads of known genes, and their calls. */
final class Sample {
  private final Random random;
  private final SequenceBatch panel;
  private final List<String> reads = new ArrayList<>();
  private boolean qualities = true;

  /** A panel of alternating names and sequences. */
  Sample(Random random, String... panel) {
    this.random = random;
    this.panel = SequenceBatch.of(panel);
  }

  /** Reads of the whole gene, in surroundings of its own. */
  Sample longReads(String gene, int depth, double errors) {
    String locus = dna(140) + gene + dna(140);
    return eachRead(depth, _ -> Sequences.noisy(random, locus, errors));
  }

  Sample shortReads(String gene, int depth) {
    String locus = dna(150) + gene + dna(150);
    int count = depth * (locus.length() - 150) / 150;
    return eachRead(
        count,
        i -> {
          int start = i * (locus.length() - 150) / count;
          return Sequences.mutate(
              random, locus.substring(start, start + 150), random.nextInt(3) / 2, false);
        });
  }

  /** Adds reads, on either strand in turn. */
  Sample eachRead(int count, IntFunction<String> read) {
    for (int i = 0; i < count; i++) {
      reads.add(i % 2 == 0 ? read.apply(i) : Sequences.reverseComplement(read.apply(i)));
    }
    return this;
  }

  Sample forwardRead(String read) {
    reads.add(read);
    return this;
  }

  Sample withoutQualities() {
    qualities = false;
    return this;
  }

  /** Each call as its target, status and changes. */
  List<String> rows() {
    return calls().stream()
        .map(
            call ->
                (panel.name(call.target())
                        + " "
                        + call.status()
                        + " "
                        + call.changes().stream()
                            .map(Change::text)
                            .collect(Collectors.joining(",")))
                    .strip())
        .toList();
  }

  /** What these haplotypes become, once their holes are filled from the reads. */
  List<String> withHolesFilled(String... haplotypes) {
    var reservoir = new Reservoir();
    var _ = calls((fragments, _) -> fragments.forEach(reservoir::add));
    var found = new Haplotypes(reservoir.reads(), 1);
    for (String letters : haplotypes) {
      byte[] codes =
          Bases.of(Sequences.batch(List.of(letters)).letters(), 0, false)
              .codes(0, letters.length());
      found.all.add(new Haplotype(0, codes, false, new Extender(Backend.AUTO)));
    }
    new Grafts(found).fillHole();
    return found.all.stream()
        .map(each -> new String(Bases.of(each.codes).letters(0, each.codes.length), US_ASCII))
        .toList();
  }

  List<Call> calls() {
    return calls((_, _) -> {});
  }

  /**
   * {@code meddling} may reorder the fragments, or give some of them to the caller and remove them.
   */
  List<Call> calls(BiConsumer<List<Fragment>, Caller> meddling) {
    SearchSpec spec = SearchSpec.of(Mode.DETECT).build();
    SequenceBatch batch = Sequences.batch(reads);
    try (var source = ReferenceSource.of(panel);
        Search<?> search = Planner.plan(spec, source, Backend.AUTO);
        var grouper = new ReadGrouper(spec, batch)) {
      grouper.add(Searches.run(search, batch));
      grouper.finish();
      List<Fragment> fragments = new ArrayList<>();
      for (Results piece; (piece = grouper.poll()) != null; ) {
        HitBatch hits = piece.hits();
        for (int hit = 0; hit < hits.size(); hit++) {
          int read = hits.record(hit);
          if (Fragment.isEvidence(hits, hit)) {
            fragments.add(
                new Fragment(
                    batch.names(),
                    hits,
                    hit,
                    batch.letters().bytes(),
                    batch.letters().start(read),
                    batch.length(read),
                    qualities));
          }
        }
      }
      var caller = new Caller(new Panel(source.reference(Alphabet.DNA)), spec, Backend.AUTO);
      meddling.accept(fragments, caller);
      fragments.forEach(fragment -> caller.add("s", fragment));
      return caller.calls("s");
    }
  }

  private String dna(int length) {
    return Sequences.random(random, "ACGT", length);
  }
}
