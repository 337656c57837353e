package io.nearmiss.core.engine.deplete;

import static io.nearmiss.core.index.Syncmers.LENGTH;
import static io.nearmiss.core.oracle.Sequences.noisy;
import static io.nearmiss.core.oracle.Sequences.random;
import static io.nearmiss.core.oracle.Sequences.reverseComplement;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.index.HostIndex;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.sequence.ByteRows;
import java.lang.foreign.Arena;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NeighboursTest {
  @Test
  void everySeedThatIsOneEditAwayIsFoundAndCanBeLaid() {
    var random = new Random(1);
    for (int round = 0; round < 40; round++) {
      String host = random(random, round % 2 == 0 ? "ACGT" : "AAATTTCG", 30 + 3 * round);
      String read = noisy(random, round % 3 == 0 ? reverseComplement(host) : host, 0.06);
      try (var source = ReferenceSource.of(Sequences.batch(List.of(host)));
          Arena arena = Arena.ofShared()) {
        HostIndex index = HostIndex.of(source, arena);
        Set<Long> found = laid(index, Sequences.batch(List.of(read)).letters());
        for (int entry = 0; entry < index.positions().byteSize() / 4; entry++) {
          int at = (int) (index.position(entry) - index.reference().start(0));
          String seed = host.substring(at, at + LENGTH);
          String both = read + " " + reverseComplement(read);
          if (!both.contains(seed)) {
            assertThat(found.contains(index.position(entry)))
                .as("%s in %s", seed, read)
                .isEqualTo(isOneEditFrom(seed, both));
          }
        }
      }
    }
  }

  private static Set<Long> laid(HostIndex index, ByteRows letters) {
    var placement = new Placement(index.reference());
    placement.load(letters, 0);
    Set<Long> found = new HashSet<>();
    new Neighbours(index)
        .find(
            letters,
            0,
            (offset, length, range) ->
                IntStream.range((int) range, (int) (range >>> 32))
                    .mapToLong(index::position)
                    .filter(place -> placement.lay(offset, length, 1, place))
                    .forEach(found::add));
    return found;
  }

  private static boolean isOneEditFrom(String seed, String text) {
    for (int at = 0; at < LENGTH; at++) {
      String before = seed.substring(0, at);
      for (String base : List.of("A", "C", "G", "T")) {
        if (text.contains(before + base + seed.substring(at + 1))
            || text.contains(before + base + seed.substring(at))) {
          return true;
        }
      }
      if (text.contains(before + seed.substring(at + 1))) {
        return true;
      }
    }
    return false;
  }
}
