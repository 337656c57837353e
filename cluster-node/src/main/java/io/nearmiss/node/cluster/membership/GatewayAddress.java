package io.nearmiss.node.cluster.membership;

import akka.actor.Address;
import io.nearmiss.core.sequence.BadSettingException;
import java.net.InetAddress;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A gateway's cluster host and port. */
public record GatewayAddress(String host, int port) {
  private static final Pattern FORM = Pattern.compile("(\\[[^]]+]|[^\\s:/\\[\\]]+):(\\d{1,5})");

  /** From addresses that are joined by commas. */
  public static List<GatewayAddress> parseAll(String text) {
    return Stream.of(text.split(",", -1)).map(each -> parse(each.strip())).distinct().toList();
  }

  public static GatewayAddress parse(String text) {
    Matcher parts = FORM.matcher(text);
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > 65_535) {
      throw new BadSettingException(
          "--join takes HOST:PORT, the gateway's --cluster-host and --cluster-port, not " + text);
    }
    return new GatewayAddress(parts.group(1), port);
  }

  public Address at(InetAddress resolved) {
    return new Address(
        "akka", ClusterSettings.SYSTEM_NAME, ClusterSettings.literal(resolved), port);
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
