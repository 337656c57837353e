package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.cli.option.EngineOptions;
import io.nearmiss.gateway.cli.option.OutputOption;
import io.nearmiss.gateway.cli.terminal.CommandPart;
import io.nearmiss.gateway.cli.terminal.Inputs;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a {@link SearchJob} runs and what it prints. None of it changes a hit. */
public final class RunOptions extends CommandPart {
  private static final String NO_HITS = "none";

  static final class FormatNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.concat(
              Stream.of(OutputFormat.values()).map(OutputFormat::extension), Stream.of(NO_HITS))
          .iterator();
    }
  }

  @Mixin public OutputOption output = new OutputOption();

  @Option(
      names = "--format",
      completionCandidates = FormatNames.class,
      paramLabel = "NAME",
      description =
          "tsv, sam, bam, paf, bed, jsonl or none (default: by -o's extension, else tsv).")
  private @Nullable String format;

  @Mixin public SamFlags sam = new SamFlags();
  @Mixin public EngineOptions engine = new EngineOptions();

  @Option(
      names = "--stats",
      description = "Print the plan, candidates, hits and time by stage to standard error.")
  public boolean stats;

  /** Whether {@code --format} gave this name, which may be a format of the command's own. */
  boolean formatIs(String name) {
    return name.equalsIgnoreCase(format);
  }

  /** Whether {@code --format none} asks only which records match. */
  public boolean skipsHits() {
    return formatIs(NO_HITS);
  }

  /** The search, which stops at each record's first hit if no hit is written. */
  SearchSpec asFarAsNeeded(SearchSpec spec) {
    return skipsHits() ? spec.stoppingAtFirstHit() : spec;
  }

  public OutputFormat format() {
    return output.hitFormat(format);
  }

  /** Refuses, before any work is done, inputs that cannot be read and BAM for a terminal. */
  public void check(List<Path> inputs) {
    if (formatIs("bam") && output.isScreen()) {
      throw new BadSettingException("BAM is not for a terminal; give -o FILE or a pipe");
    }
    if (skipsHits() && output.file() != null) {
      throw new BadSettingException("--format none writes no hits, so leave out -o");
    }
    Inputs.requireReadable(inputs);
  }

  public void warnOfFormat() {
    output.warnIfTsvByDefault(format);
  }
}
