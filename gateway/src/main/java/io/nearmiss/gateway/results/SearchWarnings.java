package io.nearmiss.gateway.results;

import io.nearmiss.core.engine.locate.LocateSearch;
import io.nearmiss.core.io.read.MateFiles;
import io.nearmiss.core.sequence.Mates;
import io.nearmiss.gateway.api.InputView;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.store.InputRow.State;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the commands would warn of, for a run whose results may not be what its user meant. */
final class SearchWarnings {
  private static final int INPUTS_LOOKED_AT = 1000;
  private static final int NAMES_SHOWN = 3;

  private SearchWarnings() {}

  static List<String> ofPatterns(Run run) {
    return run.spec().streamsTargets()
        ? LocateSearch.warnings(run.spec(), run.patterns().read())
        : List.of();
  }

  static Stream<String> ofInputs(Run run) {
    List<InputView> inputs = run.inputs().list(null, 0, INPUTS_LOOKED_AT);
    return Stream.concat(empty(inputs).stream(), unpaired(run, inputs).stream());
  }

  private static Optional<String> empty(List<InputView> inputs) {
    List<String> names =
        inputs.stream()
            .filter(input -> input.state() == State.COMPLETE)
            .filter(input -> input.reads() + input.repeatedReads() == 0)
            .map(InputView::name)
            .toList();
    String listed = String.join(", ", names.subList(0, Math.min(NAMES_SHOWN, names.size())));
    String more = names.size() > NAMES_SHOWN ? " and others" : "";
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of("there are no records in " + listed + more);
  }

  private static Optional<String> unpaired(Run run, List<InputView> inputs) {
    // Only whole reads can be paired.
    if (run.spec().paired() || run.spec().streamsTargets() || run.spec().window() > 0) {
      return Optional.empty();
    }
    List<Path> files = inputs.stream().map(input -> Path.of(input.name())).toList();
    return MateFiles.among(files).entrySet().stream()
        .findFirst()
        .map(mates -> mates.getKey() + " and " + mates.getValue())
        .or(() -> areInterleaved(run) ? Optional.of("the reads") : Optional.empty())
        .map(
            which ->
                which
                    + " look like mates, but are searched as single reads; to pair them, start a"
                    + " run for paired reads");
  }

  private static boolean areInterleaved(Run run) {
    return run.hits().after(0, 1).stream()
        .map(header -> run.hits().block(header).names())
        .anyMatch(
            names ->
                IntStream.range(1, names.size())
                    .anyMatch(read -> Mates.namesAgree(names, read - 1, names, read)));
  }
}
