package io.nearmiss.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.gateway.cli.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What every command shares. In a command, '@' stands for the test's folder. */
@Timeout(180)
class CommandLineTest {
  private static final String READ = "GATTACAGGCTTAACGTCCA";
  private static final String MAP = "map -r @genome.fa -k 1 @reads.fa";
  private static final String HITS =
      """
      #query query_start query_end strand target target_start target_end distance cigar
      r 0 20 + chr 4 24 1 9=1X10=
      r 0 20 + chr 28 48 0 20=
      """
          .replace(' ', '\t');

  @TempDir Path folder;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final StringWriter err = new StringWriter();

  @BeforeEach
  void writeInputs() throws IOException {
    Files.writeString(folder.resolve("genome.fa"), ">chr\nTTTTGATTACAGGATTAACGTCCATTTT" + READ);
    Files.writeString(folder.resolve("reads.fa"), ">r\n" + READ + "\n>short\nA\n");
    Files.writeString(folder.resolve("cut.fq"), "@r\n" + READ + "\n+\nII");
  }

  @Test
  void anIndexGivesTheSequencesHits() {
    assertThat(run("index @genome.fa -o @genome.nmi")).isZero();
    assertThat(run(MAP)).isZero();
    assertThat(run("map -r @genome.nmi -k 1 @reads.fa --threads 3")).isZero();
    assertThat(out.toString(UTF_8)).isEqualTo(HITS + HITS);
  }

  @Test
  void statisticsAndOmissionsGoToStandardError() {
    assertThat(run(MAP + " --max-hits 1 --stats")).isZero();
    assertThat(out.toString(UTF_8)).hasLineCount(2);
    assertThat(err.toString().replaceAll(" +", " "))
        .contains("--max-hits 1 cut 1 hit", "1 query is too short", "plan: ", "candidates: ")
        .contains(
            "\nrecords: 2\n", "\nhits: 1\n", "too short: 1\n", "cut hits: 1\n", "verify time");
  }

  @Test
  void anEmptyInputIsWorthAWarning() throws IOException {
    Files.createFile(folder.resolve("empty.fq"));
    assertThat(run(MAP + " @empty.fq")).isZero();
    assertThat(out.toString(UTF_8)).isEqualTo(HITS);
    assertThat(err.toString()).containsOnlyOnce("holds no records").contains("empty.fq holds no");
  }

  @Test
  void theExtensionPicksFormatAndCompression() throws IOException {
    assertThat(run(MAP + " --best -o @hits.bed.gz")).isZero();
    try (var in = new GZIPInputStream(Files.newInputStream(folder.resolve("hits.bed.gz")))) {
      assertThat(in).hasContent("chr\t28\t48\tr\t0\t+\n");
    }
    assertThat(run(MAP + " -o @hits.sam --format TSV")).isZero();
    assertThat(folder.resolve("hits.sam")).hasContent(HITS);
  }

  @Test
  void ourBamIsAlsoAnInput() {
    assertThat(run(MAP + " -o @hits.bam")).isZero();
    assertThat(run("map -r @genome.fa -k 1 @hits.bam")).isZero();
    assertThat(out.toString(UTF_8)).isEqualTo(HITS);
  }

  @Test
  void locateListsItsTargetsInTheSamHeader() {
    assertThat(run("locate -p @reads.fa -k 0 @genome.fa --format sam")).isZero();
    assertThat(out.toString(UTF_8)).contains("@SQ\tSN:chr\tLN:48\n", "\nr\t0\tchr\t29\t255\t20=\t");
  }

  @Test
  void aFailureLeavesTheEarlierFileAlone() throws IOException {
    Path earlier = Files.writeString(folder.resolve("hits.tsv"), "earlier");
    assertThat(run(MAP + " @cut.fq -o @hits.tsv")).isOne();
    assertThat(err.toString()).contains("cut.fq: record 1 (r): the input is cut off");
    assertThat(earlier).hasContent("earlier");
    assertThat(folder).isDirectoryNotContaining("glob:**.partial");
  }

  @Test
  void aLinkIsWrittenThrough() throws IOException {
    Path target = Files.writeString(folder.resolve("target"), "earlier");
    Path link = Files.createSymbolicLink(folder.resolve("link"), target);
    assertThat(run(MAP + " -o @link")).isZero();
    assertThat(link).isSymbolicLink();
    assertThat(target).hasContent(HITS);
  }

  @Test
  void aClosedPipeEndsQuietlyButAFullDiskDoesNot() {
    assertThat(run(failingWith("Broken pipe"), MAP)).isZero();
    assertThat(err.toString()).isEmpty();
    assertThat(run(failingWith("No space left on device"), MAP)).isOne();
    assertThat(err.toString()).contains("cannot write standard output: No space left");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          mop => 2 => Did you mean
          map @reads.fa => 2 => --reference
          map -r @genome.fa @reads.fa -k -1 => 2 => k must be from 0
          map -r @genome.fa @reads.fa -k 1 --error-rate 0.1 => 2 => not both
          map -r @genome.fa @reads.fa --error-rate NaN => 2 => error rate must be
          map -r @genome.fa @reads.fa --format xls => 2 => choose tsv, csv, sam
          map -r @genome.fa @reads.fa --threads 0 => 2 => --threads must be
          map -r @genome.fa @reads.fa --max-hits 0 => 2 => --max-hits must be
          map -r @genome.fa @reads.fa -o @reads.fa => 2 => would be overwritten
          map -r @genome.fa @reads.fa -o @hits.sam.zst => 2 => only as .gz
          index - - -o @x.nmi => 2 => only once
          map -r - - => 2 => only once
          screen -r @genome.fa @reads.fa --window 3 => 2 => below the window
          index @genome.fa -o @genome.fa => 2 => would be overwritten
          index @genome.fa -o @x.nmi --stride 0 => 2 => --stride must be
          map -r @genome.fa @reads.fa @absent => 1 => absent: no such file
          map -r @cut.fq @reads.fa => 1 => cut.fq: record 1
          map -r @genome.fa @reads.fa -o @absent/hits => 1 => there is no folder
          """)
  void aRefusalHasItsStatusAndCause(String command, int status, String cause) {
    assertThat(run(command)).isEqualTo(status);
    assertThat(err.toString()).contains(cause).doesNotContain("Exception");
    assertThat(out.size()).isZero();
  }

  @Test
  void everyCommandsHelpHasExamplesThatParse() {
    var terminal = new Terminal(out, new PrintWriter(err), false, false);
    for (String name : Main.commandLine(terminal, "").getSubcommands().keySet()) {
      out.reset();
      assertThat(run(name + " --help")).isZero();
      var examples = Pattern.compile("(?m)^ +\\S*(?:.* \\S*)?nearmiss (" + name + "\\b[^|>#)\n]*)");
      String help = out.toString(UTF_8).replace("\\\n", "");
      List<String> found =
          examples
              .matcher(help.substring(help.indexOf("\nExample") + 1))
              .results()
              .map(r -> r.group(1))
              .toList();
      assertThat(help).as(name).contains("\nExample");
      assertThat(found).as(name).isNotEmpty();
      found.forEach(example -> Main.commandLine(terminal, name).parseArgs(words(example)));
    }
  }

  @Test
  void devicesListsEveryBackEndWithOrWithoutOpenCl() {
    assertThat(run("devices")).isZero();
    assertThat(out.toString(UTF_8)).containsSubsequence("scalar", "-bit vectors", "opencl", "auto");
  }

  @Test
  void devicesRefusesHalfOfABenchmarksData() {
    assertThat(run("devices --benchmark reads.fq")).isEqualTo(2);
    assertThat(run("devices -r genome.fa reads.fq")).isEqualTo(2);
  }

  @Test
  void completionKnowsEveryCommand() {
    assertThat(run("completion")).isZero();
    assertThat(out.toString(UTF_8)).contains("_picocli_nearmiss_serve", "--error-rate", "hamming");
  }

  @Test
  void theClassListsCommandsSucceed() throws IOException {
    assertThat(ClassListRun.run(folder)).isZero();
  }

  private static String[] words(String example) {
    Stream<MatchResult> words = Pattern.compile("'[^']*'|\\S+").matcher(example).results();
    return words.map(word -> word.group().replace("'", "")).toArray(String[]::new);
  }

  private static OutputStream failingWith(String message) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        throw new IOException(message);
      }
    };
  }

  private int run(String command) {
    return run(out, command);
  }

  private int run(OutputStream results, String command) {
    List<String> words = new ArrayList<>();
    for (String word : command.split(" ")) {
      words.add(word.replace("@", folder + "/"));
    }
    var terminal = new Terminal(results, new PrintWriter(err, true), false, false);
    return Main.run(terminal, words.toArray(String[]::new));
  }
}
