package io.nearmiss.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.gateway.cli.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** What the command line prints, also for tests of the service to hold their results against. */
public final class CommandOutput {
  private CommandOutput() {}

  /** The results of a command that must succeed. */
  public static String of(Object... arguments) {
    var out = new ByteArrayOutputStream();
    run(0, out, arguments);
    return out.toString(StandardCharsets.UTF_8);
  }

  /** The standard error of a command that must end with this status. */
  public static String messages(int status, Object... arguments) {
    return run(status, new ByteArrayOutputStream(), arguments);
  }

  private static String run(int status, ByteArrayOutputStream out, Object... arguments) {
    var err = new StringWriter();
    var terminal = new Terminal(out, new PrintWriter(err, true), false, false);
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    assertThat(Main.run(terminal, words)).as("%s", err).isEqualTo(status);
    return err.toString();
  }
}
