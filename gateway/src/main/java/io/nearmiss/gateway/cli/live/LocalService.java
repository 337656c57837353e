package io.nearmiss.gateway.cli.live;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import io.nearmiss.gateway.cli.option.EngineOptions;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.gateway.client.Retries;
import io.nearmiss.gateway.client.ServiceClient;
import io.nearmiss.gateway.http.Server;
import io.nearmiss.gateway.http.ServerSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A service inside a command, on loopback. It stops when it is closed or the process ends. */
final class LocalService implements AutoCloseable {
  static final String PORT_HELP = "The dashboard's port (default: 8470, or else any free one).";
  private static final int USUAL_PORT = 8470;

  private final Logger log = (Logger) LoggerFactory.getLogger("io.nearmiss");
  private final Level usualLevel = log.getLevel();
  private final Path data;
  private final boolean temporary;
  private final Server server;
  private final ServiceClient client;
  private boolean closed;

  /**
   * @param keptData the data folder, or null for one that is deleted at the end
   * @param lastWords runs when the process ends, while the service still answers
   */
  LocalService(
      @Nullable Path keptData,
      @Nullable Integer port,
      @Nullable Path watchRoot,
      EngineOptions engine,
      Runnable lastWords)
      throws IOException {
    temporary = keptData == null;
    data = keptData == null ? Files.createTempDirectory("nearmiss-") : keptData;
    if (Level.INFO.equals(usualLevel)) {
      // The command tells the user what happens, so the service need not.
      log.setLevel(Level.WARN);
    }
    try {
      ServerSettings settings =
          ServerSettings.of(data)
              .port(port == null ? freePort() : port)
              .threads(engine.threads())
              .with("backend", engine.backend().name());
      if (temporary) {
        // Nothing is kept, so Ctrl-C need not wait for reads to be stored.
        settings = settings.with("drain-time", "0s");
      }
      server = Server.start(watchRoot == null ? settings : settings.watchRoot(watchRoot));
    } catch (RuntimeException e) {
      cleanUp();
      throw e;
    }
    client = new ServiceClient(server.uri().toString(), null);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  lastWords.run();
                  close();
                }));
  }

  ServiceClient client() {
    return client;
  }

  /** Retries that say nothing of the connections that Ctrl-C breaks. */
  Retries retries(Terminal terminal) {
    return new Retries(Duration.ofMinutes(1), notice -> warnUnlessClosed(terminal, notice));
  }

  private synchronized void warnUnlessClosed(Terminal terminal, String notice) {
    if (!closed) {
      terminal.warn(notice);
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      client.close();
      server.close();
      cleanUp();
    }
  }

  private void cleanUp() {
    log.setLevel(usualLevel);
    if (temporary) {
      try {
        PathUtils.deleteDirectory(data);
      } catch (IOException e) {
        log.warn("Could not delete {}: {}", data, e.toString());
      }
    }
  }

  private static int freePort() {
    try (var _ = new ServerSocket(USUAL_PORT, 1, InetAddress.getLoopbackAddress())) {
      return USUAL_PORT;
    } catch (IOException e) {
      return 0;
    }
  }
}
