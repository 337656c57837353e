package io.nearmiss.gateway.http;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValueFactory;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.api.Limits;
import io.nearmiss.node.cluster.membership.ClusterSettings;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How a server is set up: a configuration laid over the defaults in {@code service.conf}. It is
 * immutable, and has no {@code toString} that could show the token.
 */
public final class ServerSettings {
  private static final String SECTION = "nearmiss.service";
  private static final Config DEFAULTS =
      ConfigFactory.parseResources(ServerSettings.class, "service.conf");

  private final Config overrides;
  private final Config own;

  private ServerSettings(Config overrides) {
    this.overrides = overrides;
    own = overrides.withFallback(DEFAULTS).getConfig(SECTION);
  }

  public static ServerSettings of(Path dataFolder) {
    return of(ConfigFactory.empty()).with("data", dataFolder.toString());
  }

  /** From a resolved configuration. A misspelt key would be a guard left off, so it is refused. */
  public static ServerSettings of(Config overrides) {
    if (overrides.hasPath(SECTION)) {
      for (var entry : overrides.getConfig(SECTION).entrySet()) {
        if (!DEFAULTS.getConfig(SECTION).hasPathOrNull(entry.getKey())) {
          throw new BadSettingException(
              "%s: there is no setting %s.%s"
                  .formatted(entry.getValue().origin().description(), SECTION, entry.getKey()));
        }
      }
    }
    return new ServerSettings(overrides);
  }

  /** Sets one key of {@code nearmiss.service}, such as {@code limits.feeds}. */
  public ServerSettings with(String key, Object value) {
    return of(overrides.withValue(SECTION + "." + key, ConfigValueFactory.fromAnyRef(value)));
  }

  /** 0 takes any free port. */
  public ServerSettings port(int port) {
    return with("port", port);
  }

  public ServerSettings watchRoot(Path folder) {
    return with("watch-root", folder.toString());
  }

  public ServerSettings threads(int threads) {
    return with("threads", threads);
  }

  /** How long uploads may go on at a stop. */
  public Duration drainTime() {
    return own.getDuration("drain-time");
  }

  /** The whole configuration, Akka's part included. */
  Config config() {
    Config whole = overrides.withFallback(DEFAULTS);
    if (!hasCluster()) {
      return whole;
    }
    Config cluster = own.getConfig("cluster");
    return new ClusterSettings(
            cluster.getString("host"), cluster.getInt("port"), cluster.getBoolean("insecure"))
        .gatewayConfig(cluster.getBoolean("worker"), whole);
  }

  boolean hasCluster() {
    return own.hasPath("cluster.port");
  }

  /** The {@code nearmiss.service} section. */
  Config own() {
    return own;
  }

  String host() {
    return own.getString("host");
  }

  int port() {
    return own.getInt("port");
  }

  int threads() {
    int threads = own.getInt("threads");
    return threads > 0 ? threads : Runtime.getRuntime().availableProcessors();
  }

  Backend backend() {
    String name = own.getString("backend");
    try {
      return Backend.valueOf(name.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new BadSettingException(
          "the back end must be auto, scalar, vector or opencl, not " + name);
    }
  }

  Limits limits() {
    return Limits.of(own.getConfig("limits"), Runtime.getRuntime().maxMemory());
  }

  @Nullable String token() {
    return optional("token");
  }

  @Nullable String optional(String key) {
    return own.hasPath(key) && !own.getString(key).isBlank() ? own.getString(key).strip() : null;
  }

  boolean isLoopback() {
    return address().isLoopbackAddress();
  }

  InetAddress address() {
    try {
      return InetAddress.getByName(host());
    } catch (UnknownHostException e) {
      throw new BadSettingException("cannot listen on " + host() + ": no such address");
    }
  }

  Set<String> allowedHosts() {
    return own.getStringList("allowed-hosts").stream()
        .map(name -> name.toLowerCase(Locale.ROOT))
        .collect(Collectors.toUnmodifiableSet());
  }

  /** The names by which clients may call this server. */
  Set<String> hostNames() {
    var names = new HashSet<>(allowedHosts());
    names.add("localhost");
    names.add(host().toLowerCase(Locale.ROOT));
    if (!isLoopback()) {
      names.add(machineName());
    }
    return names;
  }

  /** Refuses what is unsafe or cannot work, before anything is opened. */
  void check() {
    if (port() < 0 || port() > 65_535) {
      throw new BadSettingException("the port must be from 0 to 65535, not " + port());
    }
    String token = token();
    if (token == null && !isLoopback()) {
      throw new BadSettingException(
          "listening on %s needs a token: set NEARMISS_TOKEN or give --token-file"
              .formatted(host()));
    }
    if (token != null && !token.matches("[ -~]+")) {
      throw new BadSettingException("the token may hold only printable ASCII characters");
    }
    if (!hasCluster() && !own.getValue("cluster").equals(DEFAULTS.getValue(SECTION + ".cluster"))) {
      throw new BadSettingException(
          "--no-worker, --cluster-host and --cluster-insecure need --cluster-port");
    }
    config();
    backend();
    limits();
  }

  private static String machineName() {
    try {
      return InetAddress.getLocalHost().getHostName().toLowerCase(Locale.ROOT);
    } catch (UnknownHostException e) {
      return "localhost";
    }
  }
}
