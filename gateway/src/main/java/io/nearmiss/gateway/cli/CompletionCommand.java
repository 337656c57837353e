package io.nearmiss.gateway.cli;

import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

@Command(
    name = "completion",
    description = "Print a script that completes commands and options in bash and zsh.",
    footerHeading = "%nExample:%n",
    footer = "  source <(nearmiss completion)")
final class CompletionCommand extends Subcommand {

  @Override
  public Integer call() {
    CommandLine all = Main.commandLine(terminal(), "");
    all.getSubcommands().values().forEach(each -> respellChoices(each.getCommandSpec()));
    String script = AutoComplete.bash("nearmiss", all);
    Output.standard(terminal()).write(script.getBytes(StandardCharsets.UTF_8));
    return ExitStatus.DONE;
  }

  /** Picocli offers enum constants in capitals, and mixes up options that share a label. */
  private static void respellChoices(CommandSpec subcommand) {
    for (OptionSpec option : List.copyOf(subcommand.options())) {
      if (option.completionCandidates() != null) {
        List<String> choices = new ArrayList<>();
        option.completionCandidates().forEach(name -> choices.add(name.toLowerCase(Locale.ROOT)));
        subcommand.remove(option);
        subcommand.addOption(
            option.toBuilder()
                .paramLabel(option.longestName())
                .completionCandidates(choices)
                .build());
      }
    }
  }
}
