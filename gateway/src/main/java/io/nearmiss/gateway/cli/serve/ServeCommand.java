package io.nearmiss.gateway.cli.serve;

import com.typesafe.config.ConfigException;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.cli.option.EngineOptions;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import io.nearmiss.gateway.http.Server;
import io.nearmiss.gateway.http.ServerSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description = "Run the service: the HTTP and WebSocket API, the dashboard and a worker.",
    footer = {
      "  nearmiss serve --data /var/lib/nearmiss --watch-root /data/minknow",
      "  nearmiss serve --host 0.0.0.0 --token-file token.txt --config config/tls.conf"
    })
public final class ServeCommand extends Subcommand {
  private static final Logger LOG = LoggerFactory.getLogger(ServeCommand.class);
  private static final Duration STOP_AFTER_DRAIN = Duration.ofSeconds(45);

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Address to listen on (default: 127.0.0.1). A network address needs a token.")
  private @Nullable String host;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "Port to listen on (default: 8470; 0 takes any free one).")
  private @Nullable Integer port;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Folder for references, runs and hits (default: ./nearmiss-data).")
  private @Nullable Path data;

  @Option(
      names = "--standby",
      description = "If another server has the data folder, wait, and take over when it ends.")
  private boolean standby;

  @Option(
      names = "--watch-root",
      paramLabel = "DIR",
      description = "Let runs watch folders under this one.")
  private @Nullable Path watchRoot;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "File that holds the token that clients must send (default: $NEARMISS_TOKEN).")
  private @Nullable Path tokenFile;

  @Option(
      names = "--allow-host",
      paramLabel = "NAME",
      description = "Another host name under which clients may reach this server. May be repeated.")
  private List<String> allowedHosts = new ArrayList<>();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "Settings, as in config/service.conf. Later files override earlier ones, and flags override both.")
  private List<Path> configFiles = new ArrayList<>();

  @Mixin private ClusterOptions cluster = new ClusterOptions();

  @Option(names = "--no-worker", description = "Leave all searching to the cluster's nodes.")
  private boolean noWorker;

  @Mixin private EngineOptions engine = new EngineOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Server server;
    Duration stopWithin;
    try {
      ServerSettings settings = settings();
      stopWithin = settings.drainTime().plus(STOP_AFTER_DRAIN);
      server = Server.start(settings);
    } catch (ConfigException e) {
      throw new BadSettingException("bad configuration: " + e.getMessage());
    }
    var stopped = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server, stopped), "nearmiss-stop"));
    Runtime.getRuntime().addShutdownHook(new Thread(() -> haltUnless(stopped, stopWithin)));
    LOG.info("Listening on {}", server.uri());
    stopped.await();
    return ExitStatus.DONE;
  }

  private static void stop(Server server, CountDownLatch stopped) {
    LOG.info("Stopping: storing what has been read");
    server.stop();
    LOG.info("Stopped");
    stopped.countDown();
  }

  /** A supervisor restarts only a process that has ended, and the store outlives a halt. */
  private static void haltUnless(CountDownLatch stopped, Duration patience) {
    try {
      if (!stopped.await(patience.toMillis(), TimeUnit.MILLISECONDS)) {
        Runtime.getRuntime().halt(1);
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  private ServerSettings settings() throws IOException {
    Map<String, @Nullable Object> flags = new HashMap<>();
    flags.put("host", host);
    flags.put("port", port);
    flags.put("data", data == null ? null : data.toString());
    flags.put("standby", standby ? true : null);
    flags.put("watch-root", watchRoot == null ? null : watchRoot.toString());
    flags.put("token", token());
    flags.put("allowed-hosts", allowedHosts.isEmpty() ? null : allowedHosts);
    flags.put("threads", isGiven("--threads") ? engine.threads() : null);
    flags.put("backend", isGiven("--backend") ? engine.backend().name() : null);
    flags.put("cluster.host", cluster.host);
    flags.put("cluster.port", cluster.port);
    flags.put("cluster.insecure", cluster.insecure ? true : null);
    flags.put("cluster.worker", noWorker ? false : null);
    ServerSettings settings = ServerSettings.of(ConfigFiles.readAll(configFiles));
    for (var flag : flags.entrySet()) {
      Object value = flag.getValue();
      settings = value == null ? settings : settings.with(flag.getKey(), value);
    }
    return settings;
  }

  /** There is no --token, because other users of a machine can see a command's arguments. */
  private @Nullable String token() throws IOException {
    if (tokenFile == null) {
      String token = System.getenv("NEARMISS_TOKEN");
      return token == null || token.isBlank() ? null : token;
    }
    String token = Inputs.smallText(tokenFile, "a token");
    if (token.isBlank()) {
      throw new BadSettingException(tokenFile + " is empty, and should hold the token");
    }
    return token;
  }
}
