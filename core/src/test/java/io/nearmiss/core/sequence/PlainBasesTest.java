package io.nearmiss.core.sequence;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Code that takes eight plain bases at once must treat every other byte as one at a time does. */
class PlainBasesTest {
  private static final String BASES = "GATTacagGCTTAACgtCCAtg";

  @Test
  void everyByteAtEveryPlaceGetsItsOwnCodeAndPlanes() {
    for (int value = 0; value < 256; value++) {
      for (int place = 1; place < BASES.length(); place++) {
        byte[] letters = BASES.getBytes(StandardCharsets.US_ASCII);
        letters[place] = (byte) value;
        byte[] codes = new byte[letters.length + 2];
        Alphabet.DNA.encode(letters, 1, letters.length, codes, 3);
        byte[] expected = new byte[codes.length];
        IntStream.range(1, letters.length)
            .forEach(i -> expected[i + 2] = Alphabet.DNA.code(letters[i]));
        assertThat(codes).isEqualTo(expected);
        for (int count : new int[] {7, 8, 15, 16}) {
          assertThat(ReferencePacker.planes(letters, 1, count)).isEqualTo(planes(expected, count));
        }
      }
    }
  }

  private static long planes(byte[] codes, int count) {
    long planes = 0;
    for (int i = 0; i < count; i++) {
      int code = codes[3 + i];
      planes |= (code >= 4 ? 1L : 0) << i;
      planes |= (code == 2 || code == 8 ? 1L : 0) << 16 + i;
      planes |= (code == 0 ? 1L : 0) << 32 + i;
    }
    return planes;
  }
}
