package io.nearmiss.gateway.cli.live;

import io.nearmiss.gateway.cli.terminal.CommandPart;
import io.nearmiss.gateway.client.Retries;
import java.time.Duration;
import picocli.CommandLine.Option;

/** {@code --retry-for}. */
final class RetryOption extends CommandPart {
  @Option(
      names = "--retry-for",
      paramLabel = "SECONDS",
      description = "How long to wait for a server that goes down (default: ${DEFAULT-VALUE}).")
  private int seconds = 3600;

  Retries retries() {
    return new Retries(Duration.ofSeconds(seconds), this::warn);
  }
}
