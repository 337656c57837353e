package io.nearmiss.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.gateway.client.Genes;
import io.nearmiss.gateway.http.Server;
import io.nearmiss.gateway.http.ServerSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClientCommandsTest {
  @TempDir Path folder;
  private final InputStream realInput = System.in;
  private Path genes;
  private Server server;

  @BeforeEach
  void writeGenes() throws IOException {
    genes = write("genes.fa", Genes.fasta("first", "second"));
  }

  @AfterEach
  void stop() {
    System.setIn(realInput);
    if (server != null) {
      server.close();
    }
  }

  @Test
  void demoPrintsHitsAnAlertAndTheGeneThatIsThereFirst() throws Exception {
    var demo = new Background("demo");
    assertThat(demo.status()).as(demo.err()).isZero();
    assertThat(String.join("\n", demo.lines()))
        .startsWith("#sample\ttarget\tstatus\t")
        .contains(
            "icu-sink\tcarbapenemase-1\texact", "ward-drain\tgyrase\tvariant", "248C>T (S83L)")
        .contains("\tblank-control");
    assertThat(demo.err())
        .containsPattern("ALERT: carbapenemase(-1)? in icu-sink")
        .containsPattern("found: Ciprofloxacin: gyrase S83L \\d\\d%")
        .contains(
            "failed-library: no reads",
            "finished: 1,500 reads",
            "type 1 in simulated-mlst",
            "found: Meropenem: carbapenemase-1",
            "river has enough reads");
  }

  @Test
  void watchGivesTheCommandLinesHitsUnderTheSheetsNamesAndFailsForABadFile() throws Exception {
    Path early = write("run/fastq_pass/barcode01/a.fastq", Genes.reads(Genes.FIRST, 0, 9, ""));
    write("sheet.csv", "barcode,alias\nbarcode02,soil\n");
    var watch =
        new Background(
            words(
                "watch @run -r @genes.fa --port 0 --with-sample --sample-sheet @sheet.csv --alert second,2"));
    watch.awaitLines(10);
    Path late = write("run/fastq_pass/barcode02/a.fastq", Genes.reads(Genes.SECOND, 9, 14, ""));
    write("run/fastq_pass/barcode02/bad.fastq", "not reads\n");
    write("run/final_summary_1.txt", "");
    assertThat(watch.status()).isEqualTo(1);
    assertThat(watch.err()).contains("ALERT: second in soil", "barcode02/bad.fastq", "finished");
    assertThat(watch.lines().stream().map(line -> line.replaceAll("(\t[^\t]*){2}$", "")))
        .containsExactlyElementsOf(screen(early, late));
    assertThat(watch.lines().get(9)).endsWith("\tbarcode01\t9");
    assertThat(watch.lines().get(14)).endsWith("\tsoil\t14");
  }

  @Test
  void watchResumesTheRunThatItWasStoppedIn() throws Exception {
    Path early = write("run/a.fastq", Genes.reads(Genes.FIRST, 0, 3, ""));
    Path root = folder.resolve("run");
    server = Server.start(settings().watchRoot(root));
    var stopped =
        new Background(
            words("watch @run -r @genes.fa --alert first --retry-for 0 --server", server.uri()));
    stopped.awaitLines(4);
    // Newer, and the same but for a setting that the others leave to its default.
    var stricter =
        new Background(
            words(
                "watch @run -r @genes.fa --alert first -k 0 --retry-for 0 --server", server.uri()));
    stricter.awaitLines(4);
    server.close();
    assertThat(stopped.status()).isEqualTo(1);
    assertThat(stricter.status()).isEqualTo(1);

    Path late = write("run/b.fastq", Genes.reads(Genes.SECOND, 3, 5, ""));
    var again =
        new Background(words("watch @run -r @genes.fa --alert first --data @data --port 0 --once"));
    assertThat(again.status()).as(again.err()).isZero();
    assertThat(again.err()).contains("resuming");
    assertThat(again.lines()).isEqualTo(screen(early, late));
  }

  @Test
  void submitAndTailCarryOnThroughARestartWithNoHitLostOrDoubled() throws Exception {
    String before = Genes.reads(Genes.FIRST, 0, 20, "");
    String after = Genes.reads(Genes.SECOND, 20, 50, "");
    int port = ChildJvm.freePort();
    server = Server.start(settings().port(port));
    Pipe pipe = Pipe.open();
    System.setIn(Channels.newInputStream(pipe.source()));
    var submit = new Background("submit", "-r", genes, "-", "--server", server.uri());
    submit.awaitLines(1);
    var tail = new Background("tail", submit.lines().getFirst(), "--server", server.uri());
    try (OutputStream reads = Channels.newOutputStream(pipe.sink())) {
      reads.write(before.getBytes(UTF_8));
      tail.awaitLines(21);

      server.close();
      tail.awaitErr("trying again");
      reads.write(after.getBytes(UTF_8));
      server = Server.start(settings().port(port));
    }
    assertThat(submit.status()).as(submit.err()).isZero();
    assertThat(tail.status()).as(tail.err()).isZero();
    assertThat(tail.lines()).isEqualTo(screen(write("all.fastq", before + after)));
  }

  @Test
  void submitSendsTheRestAfterABadFileAndMayBeRepeated() throws Exception {
    server = Server.start(settings());
    Path one = write("fastq_pass/barcode01/a.fastq", Genes.reads(Genes.FIRST, 0, 4, ""));
    Path two = write("fastq_pass/soil/a.fastq", Genes.reads(Genes.SECOND, 4, 7, ""));
    var first =
        new Background(
            "submit", "-r", genes, write("bad.fq", "?\n"), one, "--server", server.uri());
    assertThat(first.status()).isEqualTo(1);
    assertThat(first.err())
        .contains("bad.fq", "fastq_pass/barcode01/a.fastq: 4 reads", "stays open");

    String run = first.lines().getFirst();
    Path respelled = two.resolveSibling("../barcode01/a.fastq");
    var again =
        new Background(
            "submit", "--run", run, "--finish", respelled, two, "--server", server.uri());
    assertThat(again.status()).as(again.err()).isZero();
    var tail =
        new Background(words("tail --sample soil --after 5 --format jsonl --server", server.uri()));
    assertThat(tail.status()).isEqualTo(1);
    assertThat(tail.err()).contains("finished: 7 reads, 7 hits");
    assertThat(tail.lines()).hasSize(2).allMatch(line -> line.contains("\"sample\":\"soil\""));

    refuses(1, "nosuchrun", "tail", "nosuchrun", "--server", server.uri());
    refuses(1, "no stored reference", "submit", "-r", "absent", one, "--server", server.uri());
    refuses(1, "--watch-root", "watch", folder, "-r", "genes", "--server", server.uri());
  }

  @Test
  void submitInParallelStoresEachFileOnceAndGoesOnPastABadOne() throws Exception {
    server = Server.start(settings());
    Path[] files = new Path[7];
    for (int n = 0; n < files.length; n++) {
      files[n] = write(n + ".fq", Genes.reads(Genes.FIRST, 3 * n, 3 * n + 3, ""));
    }
    write("bad.fq", "?\n");
    String options = "submit -r @genes.fa --parallel 3 --server " + server.uri() + " @bad.fq";
    var submit = new Background(words(options, (Object[]) files));
    assertThat(submit.status()).isEqualTo(1);
    assertThat(submit.err()).contains("bad.fq: record 1", "stays open");

    var finish =
        new Background(
            words(
                "submit --finish @0.fq --server",
                server.uri(),
                "--run",
                submit.lines().getFirst()));
    assertThat(finish.status()).as(finish.err()).isZero();
    var tail = new Background("tail", "--server", server.uri());
    assertThat(tail.status()).isEqualTo(1);
    assertThat(tail.err()).contains("finished: 21 reads");
    assertThat(tail.lines()).containsExactlyInAnyOrderElementsOf(screen(files));
  }

  @Test
  void aStoppedWatchWritesWhatThereIsAndResumesOnlyUnderItsOwnSheet() throws Exception {
    write("run/fastq_pass/barcode01/a.fastq", Genes.reads(Genes.FIRST, 0, 9, ""));
    write("sheet.csv", "barcode,alias\nbarcode01,wrong\n");
    Object[] command =
        words(
            "watch @run -r @genes.fa --mode detect --port 0 --data @data --sample-sheet @sheet.csv -o @calls.csv");
    try (var watch = ChildJvm.start(folder, command)) {
      watch.awaitLog("watching");
      watch.signal("TERM");
      watch.awaitExit();
    }
    assertThat(Files.readAllLines(folder.resolve("calls.csv")))
        .last()
        .isEqualTo("# incomplete: the run has not finished");

    write("sheet.csv", "barcode,alias\nbarcode01,right\n");
    assertThat(CommandOutput.messages(2, command)).contains("began with another sample sheet");
  }

  @Test
  void watchFollowsLinksUnderTheRootThatItIsGiven() throws Exception {
    Path reads = write("archive/a.fastq", Genes.reads(Genes.FIRST, 0, 3, ""));
    Files.createSymbolicLink(Files.createDirectory(folder.resolve("run")).resolve("a.fq"), reads);

    var watch = new Background(words("watch @run -r @genes.fa --port 0 --once --watch-root @"));

    assertThat(watch.status()).as(watch.err()).isZero();
    assertThat(watch.lines()).hasSize(4).isEqualTo(screen(reads));
  }

  @Test
  void aServersWorkIsAnnouncedAsLocalWorkIs() throws Exception {
    server = Server.start(settings());
    String twice = Genes.fasta("first", "second") + Genes.fasta("first", "copy");
    write("twice.fa", twice);
    write("reads.fq", Genes.reads(Genes.SECOND, 0, 2, "") + "@short\nACGT\n+\nIIII\n");
    List<String> warnings =
        CommandOutput.messages(0, words("screen -r @twice.fa @reads.fq --max-hits 1"))
            .lines()
            .map(line -> line.replaceAll(".*twice\\.fa", ""))
            .toList();
    assertThat(warnings).hasSize(3);

    System.setIn(new ByteArrayInputStream(twice.getBytes(UTF_8)));
    var submit = new Background(words("submit -r - @reads.fq --max-hits 1 --server", server.uri()));
    assertThat(submit.status()).as(submit.err()).isZero();
    assertThat(submit.err()).contains(warnings);
    assertThat(
            CommandOutput.messages(
                0, words("compare @reads.fq @twice.fa -w 48 --max-hits 1 --server", server.uri())))
        .contains(warnings);

    String run = submit.lines().getFirst();
    assertThat(CommandOutput.messages(1, "submit", "--run", run, genes, "--server", server.uri()))
        .contains("is finished")
        .doesNotContain("stays open");
  }

  @Test
  void submitTakesTheOptionsOfLocate() throws Exception {
    server = Server.start(settings());
    write("primer.fa", ">p\n" + Genes.FIRST.substring(0, 10) + Genes.FIRST.substring(11, 24));
    String search = " @primer.fa @genes.fa -k 3 --costs no,no,3";
    String run =
        CommandOutput.of(words("submit --mode locate -r" + search + " --server", server.uri()));

    assertThat(CommandOutput.of("tail", run.strip(), "--server", server.uri()))
        .contains("\tfirst\t0\t24\t3\t")
        .isEqualTo(CommandOutput.of(words("locate -p" + search)));
  }

  @Test
  void refusesSlipsBeforeStartingAnything() throws Exception {
    refuses(2, "no folder", "watch", folder.resolve("absent"), "-r", genes);
    refuses(2, "-r", "watch", folder);
    refuses(2, "TARGET,READS,BREADTH", "watch", folder, "-r", genes, "--alert", "first,3,80%");
    refuses(2, "from 0 to 1", "watch", folder, "-r", genes, "--alert", "first,3,80");
    refuses(2, "below the window", "watch", folder, "-r", genes, "-w", 3);
    refuses(1, "is a folder", "watch", folder, "-r", genes, "--sample-sheet", folder);
    refuses(2, "tsv, csv or jsonl", "watch", folder, "-r", genes, "-o", folder.resolve("hits.bam"));
    refuses(1, "barcode and alias", "watch", folder, "-r", genes, "--sample-sheet", genes);
    refuses(2, "-k is for a new run", "submit", "--run", "1", "-k", 1, genes);
    refuses(2, "at least 1", "submit", "-r", genes, genes, "--parallel", 0);
    refuses(2, "not an address", "tail", "--server", "ftp://127.0.0.1");
  }

  private static void refuses(int status, String cause, Object... arguments) throws Exception {
    var command = new Background(arguments);
    assertThat(command.status()).as(command.err()).isEqualTo(status);
    assertThat(command.err()).contains(cause);
    assertThat(command.lines()).isEmpty();
  }

  private List<String> screen(Path... reads) throws Exception {
    var screen =
        new Background(Stream.concat(Stream.of("screen", "-r", genes), Stream.of(reads)).toArray());
    assertThat(screen.status()).isZero();
    return screen.lines();
  }

  /** A command's words, in which '@' stands for the test's folder, and any more. */
  private Object[] words(String command, Object... more) {
    Stream<String> own = Stream.of(command.split(" ")).map(word -> word.replace("@", folder + "/"));
    return Stream.concat(own, Stream.of(more)).toArray();
  }

  private ServerSettings settings() {
    return ServerSettings.of(folder.resolve("data")).port(0).threads(1).with("drain-time", "100ms");
  }

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }
}
