package io.nearmiss.gateway.http;

import akka.NotUsed;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.ws.Message;
import akka.http.javadsl.model.ws.TextMessage;
import akka.http.javadsl.model.ws.WebSocketUpgrade;
import akka.stream.OverflowStrategy;
import akka.stream.javadsl.Flow;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import akka.stream.javadsl.SourceQueueWithComplete;
import akka.util.ByteString;
import io.nearmiss.core.sample.Opening;
import io.nearmiss.core.sample.SampleNamer;
import io.nearmiss.gateway.api.InputRequest;
import io.nearmiss.gateway.api.InputView;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.store.InputRow;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletionStage;

/** The WebSocket on which a client sends reads: one connection is one pass over one input. */
final class ReadsSocket {
  private record End(String type, InputView input) {}

  /** Acknowledgements are cumulative, so a client that reads none can only lose older ones. */
  private static final int UNSENT_REPLIES = 64;

  private static final Duration DISCARD_FOR = Duration.ofSeconds(3);

  private final Service service;
  private final Exchange exchange;
  private final Run run;
  private final InputRequest request;
  private final boolean named;

  private ReadsSocket(Service service, Exchange exchange) {
    this.service = service;
    this.exchange = exchange;
    run = service.run(exchange);
    named = exchange.text("input") != null;
    request =
        new InputRequest(
            exchange.text("input", "socket-" + UUID.randomUUID()),
            InputRow.Source.SOCKET,
            exchange.text("sample"),
            SampleNamer.DEFAULT,
            exchange.number("from", 0, Long.MAX_VALUE));
  }

  static HttpResponse accept(Service service, Exchange exchange) {
    var socket = new ReadsSocket(service, exchange);
    WebSocketUpgrade upgrade = exchange.upgrade();
    socket.run.inputs().check(socket.request);
    service.uploads().requireFree();
    return upgrade.handleMessagesWith(socket.flow());
  }

  private Flow<Message, Message, NotUsed> flow() {
    var messages = new Inbox(1);
    var in = Flow.of(Message.class).mapAsync(1, this::gather).to(Sink.fromSubscriber(messages));
    var out =
        Source.<Object>queue(UNSENT_REPLIES, OverflowStrategy.dropHead())
            .<Message>map(reply -> TextMessage.create(Json.text(reply)));
    return Flow.fromSinkAndSourceMat(
        in,
        out,
        (_, replies) -> {
          service.uploads().enter();
          service.context().blocking().execute(() -> serve(messages, replies));
          return NotUsed.getInstance();
        });
  }

  private CompletionStage<ByteString> gather(Message message) {
    int limit = service.context().limits().messageBytes();
    Source<ByteString, ?> parts =
        message.isText()
            ? message.asTextMessage().getStreamedText().map(ByteString::fromString)
            : message.asBinaryMessage().getStreamedData();
    return parts.runWith(
        Sink.fold(
            ByteString.emptyByteString(),
            (whole, part) -> {
              if (whole.size() + part.size() > limit) {
                throw new Refusal(Kind.TOO_LARGE, "a message is longer than " + limit + " bytes");
              }
              return whole.concat(part);
            }),
        service.context().system());
  }

  private void serve(Inbox messages, SourceQueueWithComplete<Object> replies) {
    Object last;
    try {
      var reads =
          new MessageReads(messages, request, named, service.context().limits(), replies::offer);
      last = new End("end", run.inputs().read(request, reads, () -> Opening.NONE));
    } catch (RuntimeException | OutOfMemoryError e) {
      last = SocketFault.of(exchange.refusalFor(e));
    } finally {
      service.uploads().leave();
    }
    replies.offer(last);
    replies.complete();
    // The client's closing frame may lie behind reads that are no longer wanted.
    messages.discard(DISCARD_FOR);
  }
}
