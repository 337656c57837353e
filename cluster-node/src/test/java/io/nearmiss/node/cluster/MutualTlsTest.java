package io.nearmiss.node.cluster;

import static io.nearmiss.node.pipeline.ScriptedSearch.batch;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.nearmiss.node.cluster.membership.ClusterSettings;
import io.nearmiss.node.cluster.membership.GatewayAddress;
import io.nearmiss.node.pipeline.ScriptedSearch;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.Principal;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509KeyManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Uses the key script and the configuration file that users are given. */
@Timeout(240)
class MutualTlsTest {
  private static final String PASSWORD = "test-password";
  private static final Path CONFIG = Path.of("..", "config");

  @TempDir Path folder;

  @Test
  void onlyHoldersOfTheClustersCertificatesGetIn() throws Exception {
    Path keys = makeKeys();
    Config tls = tls(keys, PASSWORD);
    assertThat(new ClusterSettings("192.0.2.1", 0, false).gatewayConfig(true, tls)).isNotNull();
    assertThatThrownBy(
            () ->
                new ClusterSettings(ClusterSettings.LOOPBACK, 0, false)
                    .gatewayConfig(true, tls(keys, "wrong")))
        .hasMessageContaining("password");

    try (var cluster = new TestCluster(folder, tls)) {
      cluster.addNode("node", tls, (_, _, _) -> new ScriptedSearch(1, 9000));
      var batches = List.of(batch("a:50000"));
      assertThat(cluster.run(cluster.store(">r\nACGT"), batches).join())
          .isEqualTo(ScriptedSearch.expected(batches));

      int port = GatewayAddress.parse(cluster.workers.address()).port();
      Path foreign = makeImpostor();
      assertThat(staysConnected(port, keys, keyManagers(keys), 1_000)).isTrue();
      var issuers =
          new Principal[] {
            ((X509Certificate) open(keys.resolve("key.p12")).getCertificate("member"))
                .getIssuerX500Principal()
          };
      assertThat(((X509KeyManager) keyManagers(foreign)[0]).getClientAliases("EC", issuers))
          .isNotEmpty();
      assertThat(staysConnected(port, keys, keyManagers(foreign), 60_000)).isFalse();
      assertThat(staysConnected(port, keys, null, 60_000)).isFalse();
    }
  }

  private Path makeKeys() throws Exception {
    run(CONFIG.resolve("cluster-keys").toString(), folder.resolve("ours").toString(), "host");
    return folder.resolve("ours/host");
  }

  /** Its certificate names the cluster's authority as issuer, so a client does present it. */
  private Path makeImpostor() throws Exception {
    run(
        Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
        "-J-XX:TieredStopAtLevel=1",
        "-genkeypair",
        "-keyalg",
        "EC",
        "-dname",
        "CN=nearmiss cluster",
        "-keystore",
        folder.resolve("key.p12").toString(),
        "-storepass",
        PASSWORD);
    return folder;
  }

  private static void run(String... command) throws Exception {
    var script = new ProcessBuilder(command).redirectErrorStream(true);
    script.environment().put("NEARMISS_CLUSTER_PASSWORD", PASSWORD);
    script.environment().put("JAVA_HOME", System.getProperty("java.home"));
    Process process = script.start();
    String said = new String(process.getInputStream().readAllBytes());
    assertThat(process.waitFor()).as(said).isZero();
  }

  private static Config tls(Path keys, String password) {
    return ConfigFactory.parseMap(
            Map.of("NEARMISS_CLUSTER_KEYS", keys.toString(), "NEARMISS_CLUSTER_PASSWORD", password))
        .withFallback(ConfigFactory.parseFile(CONFIG.resolve("cluster-tls.conf").toFile()));
  }

  private static KeyStore open(Path store) throws Exception {
    return KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
  }

  private static KeyManager[] keyManagers(Path keys) throws Exception {
    var factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(open(keys.resolve("key.p12")), PASSWORD.toCharArray());
    return factory.getKeyManagers();
  }

  private static boolean staysConnected(int port, Path keys, KeyManager[] own, int millis)
      throws Exception {
    var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(open(keys.resolve("trust.p12")));
    var context = SSLContext.getInstance("TLSv1.3");
    context.init(own, trust.getTrustManagers(), null);
    try (var socket =
        (SSLSocket) context.getSocketFactory().createSocket(ClusterSettings.LOOPBACK, port)) {
      socket.startHandshake();
      socket.setSoTimeout(millis);
      return socket.getInputStream().read() >= 0;
    } catch (SocketTimeoutException _) {
      return true;
    } catch (IOException _) {
      return false;
    }
  }
}
