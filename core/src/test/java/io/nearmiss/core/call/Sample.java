package io.nearmiss.core.call;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.call.evidence.Grades;
import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.Primer;
import io.nearmiss.core.rank.ReadGrouper;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Simulated reads of known genes, and their calls. */
final class Sample {
  private final Random random;
  private final SequenceBatch panel;
  private final List<String> reads = new ArrayList<>();
  private final Map<Integer, String> names = new HashMap<>();
  private final Map<Integer, Integer> poorBases = new HashMap<>();
  private final SearchSpec.Builder settings = SearchSpec.of(Mode.DETECT);
  private List<Primer> primers = List.of();
  private boolean qualities = true;
  private boolean uneven;

  /** A panel of alternating names and sequences. */
  Sample(Random random, String... panel) {
    this.random = random;
    this.panel = SequenceBatch.of(panel);
  }

  /** Reads of the whole gene, in surroundings of its own. */
  Sample longReads(String gene, int depth, double errors) {
    String locus = dna(200) + gene + dna(200);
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

  Sample namedRead(String name, String read) {
    names.put(reads.size(), name);
    return forwardRead(read);
  }

  /** The base at this index has a quality of 2. */
  Sample readWithAPoorBase(String read, int index) {
    boolean reverse = random.nextBoolean();
    poorBases.put(reads.size(), reverse ? read.length() - 1 - index : index);
    return forwardRead(reverse ? Sequences.reverseComplement(read) : read);
  }

  /** Two mates of 150 bases, with a rare error. */
  Sample pair(String fragment) {
    String name = "pair" + reads.size();
    for (int mate = 1; mate <= 2; mate++) {
      String strand = mate == 1 ? fragment : Sequences.reverseComplement(fragment);
      String read = strand.substring(0, Math.min(150, strand.length()));
      namedRead(name + "/" + mate, Sequences.mutate(random, read, random.nextInt(4) / 3, false));
    }
    return this;
  }

  /** Pairs from random places of a locus. */
  Sample pairs(String locus, int depth) {
    for (int n = 0; n < depth * (locus.length() - 350) / 300; n++) {
      int size = 250 + random.nextInt(200);
      int start = random.nextInt(locus.length() - size);
      pair(locus.substring(start, start + size));
    }
    return this;
  }

  <T> Sample with(Setting<T> setting, T value) {
    settings.set(setting, value);
    return this;
  }

  Sample withPrimers(Primer... given) {
    primers = List.of(given);
    return this;
  }

  Sample withUnevenQualities() {
    uneven = true;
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

  /** The one call that it must have. */
  Call only() {
    List<Call> calls = calls();
    assertThat(calls).hasSize(1);
    return calls.getFirst();
  }

  List<Call> calls() {
    return calls((_, _) -> {});
  }

  /**
   * {@code meddling} may reorder the segments, or give some of them to the caller and remove them.
   */
  List<Call> calls(BiConsumer<List<Segment>, Caller> meddling) {
    SearchSpec spec = settings.build();
    SequenceBatch batch =
        SequenceBatch.of(
            IntStream.range(0, reads.size())
                .boxed()
                .flatMap(i -> Stream.of(names.getOrDefault(i, "r" + i), reads.get(i)))
                .toArray(String[]::new));
    try (var source = ReferenceSource.of(panel);
        Search<?> search = Planner.plan(spec, source, Backend.AUTO);
        var grouper = new ReadGrouper(spec, batch)) {
      grouper.add(Searches.run(search, batch));
      grouper.finish();
      List<Segment> segments = new ArrayList<>();
      for (Results piece; (piece = grouper.poll()) != null; ) {
        HitBatch hits = piece.hits();
        for (int hit = 0; hit < hits.size(); hit++) {
          int read = hits.record(hit);
          if (Segment.isEvidence(hits, hit)) {
            int from = Segment.from(hits, hit);
            int to = Segment.to(hits, hit, batch.length(read));
            byte[] grades = Grades.unstated(batch.length(read));
            for (int at = 0; uneven && at < grades.length; at += 7) {
              grades[at] = 1;
            }
            if (poorBases.containsKey(read)) {
              grades[poorBases.get(read)] = 0;
            }
            segments.add(
                Segment.of(
                    batch.names(),
                    hits,
                    hit,
                    reads.get(read).substring(from, to).getBytes(US_ASCII),
                    qualities ? Arrays.copyOfRange(grades, from, to) : null,
                    batch.length(read)));
          }
        }
      }
      var caller =
          new Caller(new Panel(source.reference(Alphabet.DNA)), spec, Backend.AUTO, primers);
      meddling.accept(segments, caller);
      segments.forEach(segment -> caller.add("s", segment));
      return caller.calls("s");
    }
  }

  private String dna(int length) {
    return Sequences.random(random, "ACGT", length);
  }
}
