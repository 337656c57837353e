package io.nearmiss.gateway.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.gateway.call.Panels;
import io.nearmiss.gateway.run.NodeEvidence;
import io.nearmiss.node.cluster.membership.ClusterSettings;
import io.nearmiss.node.cluster.membership.GatewayAddress;
import io.nearmiss.node.cluster.worker.WorkerNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A gateway without a worker, and one node in the same process that has its own watch root. */
final class GatewayWithNode implements AutoCloseable {
  /** No input above this size goes whole while it is alone. */
  static final int WHOLE_BYTES = 12 << 20;

  final TestServer test;
  final Path gatewayRoot;
  final Path nodeRoot;

  private final WorkerNode node;

  GatewayWithNode(Path folder) throws IOException {
    gatewayRoot = Files.createDirectories(folder.resolve("gateway-root"));
    nodeRoot = Files.createDirectories(folder.resolve("node-root"));
    // A loaded machine must not be taken for a lost one here.
    Config config =
        ConfigFactory.parseString(
            """
        nearmiss.cluster.whole-input-size = %d
        nearmiss.service.batch-letters = 20000
        akka.cluster.failure-detector.acceptable-heartbeat-pause = 2m
        """
                .formatted(WHOLE_BYTES));
    test =
        new TestServer(
            folder,
            _ ->
                ServerSettings.of(config)
                    .with("data", folder.resolve("data").toString())
                    .port(0)
                    .threads(1)
                    .with("cluster.port", 0)
                    .with("cluster.worker", false)
                    .watchRoot(gatewayRoot));
    String address = test.api.get("/v1/cluster").json().at("/members/0/address").asText();
    node =
        new WorkerNode(
            new WorkerNode.Options(
                GatewayAddress.parseAll(address),
                new ClusterSettings(ClusterSettings.LOOPBACK, 0, false),
                folder.resolve("node"),
                Backend.SCALAR,
                2,
                NodeEvidence.reading(new Panels(Backend.SCALAR), nodeRoot),
                config));
    Thread.ofPlatform().daemon().start(node::run);
    test.api.awaitJson("/v1/cluster", _ -> total("threads") == 2);
  }

  /** A count of {@code GET /v1/cluster}, summed over the members. */
  long total(String count) {
    return test.api.get("/v1/cluster").json().findValues(count).stream()
        .mapToLong(JsonNode::asLong)
        .sum();
  }

  @Override
  public void close() {
    node.close();
    test.close();
  }
}
