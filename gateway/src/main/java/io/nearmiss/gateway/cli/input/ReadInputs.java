package io.nearmiss.gateway.cli.input;

import io.nearmiss.core.io.read.MateFiles;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Mates;
import io.nearmiss.core.sequence.SamFields;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.ingest.PairedSource;
import io.nearmiss.node.ingest.ReadSource;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What a search streams.
 *
 * @param inputs in order; two files of mates are one input, known by the first
 * @param secondOf the file of second mates for each input that has one
 * @param paired whether every input is read as whole fragments
 */
public record ReadInputs(List<Path> inputs, Map<Path, Path> secondOf, boolean paired) {
  public static ReadInputs single(List<Path> files) {
    return new ReadInputs(files, Map.of(), false);
  }

  /** The inputs of a command's -1, -2, other files and --paired. */
  public static ReadInputs of(
      List<Path> firsts, List<Path> seconds, List<Path> others, boolean paired) {
    if (firsts.size() != seconds.size()) {
      throw new BadSettingException("give a -2 for each -1; for interleaved mates, give --paired");
    }
    if (firsts.isEmpty() && others.isEmpty()) {
      throw new BadSettingException("name the files to search, or give -1 and -2");
    }
    if (!firsts.isEmpty() && !others.isEmpty() && !paired) {
      throw new BadSettingException(
          others.getFirst()
              + " has no -1 or -2; add --paired if it holds both mates, or search it apart");
    }
    Map<Path, Path> secondOf = new LinkedHashMap<>();
    for (int i = 0; i < firsts.size(); i++) {
      if (seconds.contains(firsts.get(i)) || secondOf.put(firsts.get(i), seconds.get(i)) != null) {
        throw new BadSettingException(firsts.get(i) + " is given twice");
      }
    }
    if (paired) {
      secondOf.putAll(MateFiles.among(others));
    }
    List<Path> inputs = new ArrayList<>(firsts);
    others.stream().filter(file -> !secondOf.containsValue(file)).forEach(inputs::add);
    return new ReadInputs(inputs, secondOf, paired || !firsts.isEmpty());
  }

  public List<Path> files() {
    return Stream.concat(inputs.stream(), secondOf.values().stream()).toList();
  }

  ReadSource open(Path input, Function<Path, ReadSource> opener) {
    ReadSource firsts = opener.apply(input);
    if (!paired) {
      return firsts;
    }
    String name = SequenceReader.displayName(input);
    Path other = secondOf.get(input);
    if (other == null) {
      return PairedSource.interleaved(firsts, name);
    }
    try {
      return PairedSource.ofTwo(
          firsts, name, opener.apply(other), SequenceReader.displayName(other));
    } catch (RuntimeException e) {
      firsts.close();
      throw e;
    }
  }

  /** What to tell a user who may have forgotten that these inputs, which start so, are paired. */
  public Optional<String> hint(SequenceBatch start) {
    if (paired) {
      return Optional.empty();
    }
    Map<Path, Path> named = MateFiles.among(inputs);
    if (!named.isEmpty()) {
      var files = named.entrySet().iterator().next();
      return Optional.of(
          "%s and %s look like mates, but are searched as single reads; to pair them, give -1 %1$s -2 %2$s"
              .formatted(files.getKey(), files.getValue()));
    }
    boolean interleaved = start.size() > 1 && Mates.namesAgree(start.names(), 0, start.names(), 1);
    return interleaved
            || (start.size() > 0 && start.hasTags() && (start.flags(0) & SamFields.PAIRED) != 0)
        ? Optional.of(
            "the reads look like mates, but are searched singly; to pair them, give --paired")
        : Optional.empty();
  }
}
