package io.nearmiss.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.gateway.cli.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In a command, '@' stands for the test's folder. */
@Timeout(180)
class LocateCommandTest {
  private static final String GUIDE = "GATTACAGGCTTAACGTCCA";
  private static final String SEARCH = "locate -p @guides.csv --metric hamming -k 1 --pam NGG ";

  @TempDir Path folder;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final StringWriter err = new StringWriter();

  @BeforeEach
  void writeInputs() throws IOException {
    Files.writeString(folder.resolve("guides.csv"), "Name,Sequence\r\nmy guide," + GUIDE + "\r\n");
    Files.writeString(
        folder.resolve("genome.fa"),
        ">a\n" + GUIDE + "TGA" + GUIDE + "tgg\n>b\nNNCCTTGGACGTTAAGCCTGTAATG\n");
  }

  private int run(String command) {
    out.reset();
    String[] words =
        Stream.of(command.split(" ")).map(w -> w.replace("@", folder + "/")).toArray(String[]::new);
    return Main.run(new Terminal(out, new PrintWriter(err, true), false, false), words);
  }

  private Stream<String> rows() {
    return out.toString(UTF_8).lines().skip(1).map(row -> row.replace('\t', ' '));
  }

  @Test
  void sequencesAndTheirIndexGiveTheSameRows() {
    assertThat(run("index @genome.fa -o @genome.nmi")).isZero();
    for (String target : new String[] {"@genome.fa", "@genome.nmi --filter index --stats"}) {
      assertThat(run(SEARCH + target)).isZero();
      assertThat(rows())
          .containsExactly("my_guide 0 20 + a 23 43 0 20=", "my_guide 0 20 - b 5 25 1 19=1X");
    }
    assertThat(err.toString()).contains("the target's index");
    assertThat(run(SEARCH + "@genome.nmi @genome.fa")).isZero();
    assertThat(rows()).hasSize(4);
  }

  @Test
  void literalsAreTheirOwnNamesAndShortOnesAreAnnouncedOnce() {
    assertThat(run("locate -p TGGRCGTT -p AC --costs no,no,no @genome.fa --strand forward"))
        .isZero();
    assertThat(rows()).contains("TGGRCGTT 0 8 + b 5 13 0 8=", "AC 0 2 + a 4 6 0 2=");
    assertThat(run("locate -p AC @genome.fa")).isZero();
    assertThat(err.toString()).containsOnlyOnce("too short");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sam", "bam"})
  void aPipesTargetsAreListedInTheHeaderAsAFilesAre(String format) throws IOException {
    assertThat(run(SEARCH + "@genome.fa --format " + format)).isZero();
    byte[] ofFile = out.toByteArray();
    InputStream realInput = System.in;
    try {
      System.setIn(Files.newInputStream(folder.resolve("genome.fa")));
      assertThat(run(SEARCH + "- --format " + format)).isZero();
    } finally {
      System.setIn(realInput);
    }
    assertThat(out.toByteArray()).isEqualTo(ofFile);
  }

  @Test
  void prettyOutputIsColouredOnlyWhenAsked() {
    assertThat(run(SEARCH + "@genome.fa --format pretty")).isZero();
    assertThat(out.toString(UTF_8)).contains("target   " + GUIDE + "TGG\n");
    assertThat(run(SEARCH + "@genome.fa --format pretty --color always")).isZero();
    assertThat(out.toString(UTF_8)).contains("\033[0;32m" + GUIDE);
  }

  @ParameterizedTest
  @CsvSource({
    "-p @guide.csv, 1, neither a file nor a pattern",
    "-p notes.txt --alphabet text, 1, neither a file nor a pattern",
    "-p SIINFEKL, 1, --alphabet protein",
    "-p ACGTAC --pam-side 5, 2, needs --pam",
    "-p ACGTAC --algorithm automaton, 2, --metric hamming"
  })
  void mistakesAreExplained(String options, int status, String message) {
    assertThat(run("locate @genome.fa " + options)).isEqualTo(status);
    assertThat(err.toString()).contains(message);
    assertThat(out.size()).isZero();
  }
}
