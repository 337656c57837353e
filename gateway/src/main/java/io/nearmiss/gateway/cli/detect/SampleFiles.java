package io.nearmiss.gateway.cli.detect;

import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sample.Opening;
import io.nearmiss.core.sample.SampleGroups;
import io.nearmiss.core.sample.SampleNamer;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.sample.Samples;
import io.nearmiss.core.sample.SequencerLayout;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.cli.input.ReadInputs;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.gateway.spool.Rereadable;
import io.nearmiss.gateway.watch.FolderReads;
import io.nearmiss.gateway.watch.FoundFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The files of reads that the arguments of {@code detect} stand for, and the sample of each. */
public final class SampleFiles {
  /** A line lists this many files, and counts the rest. */
  private static final int LISTED = 4;

  private final List<Path> files = new ArrayList<>();
  private final SampleSheet sheet;
  private final SampleGroups groups;
  private final Set<Path> seen = new HashSet<>();
  private final Terminal terminal;

  /** A folder may hold the panel and the outputs too: they are {@code notReads}. */
  public SampleFiles(
      List<Path> arguments,
      List<Path> notReads,
      boolean includeFailed,
      SampleSheet sheet,
      Terminal terminal)
      throws IOException {
    this.sheet = sheet;
    this.terminal = terminal;
    groups = new SampleGroups(sheet, true);
    Inputs.requireReadable(arguments.stream().filter(path -> !Files.isDirectory(path)).toList());
    for (Path argument : arguments) {
      if (Files.isDirectory(argument)) {
        addFolder(argument, notReads, includeFailed);
      } else {
        add(argument);
      }
    }
    files.stream()
        .filter(file -> !Rereadable.isStream(file))
        .forEach(file -> groups.settle(file.toString()));
  }

  public List<Path> files() {
    return List.copyOf(files);
  }

  public SampleGroups.Input inputOf(Path file) {
    return Objects.requireNonNull(groups.find(file.toString()));
  }

  public String sampleOf(Path file) {
    return groups.firstSample(file.toString());
  }

  /** Says which files make up each sample, unless each is one file that bears its name. */
  public static void tell(List<SampleGroups.Listing> samples, Terminal terminal) {
    if (samples.stream()
        .allMatch(
            each ->
                each.reason() == null
                    && each.sample().equals(SequencerLayout.stem(each.inputs().getFirst())))) {
      return;
    }
    for (var each : samples) {
      List<String> inputs = each.inputs();
      String folder = SequencerLayout.folderOf(inputs.getFirst());
      var line = new StringBuilder("sample " + each.sample() + ": " + inputs.getFirst());
      inputs.stream()
          .limit(LISTED)
          .skip(1)
          .map(
              name ->
                  SequencerLayout.folderOf(name).equals(folder)
                      ? SequencerLayout.lastPart(name)
                      : name)
          .forEach(name -> line.append(", ").append(name));
      line.append(inputs.size() > LISTED ? " and " + (inputs.size() - LISTED) + " more" : "");
      terminal.say(each.reason() == null ? line.toString() : line + " (" + each.reason() + ")");
    }
  }

  /** Once all files are read. */
  void tell() {
    tell(groups.listing(), terminal);
    groups.notes().forEach(terminal::warn);
  }

  /**
   * The files, read as whole fragments if mates must stay together.
   *
   * @param interleaved whether the files that have no partner hold both mates
   */
  ReadInputs reads(boolean keepsMates, boolean interleaved) {
    Map<String, Path> byPath = new HashMap<>();
    files.forEach(file -> byPath.put(inputOf(file).path(), file));
    Map<Path, Path> secondOf = new LinkedHashMap<>();
    for (Path file : keepsMates ? files : List.<Path>of()) {
      Path second = byPath.get(groups.secondMatesOf(file.toString()));
      if (second != null) {
        secondOf.put(file, second);
      }
    }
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

  /** A pipe cannot be looked into beforehand, so its first batch tells what it holds. */
  Samples namer(Path file, @Nullable SequenceBatch first) {
    if (first != null && Rereadable.isStream(file)) {
      Opening opening = Opening.of(first);
      if (!opening.said().barcode().isEmpty()) {
        groups.add(new SampleGroups.Input(file.toString(), inputOf(file).path(), opening, null));
      }
    }
    return new SampleNamer(groups.settle(file.toString()), sheet);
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
            (why, alike) -> {
              String more = alike.size() > 1 ? " and " + (alike.size() - 1) + " more" : "";
              terminal.say(
                  "skipped " + folder.resolve(alike.getFirst().getKey()) + more + ": " + why);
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
        add(path);
        any = true;
      }
    }
    if (!any) {
      throw new BadInputException(folder + " holds no file of reads");
    }
  }

  private void add(Path file) throws IOException {
    if (seen.add(Rereadable.isStream(file) ? file : file.toRealPath())) {
      String path =
          file.equals(SequenceReader.STANDARD_INPUT) ? "stdin" : SampleGroups.pathOf(file);
      Opening opening =
          Rereadable.isStream(file) ? Opening.NONE : Opening.of(file, InputLimits.DEFAULT, true);
      files.add(file);
      groups.add(new SampleGroups.Input(file.toString(), path, opening, null));
    } else {
      terminal.say("skipped " + file + ": it is given twice");
    }
  }
}
