package io.nearmiss.node.cluster.membership;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.nearmiss.core.sequence.BadSettingException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;

/**
 * Where a member listens for the others, and how that is guarded.
 *
 * @param host a name or address of this machine that the other members can reach
 * @param port 0 for any free one
 * @param insecure whether the user accepts the risk of a network address without mutual TLS
 */
public record ClusterSettings(String host, int port, boolean insecure) {
  public static final String LOOPBACK = "127.0.0.1";

  /** The name that every member's actor system must have. */
  public static final String SYSTEM_NAME = "nearmiss";

  static final String GATEWAY = "gateway";
  public static final String WORKER = "worker";
  private static final String ARTERY = "akka.remote.artery.";
  private static final String SECTION = "nearmiss.cluster.";
  private static final Config DEFAULTS =
      ConfigFactory.parseResources(ClusterSettings.class, "cluster.conf");

  public ClusterSettings {
    if (port < 0 || port > 65_535) {
      throw new BadSettingException("the cluster port must be from 0 to 65535, not " + port);
    }
  }

  /**
   * The whole configuration of a gateway's actor system.
   *
   * @param overrides the user's settings, which take the place of the cluster's defaults
   * @throws BadSettingException if the cluster port would be exposed unguarded
   */
  public Config gatewayConfig(boolean withWorker, Config overrides) {
    return config(withWorker ? List.of(GATEWAY, WORKER) : List.of(GATEWAY), overrides);
  }

  public Config workerConfig(Config overrides) {
    return config(List.of(WORKER), overrides);
  }

  private Config config(List<String> roles, Config overrides) {
    refuseUnknownKeys(overrides);
    InetAddress address = resolve(host);
    if (address.isAnyLocalAddress()) {
      throw new BadSettingException(
          "--cluster-host must be the one address by which other nodes reach this machine, not "
              + host);
    }
    Map<String, Object> own =
        Map.of(
            ARTERY + "canonical.hostname",
            literal(address),
            ARTERY + "canonical.port",
            port,
            "akka.cluster.roles",
            roles);
    Config config =
        ConfigFactory.parseMap(own)
            .withFallback(overrides)
            .withFallback(DEFAULTS)
            .withFallback(ConfigFactory.defaultReference())
            .resolve();
    String bound = config.getString(ARTERY + "bind.hostname");
    InetAddress listening = bound.isEmpty() ? address : resolve(bound);
    if (!listening.isLoopbackAddress() && !insecure && !usesMutualTls(config)) {
      throw new BadSettingException(
          "anyone who can reach the cluster port on "
              + literal(listening)
              + " could read the data and forge hits: set up mutual TLS with --config (see"
              + " config/cluster-tls.conf), or accept the risk with --cluster-insecure");
    }
    KeyStores.check(config);
    return config;
  }

  private static void refuseUnknownKeys(Config overrides) {
    for (var entry : overrides.resolve().entrySet()) {
      if (entry.getKey().startsWith(SECTION) && !DEFAULTS.hasPath(entry.getKey())) {
        throw new BadSettingException(
            entry.getValue().origin().description() + ": there is no setting " + entry.getKey());
      }
    }
  }

  private static boolean usesMutualTls(Config config) {
    return config.getString(ARTERY + "transport").equals("tls-tcp")
        && config.getBoolean(ARTERY + "ssl.config-ssl-engine.require-mutual-authentication");
  }

  public static InetAddress resolve(String host) {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException _) {
      throw new BadSettingException("the host name " + host + " is unknown");
    }
  }

  /** Akka compares addresses as text, so members spell them one way: as numbers. */
  static String literal(InetAddress address) {
    String numbers = address.getHostAddress();
    return address instanceof Inet6Address ? "[" + numbers + "]" : numbers;
  }
}
