package io.nearmiss.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.io.write.Bgzf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files are read side by side, and nothing shows it. */
class ManyInputsTest {
  @TempDir Path folder;
  private final List<Path> files = new ArrayList<>();
  private final StringBuilder all = new StringBuilder();

  /** The second file is larger than one thread may read ahead. */
  @BeforeEach
  void writeInputs() throws IOException {
    Files.writeString(folder.resolve("host.fa"), ">host\n" + "GATTACA".repeat(10) + "\n");
    var random = new Random(1);
    for (int file = 0; file < 12; file++) {
      var text = new StringBuilder();
      for (int read = 0; read < (file == 1 ? 3000 : 20); read++) {
        text.append(">f").append(file).append('r').append(read).append('\n');
        random.ints(1000, 0, 4).forEach(base -> text.append("ACGT".charAt(base)));
        text.append('\n');
      }
      all.append(text);
      files.add(write(file, text.toString().getBytes(UTF_8)));
    }
  }

  @Test
  void readsKeepTheirOrderAndCompressedOutputItsBytes() {
    assertThat(CommandOutput.of(deplete("-t", 4))).isEqualTo(all.toString());
    CommandOutput.of(deplete("-t", 1, "-o", folder.resolve("one.fa.gz")));
    CommandOutput.of(deplete("-t", 7, "-o", folder.resolve("seven.fa.gz")));
    assertThat(folder.resolve("one.fa.gz")).hasSameBinaryContentAs(folder.resolve("seven.fa.gz"));
  }

  @Test
  void theFirstFaultyFileIsNamedAndLaterOnesSayNothing() throws IOException {
    Files.writeString(files.get(2), "@cut\nACGT\n+\n");
    Files.writeString(files.get(3), "@also\nACGT\n");
    Files.writeString(files.get(4), ">peptide\n" + "MKLFEPQIW".repeat(50) + "\n");
    assertThat(CommandOutput.messages(1, deplete("-t", 8)).lines())
        .singleElement()
        .asString()
        .contains(files.get(2).toString());
  }

  private Object[] deplete(Object... options) {
    List<Object> words = new ArrayList<>(List.of("deplete", "-r", folder.resolve("host.fa")));
    words.addAll(files);
    words.addAll(List.of(options));
    return words.toArray();
  }

  /** Plain, BGZF or gzip, in turn. */
  private Path write(int number, byte[] plain) throws IOException {
    Path file = folder.resolve("reads" + number);
    try (var raw = Files.newOutputStream(file);
        var out = number % 3 == 2 ? new GZIPOutputStream(raw) : raw) {
      out.write(number % 3 == 1 ? Bgzf.compress(plain) : plain);
      out.write(number % 3 == 1 ? Bgzf.endMarker() : new byte[0]);
    }
    return file;
  }
}
