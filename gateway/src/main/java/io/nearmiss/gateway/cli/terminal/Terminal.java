package io.nearmiss.gateway.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;

/**
 * A command's standard streams. Only results go to {@code out}.
 *
 * @param out unbuffered; {@link Output} wraps it so that a closed pipe ends the command quietly
 */
public record Terminal(
    OutputStream out, PrintWriter err, boolean outIsScreen, boolean errIsScreen) {
  /** The top command, through which its subcommands reach the terminal. */
  public interface Owner {
    Terminal terminal();
  }

  /** Java cannot ask about one stream alone, so the launcher says which are terminals. */
  public static Terminal ofProcess() {
    return new Terminal(
        new FileOutputStream(FileDescriptor.out),
        new PrintWriter(System.err, true, UTF_8),
        Boolean.getBoolean("nearmiss.stdout.terminal"),
        Boolean.getBoolean("nearmiss.stderr.terminal"));
  }

  public PrintWriter textOut() {
    return new PrintWriter(out, true, UTF_8);
  }

  public void warn(String message) {
    say("warning: " + message);
  }

  public void error(String message) {
    say("error: " + message);
  }

  /**
   * Prints one line over any progress line. Messages quote input, which must not steer a screen.
   */
  public void say(String message) {
    String shown = message.replaceAll("[\\p{Cc}&&[^\n\t]]", "?");
    err.println((errIsScreen ? Progress.ERASE_LINE : "") + "nearmiss: " + shown);
  }
}
