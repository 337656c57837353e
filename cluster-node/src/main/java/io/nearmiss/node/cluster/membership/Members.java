package io.nearmiss.node.cluster.membership;

import akka.actor.Address;
import akka.cluster.ClusterEvent;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.StreamSupport;

/** Cluster members in the words that users see. */
public final class Members {
  private Members() {}

  /** The form that {@code --join} takes. */
  public static String hostAndPort(Address address) {
    return address.getHost().orElse("") + ":" + address.getPort().orElse(0);
  }

  public static Optional<String> gatewayOf(ClusterEvent.CurrentClusterState state) {
    return StreamSupport.stream(state.getMembers().spliterator(), false)
        .filter(member -> member.hasRole(ClusterSettings.GATEWAY))
        .map(member -> hostAndPort(member.address()))
        .findAny();
  }

  public static List<String> roles(Member member) {
    return List.of(ClusterSettings.GATEWAY, ClusterSettings.WORKER).stream()
        .filter(member::hasRole)
        .toList();
  }

  public static String status(Member member, boolean unreachable) {
    MemberStatus status = member.status();
    if (unreachable && !status.equals(MemberStatus.down())) {
      return "unreachable";
    } else if (status.equals(MemberStatus.weaklyUp())) {
      return "up";
    } else if (status.equals(MemberStatus.exiting())) {
      return "leaving";
    }
    return status.toString().toLowerCase(Locale.ROOT);
  }
}
