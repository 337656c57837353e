package io.nearmiss.gateway.http;

import akka.actor.typed.ActorSystem;
import akka.http.javadsl.Http;
import akka.http.javadsl.HttpsConnectionContext;
import akka.http.javadsl.ServerBinding;
import akka.http.javadsl.ServerBuilder;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.nearmiss.gateway.api.DamagedFolders;
import io.nearmiss.gateway.call.Panels;
import io.nearmiss.gateway.context.Context;
import io.nearmiss.gateway.context.Metrics;
import io.nearmiss.gateway.job.Jobs;
import io.nearmiss.gateway.reference.References;
import io.nearmiss.gateway.results.StoredHits;
import io.nearmiss.gateway.run.NodeEvidence;
import io.nearmiss.gateway.run.Runs;
import io.nearmiss.gateway.store.DataFolder;
import io.nearmiss.gateway.summary.SummaryBudget;
import io.nearmiss.gateway.watch.WatchRoot;
import io.nearmiss.node.cluster.dispatch.ClusterWorkers;
import io.nearmiss.node.cluster.membership.ClusterSystems;
import io.nearmiss.node.cluster.wavefront.StripHost;
import io.nearmiss.node.ingest.InputDealer;
import io.nearmiss.node.pipeline.Failures;
import io.nearmiss.node.pipeline.KernelThreads;
import io.nearmiss.node.pipeline.LocalSystem;
import io.nearmiss.node.pipeline.Workers;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running service. Its parts start in order, and stop in the reverse order. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);

  /** How long feeds get to catch up at a stop, and then other responses to end. */
  private static final Duration LAST_WORDS = Duration.ofSeconds(2);

  /** How long the start waits for runs to catch up. The port is open meanwhile. */
  private static final Duration RESUME_WAIT = Duration.ofSeconds(2);

  private final Deque<Runnable> stops = new ArrayDeque<>();
  private final ServerSettings settings;
  private final Optional<HttpsConnectionContext> tls;
  private final CompletableFuture<InetSocketAddress> bound = new CompletableFuture<>();
  private final URI uri;
  private @Nullable DataFolder folder;

  /** Null while this server stands by. */
  private volatile @Nullable Routes routes;

  private Server(ServerSettings settings) {
    this.settings = settings;
    tls = Tls.of(settings);
    try {
      uri = open();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    if (!settings.isLoopback() && tls.isEmpty()) {
      LOG.warn("The token and the reads cross the network in the clear; see config/tls.conf");
    }
  }

  /** Returns once the server serves. Runs with much to catch up on go on doing so. */
  public static Server start(ServerSettings settings) {
    settings.check();
    return new Server(settings);
  }

  /** Where a client on this machine finds the server, without a final slash. */
  public URI uri() {
    return uri;
  }

  /**
   * Drains and stops, but keeps the data folder's lock. A process that is about to end leaves that
   * to the operating system, so that none of its threads can write once a standby has taken over.
   */
  public synchronized void stop() {
    while (!stops.isEmpty()) {
      try {
        stops.pop().run();
      } catch (RuntimeException e) {
        LOG.warn("A part of the server did not stop cleanly: {}", e.toString());
      }
    }
  }

  /** Stops and frees the data folder. Open runs resume when a server next starts on it. */
  @Override
  public synchronized void close() {
    stop();
    if (folder != null) {
      folder.close();
      folder = null;
    }
  }

  Endpoints endpoints() {
    return Objects.requireNonNull(routes).endpoints();
  }

  /** A standby opens its ports first, so that a mistake in them shows before it is needed. */
  private URI open() {
    Config own = settings.own();
    WatchRoot watchRoot = watchRoot(settings.optional("watch-root"));
    Path data = Path.of(own.getString("data"));
    long reserve = own.getBytes("disk-reserve");
    ActorSystem<Void> system;
    ServerBinding early = null;
    if (own.getBoolean("standby")) {
      DataFolder.checkForStandby(data);
      system = startSystem();
      early = bind(system);
      LOG.info("Standing by on {} until the data folder is free", uriOf(early));
      folder = DataFolder.open(data, reserve, true);
    } else {
      folder = DataFolder.open(data, reserve, false);
      system = startSystem();
    }
    Service service = assemble(startContext(system, folder, watchRoot));
    // Every hold on a reference is back in place by now.
    Stream<DamagedFolders> damaged =
        Stream.of(
            service.runs().damaged(),
            service.comparisons().damaged(),
            service.alignments().damaged());
    service.references().sweep(damaged.anyMatch(kind -> !kind.byId().isEmpty()));
    service.runs().resume();
    routes = new Routes(service, bound::join);
    ServerBinding binding;
    try {
      binding = early != null ? early : bind(system);
    } catch (RuntimeException e) {
      service.runs().drain(Duration.ZERO);
      throw e;
    }
    bound.complete(binding.localAddress());
    stops.push(() -> binding.terminate(LAST_WORDS).toCompletableFuture().join());
    stops.push(() -> drain(service));
    service.runs().awaitResumed(RESUME_WAIT);
    return uriOf(binding);
  }

  private ActorSystem<Void> startSystem() {
    ActorSystem<Void> system =
        ClusterSystems.start(
            KernelThreads.config(settings.threads())
                .withFallback(settings.config())
                .withFallback(ConfigFactory.defaultReference()));
    stops.push(() -> LocalSystem.stop(system));
    return system;
  }

  private Context startContext(
      ActorSystem<Void> system, DataFolder data, @Nullable WatchRoot watchRoot) {
    Config own = settings.own();
    ExecutorService blocking =
        Executors.newCachedThreadPool(
            Thread.ofPlatform().daemon().name("nearmiss-io-", 1).factory());
    // Last of all, since the actors hand it work until they have stopped.
    stops.addLast(blocking::shutdown);
    var panels = new Panels(settings.backend());
    ClusterWorkers cluster =
        settings.hasCluster()
            ? ClusterWorkers.start(system, settings.backend(), NodeEvidence.reading(panels, null))
            : null;
    Workers workers = cluster != null ? cluster : Workers.local(system, settings.backend());
    stops.push(workers::close);
    long summaryBytes = own.getBytes("summary-memory");
    return new Context(
        system,
        workers,
        cluster != null ? cluster.dealer() : InputDealer.NONE,
        blocking,
        data,
        watchRoot,
        settings.limits(),
        new Metrics(workers),
        new SummaryBudget(summaryBytes > 0 ? summaryBytes : Runtime.getRuntime().maxMemory() / 4),
        panels,
        Math.max(1, own.getInt("batch-letters")));
  }

  private Service assemble(Context context) {
    var references = new References(context);
    stops.push(references::close);
    var runs = new Runs(context, references);
    stops.push(runs::close);
    if (!settings.hasCluster()) {
      StripHost.startAll(context.system(), settings.backend());
    }
    var comparisons = Jobs.comparisons(context, references);
    stops.push(comparisons::close);
    var alignments = Jobs.alignments(context, references);
    stops.push(alignments::close);
    var hits = new StoredHits();
    stops.push(hits::close);
    var uploads = new Slots(context.limits().uploads(), "uploads at once");
    var feeds = new Slots(context.limits().feeds(), "feeds");
    context.metrics().gauge("feeds", "Feed subscribers", feeds::used);
    context
        .metrics()
        .gauge("disk.free.bytes", "Room for the data folder", context.folder()::freeBytes);
    context
        .metrics()
        .gauge("summary.bytes", "Heap that summaries hold", context.summaries()::usedBytes);
    var tickets = new Tickets(InstantSource.system());
    return new Service(
        settings,
        context,
        references,
        runs,
        comparisons,
        alignments,
        hits,
        tickets,
        uploads,
        feeds,
        new AtomicBoolean());
  }

  private ServerBinding bind(ActorSystem<?> system) {
    ServerBuilder plain =
        Http.get(system).newServerAt(settings.address().getHostAddress(), settings.port());
    try {
      return tls.map(plain::enableHttps)
          .orElse(plain)
          .bind((HttpRequest request) -> handle(system, request))
          .toCompletableFuture()
          .join();
    } catch (CompletionException e) {
      throw Failures.cannotListen("on " + settings.host() + ":" + settings.port(), e);
    }
  }

  private CompletionStage<HttpResponse> handle(ActorSystem<?> system, HttpRequest request) {
    Routes serving = routes;
    return serving != null
        ? serving.handle(request)
        : CompletableFuture.supplyAsync(
            () -> Standby.answer(system, request), Thread::startVirtualThread);
  }

  private URI uriOf(ServerBinding binding) {
    String host = settings.address().isAnyLocalAddress() ? "127.0.0.1" : settings.host();
    return URI.create(
        "%s://%s:%d"
            .formatted(
                tls.isPresent() ? "https" : "http",
                host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host,
                binding.localAddress().getPort()));
  }

  private static void drain(Service service) {
    service.stopping().set(true);
    service.runs().drain(service.settings().drainTime());
    service.feeds().awaitEmpty(LAST_WORDS);
  }

  private static @Nullable WatchRoot watchRoot(@Nullable String folder) {
    return folder == null ? null : WatchRoot.of(Path.of(folder));
  }
}
