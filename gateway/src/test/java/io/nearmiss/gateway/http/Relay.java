package io.nearmiss.gateway.http;

import io.nearmiss.gateway.cli.ChildJvm;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Passes one loopback port on to another, and can lose all that is sent, as a dead cable does. */
final class Relay implements AutoCloseable {
  private final ServerSocket entrance;
  private final int targetPort;
  private final List<java.net.Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile boolean cut;

  /** Chooses both ports. */
  Relay() throws IOException {
    entrance = listen();
    targetPort = ChildJvm.freePort();
    Thread.startVirtualThread(this::accept);
  }

  int port() {
    return entrance.getLocalPort();
  }

  int targetPort() {
    return targetPort;
  }

  void cut() {
    cut = true;
  }

  /** The connections that lost bytes end, and new ones work. */
  void mend() throws IOException {
    for (java.net.Socket socket : sockets) {
      sockets.remove(socket);
      socket.close();
    }
    cut = false;
  }

  @Override
  public void close() throws IOException {
    entrance.close();
    mend();
  }

  private static ServerSocket listen() throws IOException {
    return new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  }

  private void accept() {
    while (!entrance.isClosed()) {
      try {
        java.net.Socket caller = entrance.accept();
        Thread.startVirtualThread(() -> connect(caller));
      } catch (IOException _) {
        // It was closed.
      }
    }
  }

  private void connect(java.net.Socket caller) {
    try (caller;
        var target = new java.net.Socket(InetAddress.getLoopbackAddress(), targetPort)) {
      sockets.add(caller);
      Thread.startVirtualThread(() -> pass(target, caller));
      pass(caller, target);
    } catch (IOException _) {
      // Nothing listens there now, which the caller sees as a closed connection.
    }
  }

  private void pass(java.net.Socket from, java.net.Socket to) {
    byte[] buffer = new byte[1 << 16];
    try (to) {
      boolean lost = false;
      for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
        lost |= cut;
        if (lost && !cut) {
          return;
        } else if (!lost) {
          to.getOutputStream().write(buffer, 0, count);
        }
      }
    } catch (IOException _) {
      // One side has gone, and the other follows.
    }
  }
}
