package io.nearmiss.gateway.cli.terminal;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

/**
 * One of the commands of {@code nearmiss}, with their layout of help. It returns its exit status.
 */
@Command(
    sortOptions = false,
    abbreviateSynopsis = true,
    optionListHeading = "%nOptions:%n",
    parameterListHeading = "%n",
    footerHeading = "%nExamples:%n")
public abstract class Subcommand extends CommandPart implements Callable<Integer> {}
