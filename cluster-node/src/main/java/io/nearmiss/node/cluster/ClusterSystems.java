package io.nearmiss.node.cluster;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import akka.remote.RemoteTransportException;
import com.typesafe.config.Config;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Starts the actor system of a gateway or a node. */
public final class ClusterSystems {
  private ClusterSystems() {}

  /**
   * Binds the cluster port, if the configuration has one.
   *
   * @throws UncheckedIOException if it is taken, or the address is not this machine's
   */
  public static ActorSystem<Void> start(Config config) {
    try {
      return ActorSystem.create(Behaviors.empty(), ClusterSettings.SYSTEM_NAME, config);
    } catch (RemoteTransportException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      Config own = config.getConfig("akka.remote.artery.canonical");
      String message =
          "cannot listen for the cluster on %s:%d: %s"
              .formatted(own.getString("hostname"), own.getInt("port"), cause.getMessage());
      throw new UncheckedIOException(message, new IOException(message, e));
    }
  }
}
