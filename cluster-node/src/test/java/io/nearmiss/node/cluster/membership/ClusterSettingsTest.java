package io.nearmiss.node.cluster.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.nearmiss.core.sequence.BadSettingException;
import java.io.File;
import org.junit.jupiter.api.Test;

/** Only reads settings: nothing here opens a socket. */
class ClusterSettingsTest {
  private static final String NETWORK = "192.0.2.1";

  private static Config config(String host, boolean insecure, String overrides) {
    return new ClusterSettings(host, 2551, insecure)
        .gatewayConfig(true, ConfigFactory.parseString(overrides));
  }

  private static void assertRefused(String host, String overrides, String words) {
    assertThatThrownBy(() -> config(host, false, overrides))
        .isInstanceOf(BadSettingException.class)
        .hasMessageContaining(words);
  }

  @Test
  void loopbackNeedsNothingAndJavaSerializationIsOff() {
    Config config = config("localhost", false, "");
    assertThat(config.getString("akka.remote.artery.canonical.hostname")).isEqualTo("127.0.0.1");
    assertThat(config.getBoolean("akka.actor.allow-java-serialization")).isFalse();
  }

  @Test
  void noHookCutsANodeOffBeforeItHasLeft() {
    Config config =
        new ClusterSettings(ClusterSettings.LOOPBACK, 0, false).workerConfig(ConfigFactory.empty());
    assertThat(config.getBoolean("akka.jvm-shutdown-hooks")).isFalse();
  }

  @Test
  void aNetworkAddressNeedsMutualTlsOrTheFlag() {
    assertRefused(NETWORK, "", "--cluster-insecure");
    assertRefused("127.0.0.1", "akka.remote.artery.bind.hostname = 0.0.0.0", "--cluster-insecure");
    assertRefused(
        NETWORK,
        """
        akka.remote.artery.transport = tls-tcp
        akka.remote.artery.ssl.config-ssl-engine.require-mutual-authentication = off
        """,
        "--cluster-insecure");
    assertThat(config(NETWORK, true, "").getString("akka.remote.artery.canonical.hostname"))
        .isEqualTo(NETWORK);
  }

  @Test
  void theCommentedFileStatesTheRealDefaults() {
    Config defaults = config("localhost", false, "");
    Config documented = ConfigFactory.parseFile(new File("../config/cluster.conf"));
    assertThat(documented.getObject("nearmiss.cluster"))
        .isEqualTo(defaults.getObject("nearmiss.cluster"));
    assertThat(documented.entrySet())
        .allMatch(entry -> defaults.getValue(entry.getKey()).equals(entry.getValue()));
  }

  @Test
  void mistakesAreNamed() {
    assertRefused("localhost", "nearmiss.cluster.down-afer = 1s", "no setting");
    assertRefused("0.0.0.0", "", "the one address");
    assertRefused(NETWORK, "akka.remote.artery.transport = tls-tcp", "cannot open the cluster's");
    for (String join :
        new String[] {"host", "host:0", "host:70000", "http://host:1", ":1", "a:1,"}) {
      assertThatThrownBy(() -> GatewayAddress.parseAll(join)).hasMessageContaining("HOST:PORT");
    }
    assertThat(GatewayAddress.parseAll("[::1]:2551, b:1"))
        .containsExactly(new GatewayAddress("[::1]", 2551), new GatewayAddress("b", 1));
  }
}
