package io.nearmiss.node.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import io.nearmiss.core.hit.HitBatch;
import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PackedHitsTest {
  private final Random random = new Random(7);

  private int[] numbers(int count) {
    int[] edges = {0, -1, 63, 64, Integer.MAX_VALUE, Integer.MIN_VALUE};
    return random
        .ints(count)
        .map(n -> n % 3 == 0 ? edges[random.nextInt(edges.length)] : n >> random.nextInt(32))
        .toArray();
  }

  @Test
  void anyNumbersComeBackAsTheyWere() throws IOException {
    var mapper = new CBORMapper();
    for (int size : new int[] {0, 1, 2, 5000}) {
      var hits = new HitBatch(numbers(8 * size), numbers(3 * size));
      byte[] bytes = mapper.writeValueAsBytes(new Protocol.Hits(1, hits, true));
      assertThat(mapper.readValue(bytes, Protocol.Hits.class).hits())
          .usingRecursiveComparison()
          .isEqualTo(hits);
    }
  }
}
