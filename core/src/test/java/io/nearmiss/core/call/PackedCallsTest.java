package io.nearmiss.core.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.call.allele.FamilyCalls;
import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.varint.Packer;
import io.nearmiss.core.varint.Unpacker;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PackedCallsTest {
  @Test
  void segmentsAndFamiliesThatWerePackedGiveTheSameCalls() {
    var random = new Random(1);
    String deep = Sequences.random(random, "ACGT", 400);
    String thin = Sequences.random(random, "ACGT", 300);
    Sample sample =
        new Sample(random, "deep", deep, "thin", thin)
            .longReads(Sequences.mutate(random, deep, 2, false), 130, 0.04)
            .eachRead(3, read -> thin.substring(0, 100 + read) + "N" + thin.substring(101 + read));
    List<Integer> helped = new ArrayList<>();

    List<Call> calls =
        sample.calls(
            (segments, caller) -> {
              var out = new Packer();
              segments.forEach(segment -> segment.pack(out));
              segments.clear();
              for (var in = new Unpacker(out.toBytes()); in.hasMore(); ) {
                caller.add("s", Segment.unpack(in));
              }
              caller.calls(
                  "s",
                  packed -> {
                    List<FamilyCalls> made = caller.callPacked(packed.get());
                    helped.add(made.size());
                    return made;
                  });
            });

    assertThat(helped).containsExactly(2);
    assertThat(calls).hasSize(2).usingRecursiveComparison().isEqualTo(sample.calls());
  }
}
