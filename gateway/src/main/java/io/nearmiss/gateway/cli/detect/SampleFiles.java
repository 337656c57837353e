package io.nearmiss.gateway.cli.detect;

import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sample.SampleNamer;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.cli.input.ReadInputs;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.gateway.spool.Rereadable;
import io.nearmiss.gateway.watch.FolderReads;
import io.nearmiss.gateway.watch.FoundFile;
import io.nearmiss.gateway.watch.OwnSamples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The files of reads that the arguments of {@code detect} stand for, and the sample of each. */
public final class SampleFiles {
  /** The name of each file as a watch or an upload would have it. */
  private final Map<Path, String> inputNames = new LinkedHashMap<>();

  private final OwnSamples ownSamples;

  /** The argument that brought each file. */
  private final Map<Path, Path> origins = new HashMap<>();

  private final Set<Path> seen = new HashSet<>();
  private final Terminal terminal;

  /** A folder may hold the panel and the outputs too: they are {@code notReads}. */
  public SampleFiles(
      List<Path> arguments, List<Path> notReads, boolean includeFailed, Terminal terminal)
      throws IOException {
    this.terminal = terminal;
    Inputs.requireReadable(arguments.stream().filter(path -> !Files.isDirectory(path)).toList());
    for (Path argument : arguments) {
      if (Files.isDirectory(argument)) {
        addFolder(argument, notReads, includeFailed);
      } else {
        boolean standard = argument.equals(SequenceReader.STANDARD_INPUT);
        add(argument, argument, standard ? "stdin" : SampleNamer.inputNameOf(argument));
      }
    }
    ownSamples = new OwnSamples(inputNames);
    ownSamples.secondOf().forEach((first, second) -> origins.put(second, originOf(first)));
  }

  public List<Path> files() {
    return List.copyOf(inputNames.keySet());
  }

  /** Equal for the files of one folder argument, and for two mates. */
  Path originOf(Path file) {
    return origins.getOrDefault(file, file);
  }

  /**
   * The files, read as whole fragments if mates must stay together.
   *
   * @param interleaved whether the files that have no partner hold both mates
   */
  ReadInputs reads(boolean keepsMates, boolean interleaved) {
    Map<Path, Path> secondOf = ownSamples.secondOf();
    if (!keepsMates || (secondOf.isEmpty() && !interleaved)) {
      return ReadInputs.single(files());
    }
    Set<Path> seconds = new HashSet<>(secondOf.values());
    List<Path> firsts = files().stream().filter(file -> !seconds.contains(file)).toList();
    for (Path file : firsts) {
      if (!interleaved && !secondOf.containsKey(file)) {
        throw new BadSettingException(
            "--matched and --unmatched keep mates together, but "
                + file
                + " has no file of mates; add --paired if it holds both, or split it apart");
      }
    }
    return new ReadInputs(firsts, secondOf, true);
  }

  public String inputNameOf(Path file) {
    return Objects.requireNonNull(inputNames.get(file));
  }

  /** The sample of the file's reads that no rule names. */
  public String ownSampleOf(Path file) {
    return ownSamples.of(file);
  }

  SampleNamer namer(Path file, SampleSheet sheet) {
    return new SampleNamer(inputNameOf(file), sheet, ownSampleOf(file));
  }

  private void addFolder(Path folder, List<Path> notReads, boolean includeFailed)
      throws IOException {
    var found = FolderReads.of(folder, includeFailed);
    for (var problem : found.problems().entrySet()) {
      throw new BadInputException(
          folder.resolve(problem.getKey())
              + ": "
              + problem.getValue().replace("the server has", "there is"));
    }
    found.skipped().entrySet().stream()
        .collect(
            Collectors.groupingBy(Map.Entry::getValue, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (why, files) -> {
              String more = files.size() > 1 ? " and " + (files.size() - 1) + " more" : "";
              terminal.say(
                  "skipped " + folder.resolve(files.getFirst().getKey()) + more + ": " + why);
            });
    Set<Path> passedOver = new HashSet<>();
    for (Path file : notReads) {
      passedOver.add(Files.isRegularFile(file) ? file.toRealPath() : file);
    }
    boolean any = false;
    for (FoundFile file : found.files()) {
      Path path = folder.resolve(file.name());
      if (passedOver.contains(path.toRealPath())) {
        terminal.say("skipped " + path + ": it is the panel or an output");
      } else {
        add(folder, path, OwnSamples.inputNameIn(folder, file.name()));
        any = true;
      }
    }
    if (!any) {
      throw new BadInputException(folder + " holds no file of reads");
    }
  }

  private void add(Path argument, Path file, String inputName) throws IOException {
    if (seen.add(Rereadable.isStream(file) ? file : file.toRealPath())) {
      inputNames.put(file, inputName);
      origins.put(file, argument);
    } else {
      terminal.say("skipped " + file + ": it is given twice");
    }
  }
}
