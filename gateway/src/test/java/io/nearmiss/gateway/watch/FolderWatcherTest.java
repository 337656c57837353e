package io.nearmiss.gateway.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FolderWatcherTest {
  private static final Duration MOMENT = Duration.ofMillis(20);
  private static final Duration AGES = Duration.ofMinutes(5);
  private static final Timing QUICK = new Timing(MOMENT, MOMENT, MOMENT, MOMENT);

  /** Enough reads that the file's end is not yet read ahead when the first of them arrive. */
  private static final int MANY = 40_000;

  @TempDir Path disk;
  private Path root;
  private Path run;
  private final RecordingSink sink = new RecordingSink();
  private final List<FolderWatcher> watchers = new ArrayList<>();

  @BeforeEach
  void makeFolders() throws IOException {
    root = Files.createDirectories(disk.resolve("root"));
    run = Files.createDirectories(root.resolve("run"));
  }

  @AfterEach
  void stop() {
    watchers.forEach(FolderWatcher::close);
  }

  @Test
  void readsWhatIsThereThenNewFoldersAndMovedFilesAndEndsAtTheFinalSummary() throws Exception {
    append("fastq_pass/barcode01/a.fastq.gz", gzip(fastq(0, 3)));
    watch(false, QUICK);
    sink.awaitState("fastq_pass/barcode01/a.fastq.gz", "read");
    Path staged = append("tmp/a.fastq.gz", gzip(fastq(3, 5)));
    Path folder = Files.createDirectories(run.resolve("fastq_pass/barcode02"));
    Files.move(staged, folder.resolve("a.fastq.gz"), StandardCopyOption.ATOMIC_MOVE);
    assertThat(sink.ended).isFalse();
    append("final_summary_FAX_1.txt", "done".getBytes(UTF_8));
    sink.awaitEnd();
    assertThat(sink.records)
        .hasSize(2)
        .containsEntry("fastq_pass/barcode01/a.fastq.gz", records(0, 3))
        .containsEntry("fastq_pass/barcode02/a.fastq.gz", records(3, 5));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void passesOverFailedReadsUnlessAskedAndOverAllThatIsNotReads(boolean includeFailed)
      throws Exception {
    for (String name :
        List.of(
            "fastq_pass/a.fastq",
            "fastq_fail/b.fastq",
            "fastq_pass/.c.fastq",
            "fastq_pass/d.fastq.tmp",
            "pod5/calls.fastq",
            "e.fastq.zip",
            "sequencing_summary.txt",
            "Liver_S1_L001_I1_001.fastq",
            "bam_pass/a.sam")) {
      append(name, fastq(0, 1));
    }
    watch(includeFailed, QUICK).finish();
    sink.awaitEnd();
    assertThat(sink.opened)
        .hasSameElementsAs(
            includeFailed
                ? List.of("fastq_pass/a.fastq", "fastq_fail/b.fastq")
                : List.of("fastq_pass/a.fastq"));
    assertThat(sink.skipped)
        .containsKeys(
            "fastq_pass/.c.fastq",
            "fastq_pass/d.fastq.tmp",
            "pod5/calls.fastq",
            "e.fastq.zip",
            "sequencing_summary.txt",
            "Liver_S1_L001_I1_001.fastq",
            "bam_pass/a.sam")
        .hasSize(includeFailed ? 7 : 8);
    assertThat(sink.skipped.containsKey("fastq_fail")).isEqualTo(!includeFailed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"read", "waiting"})
  void keepsToBamAfterARestartIfItBeganWithBam(String state) throws Exception {
    byte[] reads = fastq(0, 2);
    append("bam_pass/a.sam", Arrays.copyOf(reads, reads.length - (state.equals("read") ? 0 : 9)));
    FolderWatcher first = watch(false, QUICK);
    sink.awaitState("bam_pass/a.sam", state);
    first.close();
    append("fastq_pass/a.fastq", reads);

    watch(false, QUICK).finish();
    sink.awaitEnd();

    assertThat(sink.opened).containsOnly("bam_pass/a.sam");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void waitsForAFileCutShortAndDoublesNothing(boolean packed) throws Exception {
    byte[] whole = packed ? gzip(fastq(0, 400)) : fastq(0, 400);
    int cut = whole.length / 2 + 30;
    append("a.fastq.gz", Arrays.copyOf(whole, cut));
    FolderWatcher watcher = watch(false, QUICK);
    sink.awaitState("a.fastq.gz", "waiting");
    append("a.fastq.gz", Arrays.copyOfRange(whole, cut, whole.length));
    sink.awaitState("a.fastq.gz", "read");
    append("a.fastq.gz", packed ? gzip(fastq(400, 410)) : fastq(400, 410));
    watcher.finish();
    sink.awaitEnd();
    assertThat(sink.records.get("a.fastq.gz")).isEqualTo(records(0, 410));
    assertThat(sink.states).containsEntry("a.fastq.gz", "read");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void takesAFileCutAtAnyByteAsUnfinishedNeverAsBroken(boolean packed) throws Exception {
    byte[] whole = packed ? gzip(fastq(0, 2)) : fastq(0, 2);
    // One byte does not yet tell the format.
    for (int cut = 2; cut < whole.length; cut++) {
      append(cut + ".fastq.gz", Arrays.copyOf(whole, cut));
    }
    watch(false, QUICK);
    for (int cut = 2; cut < whole.length; cut++) {
      sink.awaitState(cut + ".fastq.gz", "");
    }
    assertThat(sink.states)
        .allSatisfy((name, state) -> assertThat(state).as(name).isIn("waiting", "read"));
  }

  @Test
  void holdsBackTheLastFastaRecordWhileItMayGrowWithoutHoldingUpOtherFiles() throws Exception {
    for (int i = 0; i < 10; i++) {
      append(i + ".fasta", ">a\nACGT\n>b\nAC\n".getBytes(UTF_8));
    }
    FolderWatcher watcher = watch(false, new Timing(MOMENT, MOMENT, AGES, AGES));
    for (int i = 0; i < 10; i++) {
      sink.awaitRecords(i + ".fasta", 1);
    }
    append("3.fasta", "GG\n".getBytes(UTF_8));
    watcher.finish();
    sink.awaitEnd();
    assertThat(sink.records.get("3.fasta")).containsExactly("a:ACGT", "b:ACGG");
    assertThat(sink.records.get("4.fasta")).containsExactly("a:ACGT", "b:AC");
  }

  @Test
  void reportsBadFilesAndReadsTheRest() throws Exception {
    append("bad.fastq", "@r\nACGT\n+\nIIIIII\n@s\nAC\n+\nII\n".getBytes(UTF_8));
    append("cut.fastq.gz", Arrays.copyOf(gzip(fastq(0, 50)), 200));
    append("good.fastq", fastq(0, 2));
    append("empty.fastq", new byte[0]);
    watch(false, QUICK);
    sink.awaitState("bad.fastq", "failed");
    append("final_summary.txt", new byte[0]);
    sink.awaitEnd();
    assertThat(sink.states.get("cut.fastq.gz")).startsWith("failed: cut.fastq.gz");
    assertThat(sink.records).containsEntry("good.fastq", records(0, 2));
    assertThat(sink.opened).containsOnlyOnce("bad.fastq");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void triesAgainAfterAFaultOfTheDiskInTheMiddleOfAFile(boolean packed) throws Exception {
    sink.failOnce.add("a.fastq");
    append("a.fastq", packed ? gzip(fastq(0, MANY)) : fastq(0, MANY));

    watch(false, QUICK);
    sink.awaitState("a.fastq", "read");

    assertThat(sink.failures).singleElement().asString().startsWith("it cannot be read");
    assertThat(sink.records.get("a.fastq")).isEqualTo(records(0, MANY));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void doesNotEndBeforeAFileThatMetAFaultHasHadAnotherTry(boolean bySummary) throws Exception {
    sink.failOnce.add("a.fastq");
    append("a.fastq", fastq(0, MANY));

    FolderWatcher watcher = watch(false, new Timing(MOMENT, MOMENT, MOMENT, AGES));
    if (bySummary) {
      append("final_summary.txt", new byte[0]);
    } else {
      watcher.finish();
    }
    sink.awaitEnd();

    assertThat(sink.failures).hasSize(1);
    assertThat(sink.states).containsOnly(entry("a.fastq", "read"));
    assertThat(sink.records.get("a.fastq")).hasSize(MANY);
  }

  @Test
  void findsAFileThatIsRenamedBeforeItsTurn() throws Exception {
    Path early = append("a.fastq", fastq(0, 2));
    sink.beforeOpening.set(
        () -> assertThat(early.toFile().renameTo(run.resolve("b.fastq").toFile())).isTrue());

    watch(false, new Timing(MOMENT, MOMENT, MOMENT, AGES)).finish();
    sink.awaitEnd();

    assertThat(sink.records).containsOnly(entry("b.fastq", records(0, 2)));
  }

  @Test
  void readsAFileAgainThatHasChangedButNotInSize() throws Exception {
    Path file = append("a.fastq", fastq(0, 2));
    FolderWatcher watcher = watch(false, QUICK);
    sink.awaitState("a.fastq", "read");

    Files.setLastModifiedTime(file, FileTime.fromMillis(0));
    watcher.finish();
    sink.awaitEnd();

    assertThat(sink.opened).containsExactly("a.fastq", "a.fastq");
  }

  @Test
  void carriesOnAndClearsTheFaultWhenAFolderComesBack() throws Exception {
    append("a.fastq", fastq(0, 1));
    FolderWatcher watcher = watch(false, QUICK);
    sink.awaitState("a.fastq", "read");
    Path away = Files.move(run, root.resolve("away"));
    sink.awaitState(".", "failed: it has been moved");
    Files.write(away.resolve("b.fastq"), fastq(1, 2));
    Files.move(away, run);
    watcher.finish();
    sink.awaitEnd();
    assertThat(sink.states).containsOnly(entry("a.fastq", "read"), entry("b.fastq", "read"));
  }

  @Test
  void followsLinksOnlyWithinTheRootAndReadsEachFileOnce() throws Exception {
    Path outside = Files.createDirectories(disk.resolve("outside"));
    Files.write(outside.resolve("private.fastq"), fastq(0, 1));
    Path inside = Files.createDirectories(root.resolve("archive"));
    Files.write(inside.resolve("old.fastq"), fastq(0, 1));
    Files.createSymbolicLink(run.resolve("out"), outside);
    Files.createSymbolicLink(run.resolve("out.fastq"), outside.resolve("private.fastq"));
    Files.createSymbolicLink(run.resolve("in"), inside);
    Files.createSymbolicLink(run.resolve("twice.fastq"), inside.resolve("old.fastq"));
    Files.createSymbolicLink(run.resolve("loop"), root);
    Files.createSymbolicLink(run.resolve("same.fastq"), append("a.fastq", fastq(0, 1)));
    watch(false, QUICK).finish();
    sink.awaitEnd();
    assertThat(sink.opened).containsExactlyInAnyOrder("a.fastq", "in/old.fastq");
    assertThat(sink.states.get("out")).contains("outside");
    assertThat(sink.states.get("out.fastq")).contains("outside");
  }

  @Test
  void followsLinksToWhatTheScanItselfPassesOverAndReportsBrokenOnes() throws Exception {
    Files.createSymbolicLink(run.resolve("a.fastq"), append(".store/5f2c", fastq(0, 1)));
    Files.createSymbolicLink(run.resolve("kept"), append("tmp/b.fastq", fastq(1, 2)).getParent());
    Files.createSymbolicLink(run.resolve("lost.fastq"), root.resolve("unmounted/c.fastq"));
    Files.createSymbolicLink(run.resolve("report.html"), root.resolve("absent"));

    watch(false, QUICK).finish();
    sink.awaitEnd();

    assertThat(sink.states)
        .containsOnly(
            entry("a.fastq", "read"),
            entry("kept/b.fastq", "read"),
            entry("lost.fastq", "failed: it is a link to a file that is not there"));
  }

  /** The sequencers have finished once the last of the files is there, and not before. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "cell1/fastq_pass/a.fq cell10/fastq_pass/a.fq cell1/final_summary_1.txt cell10/final_summary_2.txt",
        "fastq_pass/PAA1_pass_aaaaaaaa_11111111_0.fq fastq_pass/PAA12_pass_bbbbbbbb_22222222_0.fq final_summary_PAA1_aaaaaaaa_11111111.txt final_summary_PAA12_bbbbbbbb_22222222.txt",
        "bam_pass/x/PAA1_pass_x_aaaaaaaa_11111111_0.bam bam_pass/x/PAA1_pass_x_bbbbbbbb_22222222_0.bam final_summary_PAA1_aaaaaaaa_11111111.txt final_summary_PAA1_bbbbbbbb_22222222.txt",
        "pod5/PAB22222_bbbbbbbb_22222222_0.pod5 final_summary_PAA11111_aaaaaaaa_11111111.txt final_summary_PAB22222_bbbbbbbb_22222222.txt",
        "fastq_fail/PAB_fail_c_d_0.fq fastq_pass/PAA_pass_a_b_0.fq final_summary_PAA_a_b.txt final_summary_PAB_c_d.txt",
        "fastq_pass/PAA1_pass_aaaaaaaa_11111111_0.fq final_summary.txt",
        "Liver_S1_L001_R1_001.fastq.gz Logs/FastqComplete.txt",
        "a/P/Liver_S1_R1_001.fq b/Lung_S1_R1_001.fq a/Logs/FastqComplete.txt b/Logs/FastqComplete.txt",
        "miseq/Liver_S1_R1_001.fq ont/final_summary.txt miseq/Logs/FastqComplete.txt"
      })
  void eachSequencerNeedsItsOwnEndMarker(String names) throws Exception {
    var watchRoot = WatchRoot.of(root);
    for (String name : names.split(" ", -1)) {
      append(name, fastq(0, 1));
      assertThat(new FolderScan(watchRoot, watchRoot.resolve("run"), false).sequencerFinished())
          .as(name)
          .isEqualTo(names.endsWith(" " + name));
    }
  }

  @Test
  void listsAWholeFolderAsAWatchWouldReadIt() throws Exception {
    List<String> read =
        List.of(
            "bam_pass/PAB_pass_0.sam",
            "fastq_pass/PAA_pass_0.fq",
            "fastq_pass/fail/a.fq",
            "fastq_pass/tmp/a.fq",
            "fastq_pass/tx_fail/a.fq",
            "pod5_calls/a.fq",
            "tx_fail/a.fq");
    for (String name : read) {
      append(name, name.startsWith("fastq_pass") ? fastq(0, 2) : fastq(0, name.length()));
    }
    append("bam_pass/PAA_pass_0.sam", fastq(5, 6));
    append("fastq_pass/tmp/a.fq.gz", gzip(fastq(0, 2)));
    append("fastq_fail/a.fq", fastq(6, 7));
    append("notes.txt", "@ the bench\nnothing".getBytes(UTF_8));

    FolderReads found = FolderReads.of(run, false);
    assertThat(found.files()).map(FoundFile::name).isEqualTo(read);
    assertThat(found.skipped())
        .containsOnlyKeys("bam_pass/PAA_pass_0.sam", "fastq_pass/tmp/a.fq.gz", "fastq_fail");
  }

  private FolderWatcher watch(boolean includeFailed, Timing timing) {
    var watchRoot = WatchRoot.of(root);
    watchers.add(
        FolderWatcher.start(watchRoot, watchRoot.resolve("run"), includeFailed, sink, timing));
    return watchers.getLast();
  }

  private Path append(String name, byte[] bytes) throws IOException {
    Path file = run.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.write(file, bytes, CREATE, APPEND);
  }

  private static List<String> records(int from, int to) {
    return IntStream.range(from, to).mapToObj(i -> "r" + i + ":" + letters(i)).toList();
  }

  private static String letters(int seed) {
    var letters = new StringBuilder();
    new Random(seed).ints(40, 0, 4).forEach(base -> letters.append("ACGT".charAt(base)));
    return letters.toString();
  }

  private static byte[] fastq(int from, int to) {
    var text = new StringBuilder();
    for (int i = from; i < to; i++) {
      text.append("@r%d\n%s\n+\n%s\n".formatted(i, letters(i), "I".repeat(40)));
    }
    return text.toString().getBytes(UTF_8);
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
