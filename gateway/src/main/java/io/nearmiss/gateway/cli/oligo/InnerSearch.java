package io.nearmiss.gateway.cli.oligo;

import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.gateway.cli.input.ReadInputs;
import io.nearmiss.gateway.cli.input.SearchStream;
import io.nearmiss.gateway.cli.input.SearchTotals;
import io.nearmiss.gateway.cli.input.TargetFiles;
import io.nearmiss.gateway.cli.option.EngineOptions;
import io.nearmiss.gateway.cli.terminal.CommandPart;
import io.nearmiss.gateway.cli.terminal.Progress;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A search whose hits a command works on further, instead of writing them. */
final class InnerSearch extends CommandPart {
  @Mixin EngineOptions engine = new EngineOptions();

  @Option(names = "--stats", description = "Print the search's figures to standard error.")
  private boolean stats;

  /** Gives each piece of the results to the consumer, in order, on the caller's thread. */
  void run(
      SearchSpec spec,
      Supplier<Search<?>> planner,
      List<Path> targets,
      TargetFiles files,
      boolean writesToScreen,
      Consumer<Results> consumer) {
    var tally = new SearchTotals(spec);
    try (var progress = Progress.start(terminal(), writesToScreen, tally::progress);
        var stream = new SearchStream(tally, engine.threads(), progress)) {
      Search<?> search = planner.get();
      stream.prepared();
      files.readAhead(ReadInputs.single(targets), engine.threads());
      stream.run(search, targets, files, consumer);
      progress.erase();
      tally.announceOmissions(terminal());
      if (stats) {
        tally.print(search.stats(), terminal().err());
      }
      search.close();
      files.close();
    }
  }
}
