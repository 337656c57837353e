package io.nearmiss.gateway.cli.terminal;

import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command, or a group of its options. Its methods work once the arguments are parsed. */
public abstract class CommandPart {
  @Spec private CommandSpec part = CommandSpec.create();

  public final Terminal terminal() {
    return ((Terminal.Owner) command().root().userObject()).terminal();
  }

  public final void say(String message) {
    terminal().say(message);
  }

  public final void warn(String message) {
    terminal().warn(message);
  }

  /** The whole command, with the options of all its parts. */
  protected final CommandSpec command() {
    return part.commandLine().getCommandSpec();
  }

  protected final boolean isGiven(String option) {
    return part.commandLine().getParseResult().hasMatchedOption(option);
  }
}
