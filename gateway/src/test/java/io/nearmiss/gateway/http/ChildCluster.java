package io.nearmiss.gateway.http;

import io.nearmiss.gateway.cli.ChildJvm;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Gateways and nodes of one thread, each in a process of its own and on ports that it keeps. */
final class ChildCluster implements AutoCloseable {
  /** Members notice a loss at once when the test tells them of it, and otherwise never. */
  static final String SCRIPTED =
      """
      nearmiss.cluster { down-after = 0s, join-timeout = 2m }
      akka.cluster {
        failure-detector.implementation-class = %s
        unreachable-nodes-reaper-interval = 200ms
        gossip-interval = 300ms
      }
      """
          .formatted(ScriptedDetector.class.getName());

  private final Path folder;
  private final Path config;
  private final List<AutoCloseable> open = new ArrayList<>();

  ChildCluster(Path folder, String settings) throws IOException {
    this.folder = folder;
    config = Files.writeString(folder.resolve("cluster.conf"), settings);
  }

  /** One member, through all its restarts. */
  class Member {
    final int port;
    ChildJvm process;
    private final Path verdicts;
    private final List<Object> command = new ArrayList<>();

    private Member(String verb, String data, int port, Object... more) throws IOException {
      this.port = port;
      verdicts = Files.createDirectories(folder.resolve("verdicts-" + port));
      Path own =
          Files.writeString(
              folder.resolve(port + ".conf"),
              "akka.cluster.failure-detector.verdicts = \"%s\"".formatted(verdicts));
      command.addAll(List.of(verb, "--data", folder.resolve(data), "--cluster-port", port));
      command.addAll(List.of("--config", config, "--config", own, "-t", 1));
      command.addAll(List.of(more));
      start();
    }

    final void start() {
      process = ChildJvm.start(folder, command.toArray());
      open.add(process);
    }

    String address() {
      return "127.0.0.1:" + port;
    }

    /** Has this member give up on the other, which must be in its cluster now. */
    void lose(Member other) throws IOException {
      Files.writeString(verdicts.resolve(String.valueOf(other.port)), "");
    }
  }

  /** A gateway without a worker. All share one data folder. */
  final class Gateway extends Member {
    final Api api;

    private Gateway(int httpPort, Stream<Object> more) throws IOException {
      super(
          "serve",
          "gateway",
          ChildJvm.freePort(),
          Stream.concat(Stream.of("--no-worker", "--port", httpPort), more).toArray());
      api = new Api(URI.create("http://127.0.0.1:" + httpPort));
      open.add(api);
    }

    void awaitWorkers(int count) {
      api.awaitJson(
          "/v1/cluster",
          cluster ->
              cluster
                      .path("members")
                      .valueStream()
                      .filter(member -> member.path("status").asText().equals("up"))
                      .filter(member -> member.path("threads").asInt() > 0)
                      .count()
                  == count);
    }

    /** Gives up on a node that is dead or frozen, and waits until it is no longer a member. */
    void remove(Member node) throws IOException {
      lose(node);
      api.awaitJson(
          "/v1/cluster", cluster -> !cluster.findValuesAsText("address").contains(node.address()));
    }
  }

  Gateway gateway(Object... more) throws IOException {
    return new Gateway(ChildJvm.freePort(), Stream.of(more));
  }

  Member node(String name, Gateway gateway) throws IOException {
    return node(name, ChildJvm.freePort(), "--join", "localhost:" + gateway.port);
  }

  Member node(String name, int port, Object... more) throws IOException {
    return new Member("node", name, port, more);
  }

  <T extends AutoCloseable> T closeLater(T resource) {
    open.add(resource);
    return resource;
  }

  @Override
  public void close() throws Exception {
    for (AutoCloseable each : open.reversed()) {
      each.close();
    }
  }
}
