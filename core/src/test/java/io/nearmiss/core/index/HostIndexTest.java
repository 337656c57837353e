package io.nearmiss.core.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.sequence.BadInputException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostIndexTest {
  @TempDir Path folder;

  @Test
  void threadsChangeNoByteAndEverySeedIsFoundAtItsPlace() {
    var random = new Random(1);
    String host = Sequences.random(random, "ACGT", 3 << 20) + "A".repeat(5000);
    Path file = write(host, 3);
    assertThat(file).hasSameBinaryContentAs(write(host, 1));
    assertThat(file.toFile().length()).isLessThan((long) (1.35 * host.length()));
    try (Arena arena = Arena.ofShared()) {
      HostIndex index = IndexFile.openHost(file, arena);
      var seeds = new HostLookup(index);
      for (long from : new long[] {100, (1 << 20) - 200, (3 << 20) - 3900}) {
        index.reference().copyCodes(from, Syncmers.BLOCK + Syncmers.LENGTH - 1, seeds.codes(), 0);
        int count = seeds.find(Syncmers.BLOCK);
        assertThat(count).isGreaterThan(Syncmers.BLOCK / 7);
        for (int i = 0; i < count; i++) {
          long place = from + seeds.offset(i);
          IntStream entries = IntStream.range((int) seeds.range(i), (int) (seeds.range(i) >>> 32));
          assertThat(entries.filter(entry -> index.position(entry) == place)).hasSize(1);
        }
      }
    }
  }

  /** A change to the seeds or their keys would make stored indexes miss reads in silence. */
  @Test
  void formatOneIsStillWrittenTheSame() throws IOException {
    var checksum = new CRC32();
    checksum.update(Files.readAllBytes(write(Sequences.random(new Random(1), "ACGT", 9000), 1)));
    assertThat(checksum.getValue()).isEqualTo(3_088_024_463L);
  }

  @Test
  void damageAndLaterFormatsAreRefused() throws IOException {
    Path file = write("GATTACAGGCTTAACGTCCA".repeat(20), 1);
    byte[] whole = Files.readAllBytes(file);
    byte[] later = whole.clone();
    later[IndexHeader.MAGIC_BYTES]++;
    byte[] changed = whole.clone();
    changed[whole.length - 100]++;
    var faults =
        Map.of(
            "format 2 is unknown", later,
            "checksum is wrong", changed,
            "it has 200 bytes", Arrays.copyOf(whole, 200));
    for (var fault : faults.entrySet()) {
      Files.write(file, fault.getValue());
      try (Arena arena = Arena.ofShared()) {
        assertThatThrownBy(() -> IndexFile.openHost(file, arena))
            .isInstanceOf(BadInputException.class)
            .hasMessageContaining(fault.getKey());
      }
    }
  }

  private Path write(String host, int threads) {
    Path file = folder.resolve(threads + ".nmh");
    try (var source = ReferenceSource.of(Sequences.batch(List.of(host)))) {
      IndexFile.writeHost(source.threads(threads), file);
    }
    return file;
  }
}
