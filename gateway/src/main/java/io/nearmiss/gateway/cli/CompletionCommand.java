package io.nearmiss.gateway.cli;

import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = "Print a script that completes commands and options in bash and zsh.",
    footerHeading = "%nExample:%n",
    footer = "  source <(nearmiss completion)")
final class CompletionCommand implements Callable<Integer> {
  @Spec private CommandSpec command = CommandSpec.create();

  @Override
  public Integer call() {
    Terminal terminal = Terminal.of(command);
    String script = AutoComplete.bash("nearmiss", Main.commandLine(terminal, ""));
    Output.standard(terminal).write(script.getBytes(StandardCharsets.UTF_8));
    return ExitStatus.DONE;
  }
}
