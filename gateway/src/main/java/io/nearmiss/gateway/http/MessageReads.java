package io.nearmiss.gateway.http;

import akka.util.ByteString;
import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.api.InputRequest;
import io.nearmiss.gateway.api.Interruption;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.api.Limits;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.node.ingest.ReadSource;
import java.io.ByteArrayInputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads from messages that each hold whole records. It acknowledges a message once it is stored.
 */
final class MessageReads implements ReadSource {
  private record Ready(String type, String input, long reads) {}

  private record Ack(String type, long messages, long reads) {}

  private record Control(@Nullable String type) {}

  private final Inbox messages;
  private final String name;
  private final boolean named;
  private final InputLimits limits;
  private final Consumer<Object> replies;

  /** For each parsed message that is not acknowledged yet, the input's reads up to its end. */
  private final Deque<Long> unacknowledged = new ArrayDeque<>();

  private volatile @Nullable SequenceReader reader;
  private long received;
  private long parsedReads;
  private long storedReads = -1;
  private long acknowledged;

  /** An input that is not {@code named} cannot be resumed, so a normal close ends it too. */
  MessageReads(
      Inbox messages,
      InputRequest request,
      boolean named,
      Limits limits,
      Consumer<Object> replies) {
    this.messages = messages;
    this.named = named;
    this.limits = new InputLimits(limits.readLetters(), limits.messageBytes());
    this.replies = replies;
    name = request.name();
    parsedReads = request.from();
  }

  @Override
  public @Nullable SequenceBatch next(int maxLetters) {
    while (true) {
      SequenceReader current = reader != null ? reader : openNext();
      if (current == null) {
        return null;
      }
      SequenceBatch batch = current.next(maxLetters);
      if (batch != null) {
        parsedReads += batch.size();
        return batch;
      }
      current.close();
      reader = null;
      synchronized (this) {
        unacknowledged.add(parsedReads);
        acknowledge();
      }
    }
  }

  @Override
  public synchronized void stored(long reads) {
    if (storedReads < 0) {
      replies.accept(new Ready("ready", name, reads));
    }
    storedReads = reads;
    acknowledge();
  }

  @Override
  public void close() {
    messages.close();
    SequenceReader current = reader;
    if (current != null) {
      current.close();
    }
  }

  private @Nullable SequenceReader openNext() {
    ByteString message = messages.nextElement();
    if (message == null && named) {
      throw new Interruption(Kind.INVALID, "the socket closed without an end message");
    }
    if (message == null) {
      return null;
    }
    byte[] bytes = message.toArray();
    if (bytes.length > 0 && bytes[0] == '{') {
      if (!"end".equals(Json.parse(bytes, Control.class).type())) {
        throw new Refusal(
            Kind.INVALID, "a message holds FASTA or FASTQ records, or {\"type\":\"end\"}");
      }
      return null;
    }
    reader = SequenceReader.open(new ByteArrayInputStream(bytes), "message " + ++received, limits);
    return reader;
  }

  private void acknowledge() {
    long reads = -1;
    while (!unacknowledged.isEmpty() && unacknowledged.getFirst() <= storedReads) {
      reads = unacknowledged.removeFirst();
      acknowledged++;
    }
    if (reads >= 0) {
      replies.accept(new Ack("ack", acknowledged, reads));
    }
  }
}
