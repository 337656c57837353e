package io.nearmiss.gateway.cli;

import com.typesafe.config.ConfigFactory;
import io.nearmiss.core.marker.Release;
import io.nearmiss.gateway.cli.align.AlignCommand;
import io.nearmiss.gateway.cli.compare.CompareCommand;
import io.nearmiss.gateway.cli.deplete.DepleteCommand;
import io.nearmiss.gateway.cli.detect.DetectCommand;
import io.nearmiss.gateway.cli.live.DemoCommand;
import io.nearmiss.gateway.cli.live.SubmitCommand;
import io.nearmiss.gateway.cli.live.TailCommand;
import io.nearmiss.gateway.cli.live.WatchCommand;
import io.nearmiss.gateway.cli.oligo.AmpliconsCommand;
import io.nearmiss.gateway.cli.oligo.ProbesCommand;
import io.nearmiss.gateway.cli.search.IndexCommand;
import io.nearmiss.gateway.cli.search.LocateCommand;
import io.nearmiss.gateway.cli.search.MapCommand;
import io.nearmiss.gateway.cli.search.ScreenCommand;
import io.nearmiss.gateway.cli.serve.NodeCommand;
import io.nearmiss.gateway.cli.serve.ServeCommand;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.node.pipeline.LocalSystem;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code nearmiss} command. */
@Command(
    name = "nearmiss",
    version = "nearmiss " + Release.VERSION,
    description = "Finds every approximate match of reads, probes or genomes in a reference.",
    synopsisSubcommandLabel = "COMMAND",
    commandListHeading = "%nCommands:%n",
    footerHeading = "%nExample:%n",
    footer = {
      "  nearmiss map -r genome.fa reads.fq.gz -o hits.bam",
      "",
      "'nearmiss COMMAND --help' lists a command's options.",
      "Exit status: 0 done, with hits or none; 1 bad input or failure; 2 bad usage."
    })
public final class Main implements Terminal.Owner {
  /** In the order of the help. */
  private static final List<Class<?>> COMMANDS =
      List.of(
          DetectCommand.class,
          DepleteCommand.class,
          MapCommand.class,
          ScreenCommand.class,
          LocateCommand.class,
          AmpliconsCommand.class,
          CompareCommand.class,
          ProbesCommand.class,
          AlignCommand.class,
          IndexCommand.class,
          ServeCommand.class,
          DemoCommand.class,
          WatchCommand.class,
          SubmitCommand.class,
          TailCommand.class,
          NodeCommand.class,
          DevicesCommand.class,
          CompletionCommand.class);

  private final Terminal terminal;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Terminal terminal() {
    return terminal;
  }

  public static void main(String[] args) {
    StandardError.bypassLaunchersFilter();
    prepareProcess();
    // Akka takes longer to start than the arguments take to model, so the two overlap.
    switch (args.length > 0 ? args[0] : "") {
      case "detect", "deplete", "map", "screen", "locate", "amplicons", "compare", "probes" ->
          LocalSystem.startEarly();
      case "serve", "node", "demo" ->
          Thread.ofPlatform().daemon().start(ConfigFactory::defaultReference);
      default -> {}
    }
    System.exit(run(Terminal.ofProcess(), args));
  }

  static void prepareProcess() {
    // Some locales have digits of their own, which no other program would read.
    Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
    // Picocli would otherwise load converters and scripting that no option uses.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.(?!Duration).*");
    System.setProperty("picocli.disable.closures", "true");
  }

  /** Runs one command, and returns its exit status. */
  static int run(Terminal terminal, String... args) {
    try {
      return commandLine(terminal, args.length > 0 ? args[0] : "").execute(args);
    } catch (OutOfMemoryError e) {
      return ExitStatus.report(e, terminal);
    }
  }

  /** Modelling a command takes time at every start, so a named one is the only one added. */
  static CommandLine commandLine(Terminal terminal, String commandName) {
    var line = new CommandLine(new Main(terminal));
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(command -> command.getAnnotation(Command.class).name().equals(commandName))
            .toList();
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    return line.setOut(terminal.textOut())
        .setErr(terminal.err())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(26)
        .setParameterExceptionHandler((e, _) -> ExitStatus.reportUsage(e, terminal))
        .setExecutionExceptionHandler((e, _, _) -> ExitStatus.report(e, terminal));
  }
}
