package io.nearmiss.gateway.http;

import akka.NotUsed;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.ws.Message;
import akka.http.javadsl.model.ws.TextMessage;
import akka.http.javadsl.model.ws.WebSocketUpgrade;
import akka.stream.Attributes;
import akka.stream.javadsl.Flow;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import akka.util.ByteString;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.results.Feed;
import io.nearmiss.gateway.results.HitDetail;
import io.nearmiss.gateway.results.HitDownload;
import io.nearmiss.gateway.results.HitFilter;
import io.nearmiss.gateway.results.LatestHits;
import io.nearmiss.gateway.results.ReadDownload;
import io.nearmiss.gateway.run.Run;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** A run's hits: downloaded, paged, one at a time, and live. */
record HitRoutes(Service service) {
  private static final int MAX_LATEST = 1000;
  private static final int MAX_COLUMNS = 1_000_000;

  /** A feed mostly waits, so hundreds of them take virtual threads rather than the pool's. */
  private static final Executor FEED_THREADS = Thread::startVirtualThread;

  void addTo(Endpoints api) {
    api.get("/v1/runs/{id}/hits", this::download);
    api.get("/v1/runs/{id}/hits/latest", this::latest);
    api.get("/v1/runs/{id}/hits/{seq}", this::detail);
    api.get("/v1/runs/{id}/matched", this::matched);
    api.get("/v1/runs/{id}/feed", this::feed);
  }

  private HttpResponse download(Exchange exchange) {
    Run run = service.run(exchange);
    String format = exchange.text("format", "tsv");
    long limit = exchange.number("limit", Long.MAX_VALUE, Long.MAX_VALUE);
    boolean safeNames = exchange.flag("safeNames", false);
    var hits = new HitDownload(service.hits(), run, filter(exchange, run), after(exchange), limit);
    HttpResponse response =
        Replies.stream(hits.as(format, safeNames), service.context().blocking());
    return exchange.flag("download", false)
        ? Replies.asFile(response, exchange, run, "hits." + format)
        : response;
  }

  private HttpResponse matched(Exchange exchange) {
    Run run = service.run(exchange);
    var download =
        new ReadDownload(
            run, filter(exchange, run), exchange.text("format"), exchange.integer("mate", 0, 2));
    HttpResponse response = Replies.stream(download.text(), service.context().blocking());
    return exchange.flag("download", false)
        ? Replies.asFile(response, exchange, run, "matched." + download.extension())
        : response;
  }

  private HttpResponse latest(Exchange exchange) {
    Run run = service.run(exchange);
    long before = exchange.number("before", Long.MAX_VALUE, Long.MAX_VALUE);
    int limit = exchange.integer("limit", 100, MAX_LATEST);
    var hits = new LatestHits(service.hits(), run, filter(exchange, run));
    return Replies.bytes("application/json", hits.json(after(exchange), before, limit));
  }

  private HttpResponse detail(Exchange exchange) {
    Run run = service.run(exchange);
    String seq = exchange.path("seq");
    if (!seq.matches("[0-9]{1,18}")) {
      throw new Refusal(Kind.NOT_FOUND, "run " + run.id() + " has no hit " + seq);
    }
    int offset = exchange.integer("offset", 0, Integer.MAX_VALUE);
    int limit = exchange.integer("limit", 10_000, MAX_COLUMNS);
    return Replies.json(HitDetail.of(service.hits(), run, Long.parseLong(seq), offset, limit));
  }

  private HttpResponse feed(Exchange exchange) {
    Run run = service.run(exchange);
    WebSocketUpgrade upgrade = exchange.upgrade();
    var request =
        new Feed.Request(
            after(exchange),
            exchange.integer("afterAlert"),
            exchange.integer("afterCall"),
            filter(exchange, run),
            exchange.flag("hits", true));
    var feed =
        new Feed(service.hits(), run, request, service.settings().own().getDuration("keep-alive"));
    Slots feeds = service.feeds();
    feeds.requireFree();
    var messages =
        Replies.pulled(() -> nextOrFault(feed), FEED_THREADS)
            .<Message>map(TextMessage::create)
            .watchTermination(
                (nothing, ended) -> {
                  feeds.enter();
                  ended.whenComplete((_, _) -> feeds.leave());
                  return nothing;
                });
    Sink<Message, NotUsed> ignored =
        Flow.of(Message.class).flatMapConcat(HitRoutes::skim).to(Sink.ignore());
    return upgrade.handleMessagesWith(
        Flow.fromSinkAndSourceCoupled(ignored, messages)
            .addAttributes(Attributes.inputBuffer(1, 1)));
  }

  /** A connection that only closed would look like an outage, and its client would try for ever. */
  private static Optional<String> nextOrFault(Feed feed) throws InterruptedException {
    try {
      return feed.next();
    } catch (RuntimeException | OutOfMemoryError e) {
      feed.end();
      return Optional.of(Json.text(SocketFault.of(e)));
    }
  }

  /** An unread message would block the control frames behind it. */
  private static Source<Integer, NotUsed> skim(Message message) {
    Source<Integer, ?> parts =
        message.isText()
            ? message.asTextMessage().getStreamedText().map(String::length)
            : message.asBinaryMessage().getStreamedData().map(ByteString::size);
    return parts.mapMaterializedValue(_ -> NotUsed.getInstance());
  }

  private static long after(Exchange exchange) {
    return exchange.number("after", 0, Long.MAX_VALUE);
  }

  private static HitFilter filter(Exchange exchange, Run run) {
    String target = exchange.text("target");
    String read = exchange.text("query");
    // A locate hit calls the pattern its query, but the summary calls it the target: both work.
    if (run.spec().streamsTargets()
        && (isPattern(run, read) || (target != null && !isPattern(run, target)))) {
      read = target;
      target = exchange.text("query");
    }
    return new HitFilter(
        target == null ? null : run.evidence().target(target),
        exchange.text("sample"),
        exchange.integer("maxDistance"),
        read);
  }

  private static boolean isPattern(Run run, @Nullable String name) {
    return name != null && run.evidence().findTarget(name).isPresent();
  }
}
