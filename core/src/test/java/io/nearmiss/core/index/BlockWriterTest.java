package io.nearmiss.core.index;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.io.cache.PageCache;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockWriterTest {
  private record Part(int from, int to) {}

  @Test
  void partsInAnyOrderLandInPlaceWithZerosBetween(@TempDir Path folder) throws IOException {
    int block = PageCache.HUGE_PAGE_BYTES;
    var random = new Random(1);
    byte[] expected = new byte[6 * block + 5];
    random.nextBytes(expected);
    Arrays.fill(expected, 100, 128, (byte) 0);
    List<Part> parts = new ArrayList<>(List.of(new Part(0, 100)));
    int[] cuts = {128, 128, block - 1, block + 7, 2 * block, 4 * block + 9, expected.length};
    for (int i = 1; i < cuts.length; i++) {
      parts.add(new Part(cuts[i - 1], cuts[i]));
    }
    Collections.shuffle(parts, random);
    Path file = folder.resolve("blocks");
    try (FileChannel out = FileChannel.open(file, CREATE_NEW, WRITE);
        Arena arena = Arena.ofConfined()) {
      MemorySegment all = arena.allocateFrom(JAVA_BYTE, expected);
      var writer = new BlockWriter(out, expected.length);
      for (Part part : parts) {
        writer.put(part.from(), all.asSlice(part.from(), part.to() - part.from()));
      }
      writer.finish();
    }
    assertThat(Arrays.mismatch(Files.readAllBytes(file), expected)).isEqualTo(-1);
  }
}
