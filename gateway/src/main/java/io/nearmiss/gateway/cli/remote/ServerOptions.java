package io.nearmiss.gateway.cli.remote;

import io.nearmiss.gateway.cli.terminal.CommandPart;
import io.nearmiss.gateway.client.ServiceClient;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a command reaches a running service. */
public final class ServerOptions extends CommandPart {
  private static final String LOCAL_SERVER = "http://127.0.0.1:8470";

  @Option(
      names = "--server",
      paramLabel = "URL",
      description =
          "A running `nearmiss serve`, such as "
              + LOCAL_SERVER
              + ", or its gateways' URLs joined by commas. Its token, if it has one, is read from NEARMISS_TOKEN.")
  private @Nullable String server;

  public boolean isGiven() {
    return server != null;
  }

  /** A client of the named server, or else of this machine's. */
  public ServiceClient connect() {
    // There is no --token, because other users of a machine can see a command's arguments.
    return new ServiceClient(
        Objects.requireNonNullElse(server, LOCAL_SERVER), System.getenv("NEARMISS_TOKEN"));
  }
}
