package io.nearmiss.gateway.http;

import java.nio.file.Path;
import java.util.function.UnaryOperator;

/** A server in this process, with a client. Its batches are small, so that tests span many. */
final class TestServer implements AutoCloseable {
  final Path data;
  final Lab lab;
  Server server;
  Api api;

  TestServer(Path folder) {
    this(folder, settings -> settings);
  }

  /** The lab's genome is stored as {@code genome}, unless the server needs a token. */
  TestServer(Path folder, UnaryOperator<ServerSettings> change) {
    data = folder.resolve("data");
    lab = new Lab(folder, 1);
    if (start(change).token() == null) {
      api.put("/v1/references/genome", lab.genome()).is(201);
    }
  }

  /** Opens a run with the default settings, and returns its path. */
  String openRun() {
    return api.openRun("{'reference':'genome'}");
  }

  void restart(UnaryOperator<ServerSettings> change) {
    close();
    start(change);
  }

  @Override
  public void close() {
    api.close();
    server.close();
  }

  private ServerSettings start(UnaryOperator<ServerSettings> change) {
    ServerSettings settings =
        change.apply(ServerSettings.of(data).port(0).threads(2).with("batch-letters", 5000));
    server = Server.start(settings);
    api = new Api(server.uri());
    return settings;
  }
}
