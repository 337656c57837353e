package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.core.io.write.ReadGroups;
import io.nearmiss.core.io.write.SamOptions;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.cli.terminal.CommandPart;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that concern only SAM and BAM output. */
public final class SamFlags extends CommandPart {
  @Option(
      names = "--read-group",
      paramLabel = "FIELDS",
      description =
          "Put every read of SAM or BAM output in this group, such as ID:run1,SM:patient7,PL:ONT (default: the input's groups).")
  private @Nullable String readGroup;

  @Option(
      names = "--safe-names",
      description = "Replace the characters that SAM and BAM forbid in a target's name with _.")
  private boolean safeNames;

  /** Refuses, before any work is done, flags that cannot be followed. */
  void check(OutputFormat format) {
    if (!format.listsTargets() && (readGroup != null || safeNames)) {
      throw new BadSettingException(
          (safeNames ? "--safe-names" : "--read-group")
              + " needs SAM or BAM output; give --format or -o");
    }
    if (readGroup != null) {
      var _ = ReadGroups.parse(readGroup);
    }
  }

  /** Refuses these flags beside one whose output cannot follow them. */
  public void refuse(String other) {
    if (readGroup != null || safeNames) {
      throw new BadSettingException("--read-group and --safe-names do not go with " + other);
    }
  }

  SamOptions options(Supplier<ReadGroups> ofInputs) {
    ReadGroups groups = readGroup == null ? ofInputs.get() : ReadGroups.parse(readGroup);
    if (readGroup != null
        && groups.lines().values().stream().noneMatch(line -> line.contains("\tPL:"))) {
      warn("Picard and GATK want a platform in --read-group, such as PL:ILLUMINA or PL:ONT");
    }
    return new SamOptions(groups, safeNames, this::warn);
  }
}
