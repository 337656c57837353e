package io.nearmiss.core.varint;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PackerTest {
  @Test
  void theBytesAreThoseOfLeb128() {
    var out = new Packer(0).number(0).number(127).number(128).number(16_383).number(16_384);
    out.signed(-1).signed(64).text("é");
    assertThat(HexFormat.ofDelimiter(" ").formatHex(out.toBytes()))
        .isEqualTo("00 7f 80 01 ff 7f 80 80 01 01 80 01 02 c3 a9");
  }

  @Test
  void numbersOfEverySizeComeBack() {
    var random = new Random(3);
    long[] values =
        LongStream.concat(
                LongStream.range(0, 64 * 3).map(i -> (1L << i / 3) + i % 3 - 1),
                random.longs(2000).map(value -> value >> random.nextInt(64)))
            .toArray();
    var out = new Packer(1);
    for (long value : values) {
      out.number(value).signed(value);
    }
    var in = new Unpacker(out.toBytes());
    for (long value : values) {
      assertThat(in.number()).isEqualTo(value);
      assertThat(in.signed()).isEqualTo(value);
    }
    assertThat(in.hasMore()).isFalse();
  }
}
