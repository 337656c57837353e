package io.nearmiss.gateway.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sample.SampleGroups;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.cli.detect.SampleFiles;
import io.nearmiss.gateway.cli.input.ReadInputs;
import io.nearmiss.gateway.cli.remote.ServerOptions;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import io.nearmiss.gateway.client.RemoteRun;
import io.nearmiss.gateway.client.Retries;
import io.nearmiss.gateway.client.ServiceClient;
import io.nearmiss.gateway.client.ServiceException;
import io.nearmiss.gateway.spool.Rereadable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Gatherers;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "submit",
    description = "Upload reads to a run on a server, and print the run's id.",
    footer = {
      "  nearmiss submit -r resistance-genes.fa fastq_pass/*/*.fastq.gz",
      "  dorado basecaller hac pod5/ | nearmiss submit --run RUN --finish -"
    })
public final class SubmitCommand extends Subcommand {
  private static final int ANNOUNCED_BYTES = 1 << 20;

  @Parameters(
      paramLabel = "READS",
      arity = "0..*",
      description = "Files, or - for standard input. A new detect run takes folders too.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "-1",
      paramLabel = "FILE",
      description = "For map: the first mates of paired reads (may be repeated).")
  private List<Path> firsts = new ArrayList<>();

  @Option(names = "-2", paramLabel = "FILE", description = "Their second mates, in the same order.")
  private List<Path> seconds = new ArrayList<>();

  @Option(
      names = "--run",
      paramLabel = "ID",
      description = "Add to this run instead of starting one.")
  private @Nullable String runId;

  @Option(names = "--finish", description = "With --run: finish the run afterwards.")
  private boolean finish;

  @Option(names = "--keep-open", description = "Leave a new run open for more reads.")
  private boolean keepOpen;

  @Option(names = "--sample", paramLabel = "NAME", description = "The sample of all these reads.")
  private @Nullable String sample;

  @Option(
      names = "--input-name",
      paramLabel = "NAME",
      description =
          "The name to store a single input under. Reads already stored under it are skipped.")
  private @Nullable String inputName;

  @Option(
      names = "--parallel",
      paramLabel = "N",
      description =
          "Send this many files at once, so that a cluster's nodes share them. Their hits then"
              + " mingle (default: 1).")
  private int parallel = 1;

  @Mixin(name = "newRun")
  private NewRunOptions newRun = new NewRunOptions();

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private RetryOption retry = new RetryOption();
  private final AtomicBoolean warned = new AtomicBoolean();
  private @Nullable SampleFiles samples;
  private Map<Path, String> uploadNames = Map.of();

  @Override
  public Integer call() throws IOException {
    checkSettings();
    try (ServiceClient client = server.connect()) {
      RemoteRun run = openRun(client);
      Output.standard(terminal()).write((run.id() + "\n").getBytes(StandardCharsets.UTF_8));
      say("results appear at " + run.dashboardAddress());
      Retries retries = retry.retries();
      JsonNode described = retries.call(run::describe);
      boolean makesCalls = described.has("calls");
      if (makesCalls) {
        findSamples();
      }
      ReadInputs reads = inputsFor(described);
      uploadNames = UploadNames.of(reads.inputs());
      if (makesCalls) {
        announce(run, retries);
      }
      boolean allStored = sendAll(run, reads);
      if (allStored && (finish || (runId == null && !keepOpen))) {
        retries.call(run::finish);
      }
      JsonNode now = retries.call(run::describe);
      RunReport.printOmissions(now, terminal());
      RunReport.printSamples(run, makesCalls, terminal());
      if (makesCalls) {
        RunReport.printCalls(run, true, terminal());
      }
      if (!allStored && !now.has("endedAt")) {
        say("the run stays open; add to it with --run " + run.id());
      }
      return allStored ? ExitStatus.DONE : ExitStatus.FAILED;
    }
  }

  private void checkSettings() throws IOException {
    if (newRun.makesCalls()) {
      findSamples();
    }
    boolean paired = !firsts.isEmpty() || isGiven("--paired");
    ReadInputs reads = ReadInputs.of(firsts, seconds, files, paired);
    if (inputName != null && reads.inputs().size() > 1) {
      throw new BadSettingException("--input-name names one input, not " + reads.inputs().size());
    }
    if (parallel < 1) {
      throw new BadSettingException("--parallel must be at least 1, not " + parallel);
    }
    if (finish && keepOpen) {
      throw new BadSettingException("give --finish or --keep-open, not both");
    }
    for (OptionSpec option : Objects.requireNonNull(command().mixins().get("newRun")).options()) {
      if (runId != null && isGiven(option.longestName())) {
        throw new BadSettingException(option.longestName() + " is for a new run, not with --run");
      }
    }
    Inputs.requireReadable(reads.files());
  }

  /** Takes folders, and names samples, as the detect command does. */
  private void findSamples() throws IOException {
    if (samples == null) {
      samples =
          new SampleFiles(files, newRun.referenceFiles(), false, SampleSheet.NONE, terminal());
      files = samples.files();
    }
  }

  private ReadInputs inputsFor(JsonNode run) {
    boolean paired = run.at("/settings/paired").asBoolean();
    if (!paired && !firsts.isEmpty()) {
      throw new BadSettingException("-1 and -2 need a run that was started with --paired");
    }
    ReadInputs reads = ReadInputs.of(firsts, seconds, files, paired);
    if (run.at("/settings/mode").asText().equals("map")) {
      reads.hint(SequenceBatch.of()).ifPresent(this::warn);
    }
    return reads;
  }

  private RemoteRun openRun(ServiceClient client) throws IOException {
    if (runId != null) {
      return RemoteRun.existing(client, runId);
    }
    if (!firsts.isEmpty()) {
      newRun.requirePairs();
    }
    Path first = (firsts.isEmpty() ? files : firsts).getFirst();
    String name =
        Rereadable.isStream(first) ? "standard input" : String.valueOf(first.getFileName());
    NewRunOptions.Draft draft = newRun.draft(name, null, false);
    if (newRun.referenceFiles().contains(SequenceReader.STANDARD_INPUT)) {
      Inputs.requireReadable(
          Stream.concat(Stream.of(SequenceReader.STANDARD_INPUT), files.stream()).toList());
    }
    return RemoteRun.create(client, draft.prepare(client));
  }

  /** Shows the server the start of every file, so that it names their samples with all in mind. */
  private void announce(RemoteRun run, Retries retries) throws IOException {
    for (Path file : files) {
      if (samples != null && !Rereadable.isStream(file)) {
        SampleGroups.Input input = samples.inputOf(file);
        String name = nameOf(file);
        long reads = input.opening().reads();
        try (InputStream bytes = Files.newInputStream(file)) {
          byte[] start = bytes.readNBytes(ANNOUNCED_BYTES);
          retries.call(
              () -> run.announce(name, inputName == null ? input.path() : name, reads, start));
        }
      }
    }
  }

  /** Returns whether all are stored. */
  private boolean sendAll(RemoteRun run, ReadInputs reads) {
    var unsent = new ConcurrentLinkedQueue<>(reads.inputs());
    return IntStream.range(0, Math.min(parallel, unsent.size()))
        .boxed()
        .gather(
            Gatherers.mapConcurrent(parallel, _ -> Uncheck.get(() -> sendFrom(unsent, run, reads))))
        .reduce(true, Boolean::logicalAnd);
  }

  /**
   * Sends files until none is left, and returns whether those are stored. A fault stops all
   * senders.
   */
  private boolean sendFrom(Queue<Path> unsent, RemoteRun run, ReadInputs reads) throws IOException {
    Retries retries = retry.retries();
    boolean allStored = true;
    try {
      for (Path file; (file = unsent.poll()) != null; ) {
        allStored &= send(run, file, reads.secondOf().get(file), retries);
        String warning = warned.get() ? "" : retries.call(run::describe).path("warning").asText();
        if (!warning.isEmpty() && !warned.getAndSet(true)) {
          warn(warning);
        }
      }
    } finally {
      unsent.clear();
    }
    return allStored;
  }

  /** Returns whether the file is stored. One that is refused does not stop the others. */
  private boolean send(RemoteRun run, Path file, @Nullable Path mates, Retries retries)
      throws IOException {
    String name = nameOf(file);
    try (Rereadable reads =
        mates == null
            ? Rereadable.of(file)
            : Rereadable.of(new InterleavedMates(file, mates), name)) {
      JsonNode input = run.upload(name, namingOf(file), reads, retries);
      say(name + ": " + RunReport.totals(input));
      return true;
    } catch (ServiceException e) {
      if (e.isTemporary()) {
        throw e;
      }
      terminal().error(RunReport.naming(name, String.valueOf(e.getMessage())));
      return false;
    }
  }

  private Map<String, String> namingOf(Path file) {
    if (sample != null) {
      return Map.of("sample", sample);
    }
    return samples != null && inputName == null && Rereadable.isStream(file)
        ? Map.of("defaultSample", samples.sampleOf(file))
        : Map.of();
  }

  private String nameOf(Path file) {
    if (inputName != null) {
      return inputName;
    }
    return Rereadable.isStream(file)
        ? "stream-" + UUID.randomUUID().toString().substring(0, 8)
        : Objects.requireNonNull(uploadNames.get(file));
  }
}
