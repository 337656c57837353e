package io.nearmiss.gateway.cli;

import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Terminal;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.file.PathUtils;

/** Runs small searches, so that the launcher can list the classes to archive for quick starts. */
public final class ClassListRun {
  /** A word that starts with '@' is a file in the scratch folder. */
  private static final List<String> COMMANDS =
      List.of(
          "index @genome.fa -o @genome.nmi",
          "map -r @genome.nmi --metric hamming -k 3 @reads.fq.gz -o @hits.sam --stats",
          "map -r @genome.fa @reads.fq.gz --best -o @hits.bam",
          "detect -r @genome.fa @reads.fq.gz --min-coverage 10 --html @report.html",
          "deplete -r @genome.fa @reads.fq.gz -o @clean.fq.gz",
          "screen -r @genome.fa @reads.fq.gz",
          "locate -p GATTACAGGCTTAACGTCCA --metric hamming --pam NGG @genome.fa",
          "locate -p GATTACAGGCTTAACGTCCA --filter lanes @genome.fa",
          "locate -p @reads.fq.gz --filter near-seeds @genome.fa",
          "compare @genome.fa @genome.fa");

  private ClassListRun() {}

  public static void main(String[] args) throws IOException {
    Main.prepareProcess();
    Path folder = Files.createTempDirectory("nearmiss");
    int status;
    try {
      status = run(folder);
    } finally {
      PathUtils.deleteDirectory(folder);
    }
    System.exit(status);
  }

  /** Returns the worst exit status. */
  static int run(Path folder) throws IOException {
    writeInputs(folder);
    PrintWriter err = Terminal.ofProcess().err();
    var terminal = new Terminal(OutputStream.nullOutputStream(), err, false, false);
    int worst = ExitStatus.DONE;
    for (String command : COMMANDS) {
      String[] words =
          Stream.of(command.split(" "))
              .map(word -> word.startsWith("@") ? folder + "/" + word.substring(1) : word)
              .toArray(String[]::new);
      worst = Math.max(worst, Main.run(terminal, words));
    }
    return worst;
  }

  private static void writeInputs(Path folder) throws IOException {
    var genome = new StringBuilder();
    new Random(1).ints(20_000, 0, 4).forEach(base -> genome.append("ACGT".charAt(base)));
    Files.writeString(folder.resolve("genome.fa"), ">genome\n" + genome + "\n");
    try (var reads = new GZIPOutputStream(Files.newOutputStream(folder.resolve("reads.fq.gz")))) {
      for (int at = 0; at < 10_000; at += 100) {
        // Every other read lacks one base.
        int resume = at + 50 + at / 100 % 2;
        String read = genome.substring(at, at + 50) + genome.substring(resume, resume + 50);
        String record = "@r" + at + "\n" + read + "\n+\n" + "I".repeat(100) + "\n";
        reads.write(record.getBytes(StandardCharsets.US_ASCII));
      }
    }
  }
}
