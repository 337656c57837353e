package io.nearmiss.gateway.watch;

import io.nearmiss.core.io.read.MateFiles;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sample.SampleNamer;
import io.nearmiss.core.sample.SequencerLayout;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.Mates;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.spool.Rereadable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** In detect, a file that no rule names is its own sample, and two mates' files are one. */
public final class OwnSamples {
  /** Mates are told from other files by the records that hold this many letters. */
  private static final int PEEKED_LETTERS = 1 << 12;

  /** Longer records whose names agree are the contigs of two assemblies. */
  private static final int LONGEST_MATE = 1000;

  /** Names that only mates' files have: those with R1 or R2, and the read archives'. */
  private static final Pattern SURELY_A_MATE =
      Pattern.compile("(?i).+[._-]R[12](_001)?|[DES]RR\\d+_[12]");

  private final Map<Path, String> inputNames;
  private final Map<Path, Path> secondOf = new LinkedHashMap<>();
  private final Map<Path, String> ownSamples = new HashMap<>();

  /** For these files, each with its name as an input. */
  public OwnSamples(Map<Path, String> inputNames) {
    this.inputNames = inputNames;
    findMates();
    nameOwnSamples();
  }

  /** The sample of an input that comes alone, so that only its name can tell of a mate. */
  public static String ofInput(String name) {
    return SampleNamer.ownSample(name, SURELY_A_MATE.matcher(SequencerLayout.stem(name)).matches());
  }

  /** The sample of a watched file, among the files that the folder holds by now. */
  public static String ofWatched(WatchRoot root, Path top, boolean includeFailed, String name) {
    String inputName = inputNameIn(top, name);
    String named = SampleNamer.sampleInPath(inputName);
    if (named != null || SequencerLayout.placeOf(inputName) != null) {
      return Objects.requireNonNullElse(named, SampleNamer.DEFAULT);
    }
    Map<Path, String> alike = new LinkedHashMap<>(Map.of(top.resolve(name), inputName));
    String stem = SampleNamer.ownSample(inputName, true);
    for (FoundFile file : new FolderScan(root, top, includeFailed).files()) {
      if (SampleNamer.ownSample(file.name(), true).equals(stem)) {
        alike.put(top.resolve(file.name()), inputNameIn(top, file.name()));
      }
    }
    try {
      return alike.size() == 1 ? ofInput(inputName) : new OwnSamples(alike).of(top.resolve(name));
    } catch (BadInputException _) {
      // A mate is broken or not written yet, which its own reader tells.
      return ofInput(inputName);
    }
  }

  /** The folder itself may be fastq_pass or a barcode's, which the names under it do not show. */
  public static String inputNameIn(Path folder, String name) {
    return Path.of(name).getNameCount() >= 3 ? name : SampleNamer.inputNameOf(folder.resolve(name));
  }

  public String of(Path file) {
    return Objects.requireNonNull(ownSamples.get(file));
  }

  /** The file of second mates for each file of first ones. */
  public Map<Path, Path> secondOf() {
    return secondOf;
  }

  private void findMates() {
    MateFiles.among(List.copyOf(inputNames.keySet()))
        .forEach(
            (first, second) -> {
              if (holdMates(first, second)) {
                secondOf.put(first, second);
              }
            });
  }

  /** isolate_1.fq and isolate_2.fq may well be two samples, so the reads' names decide. */
  private static boolean holdMates(Path one, Path other) {
    if (Rereadable.isStream(one) || Rereadable.isStream(other)) {
      return true;
    }
    try (var firsts = SequenceReader.open(one);
        var seconds = SequenceReader.open(other)) {
      SequenceBatch first = firsts.next(PEEKED_LETTERS);
      SequenceBatch second = seconds.next(PEEKED_LETTERS);
      return first != null
          && second != null
          && IntStream.range(0, Math.min(first.size(), second.size()))
              .allMatch(
                  i ->
                      first.length(i) <= LONGEST_MATE
                          && Mates.namesAgree(first.names(), i, second.names(), i));
    }
  }

  /** Files that would share a name keep as much of their paths as tells them apart. */
  private void nameOwnSamples() {
    Map<String, List<Path>> bySample = new HashMap<>();
    Set<Path> seconds = new HashSet<>(secondOf.values());
    inputNames.forEach(
        (file, name) -> {
          if (!seconds.contains(file)) {
            String sample = SampleNamer.ownSample(name, secondOf.containsKey(file));
            bySample.computeIfAbsent(sample, _ -> new ArrayList<>()).add(file);
          }
        });
    bySample.forEach((sample, files) -> ownSamples.putAll(toldApart(sample, files)));
    secondOf.forEach((first, second) -> ownSamples.put(second, ownSamples.get(first)));
  }

  private static Map<Path, String> toldApart(String sample, List<Path> files) {
    Map<Path, String> names = new HashMap<>();
    if (files.size() == 1 || sample.equals(SampleNamer.DEFAULT)) {
      files.forEach(file -> names.put(file, sample));
      return names;
    }
    Path common = folderOf(files.getFirst());
    for (Path file : files) {
      while (!folderOf(file).startsWith(common)) {
        common = folderOf(common);
      }
    }
    Map<Path, Long> neighbours =
        files.stream().collect(Collectors.groupingBy(OwnSamples::folderOf, Collectors.counting()));
    for (Path file : files) {
      boolean alone = neighbours.getOrDefault(folderOf(file), 0L) == 1;
      String last = alone ? sample : String.valueOf(file.getFileName());
      names.put(file, common.relativize(folderOf(file)).resolve(last).toString());
    }
    return names;
  }

  private static Path folderOf(Path file) {
    Path whole = file.toAbsolutePath().normalize();
    return Objects.requireNonNullElse(whole.getParent(), whole);
  }
}
