package io.nearmiss.gateway.cli.serve;

import com.typesafe.config.ConfigException;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.call.Panels;
import io.nearmiss.gateway.cli.option.EngineOptions;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import io.nearmiss.gateway.run.NodeEvidence;
import io.nearmiss.gateway.store.DataFolder;
import io.nearmiss.gateway.watch.WatchRoot;
import io.nearmiss.node.cluster.membership.ClusterSettings;
import io.nearmiss.node.cluster.membership.GatewayAddress;
import io.nearmiss.node.cluster.worker.WorkerNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "node",
    description = "Add this machine to a running server as a worker.",
    footer = {
      "  nearmiss node --join 127.0.0.1:8471",
      "  nearmiss node --join gateway.lab:8471 --cluster-host node1.lab --config cluster-tls.conf"
    })
public final class NodeCommand extends Subcommand {
  @Option(
      names = "--join",
      required = true,
      paramLabel = "HOST:PORT",
      description =
          "The gateway's --cluster-host and --cluster-port. Add a standby's after a comma.")
  private String join = "";

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Folder for cached references and indexes%n(default: ~/.cache/nearmiss/node).")
  private @Nullable Path data;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "Settings, as in config/cluster.conf and cluster-tls.conf. Later files override earlier ones.")
  private List<Path> configFiles = new ArrayList<>();

  @Option(
      names = "--watch-root",
      paramLabel = "DIR",
      description =
          "Where the gateway's --watch-root is mounted here, so that files need not be sent.")
  private @Nullable Path watchRoot;

  @Mixin private ClusterOptions cluster = new ClusterOptions();

  @Mixin private EngineOptions engine = new EngineOptions();

  @Override
  public Integer call() throws IOException {
    try {
      WorkerNode.Options options = options();
      var node = new WorkerNode(options);
      DataFolder.create(options.data());
      Runtime.getRuntime().addShutdownHook(new Thread(node::close, "nearmiss-stop"));
      node.run();
      return ExitStatus.DONE;
    } catch (ConfigException e) {
      throw new BadSettingException("bad configuration: " + e.getMessage());
    }
  }

  private WorkerNode.Options options() {
    return new WorkerNode.Options(
        GatewayAddress.parseAll(join),
        new ClusterSettings(
            Objects.requireNonNullElse(cluster.host, ClusterSettings.LOOPBACK),
            Objects.requireNonNullElse(cluster.port, 0),
            cluster.insecure),
        data == null ? defaultData() : data,
        engine.backend(),
        engine.threads(),
        NodeEvidence.reading(
            new Panels(engine.backend()),
            watchRoot == null ? null : WatchRoot.of(watchRoot).path()),
        ConfigFiles.readAll(configFiles));
  }

  private static Path defaultData() {
    String cache = System.getenv("XDG_CACHE_HOME");
    return cache == null || cache.isBlank()
        ? Path.of(System.getProperty("user.home"), ".cache", "nearmiss", "node")
        : Path.of(cache, "nearmiss", "node");
  }
}
