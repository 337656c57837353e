package io.nearmiss.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.gateway.cli.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** What the command line prints, for tests of the service to hold its results against. */
public final class CommandOutput {
  private CommandOutput() {}

  public static String of(Object... arguments) {
    var out = new ByteArrayOutputStream();
    var err = new StringWriter();
    int status =
        Main.run(
            new Terminal(out, new PrintWriter(err, true), false, false),
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    assertThat(status).as(err.toString()).isZero();
    return out.toString(StandardCharsets.UTF_8);
  }
}
