package io.nearmiss.node.cluster.dispatch;

import akka.util.ByteString;
import io.nearmiss.node.cluster.Protocol;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The way of one file's bytes to a worker. An input has one, or two if its mates lie apart. */
final class FileTransfer {
  /** A message costs far more than a copy, so small chunks are joined until a {@link #flush}. */
  private static final int MESSAGE_BYTES = Protocol.InputBytes.MOST_BYTES;

  private final long attempt;
  private final int number;
  private final Consumer<Protocol.ToWorker> send;

  private ByteString unsent = ByteString.emptyByteString();
  private long credit = Protocol.InputBytes.WINDOW_BYTES;
  private Protocol.@Nullable Looked looked;
  private boolean hasFile;
  private boolean holding;
  private boolean ended;
  private boolean closed;

  FileTransfer(long attempt, int number, Consumer<Protocol.ToWorker> send) {
    this.attempt = attempt;
    this.number = number;
    this.send = send;
  }

  synchronized void receive(Protocol.Want want) {
    credit += want.bytes();
    notifyAll();
  }

  synchronized void receive(Protocol.Looked answer) {
    looked = answer;
    hasFile = answer.hasFile();
    notifyAll();
  }

  /** Whether the sender is being held back. */
  synchronized boolean isHolding() {
    return holding;
  }

  /** Whether the worker reads the file from its own disk. */
  synchronized boolean hasFile() {
    return hasFile;
  }

  /** Whether bytes may come from the sender at any moment. */
  synchronized boolean awaitsSender() {
    return !ended && !holding && !hasFile;
  }

  /** What the worker has found in a watched file's place; null if the input was closed first. */
  synchronized Protocol.@Nullable Looked awaitLook() throws InterruptedException {
    holdWhile(() -> looked == null);
    return looked;
  }

  synchronized void useCopy() {
    hasFile = true;
    send.accept(new Protocol.UseCopy(attempt, number));
  }

  /** Waits until the worker wants more of a whole input, and says whether it ever will. */
  synchronized boolean awaitCredit() throws InterruptedException {
    holdWhile(() -> credit <= 0);
    return !closed;
  }

  private synchronized void holdWhile(BooleanSupplier waiting) throws InterruptedException {
    while (waiting.getAsBoolean() && !closed) {
      holding = true;
      wait();
    }
    holding = false;
  }

  synchronized void sendChunk(ByteString chunk) {
    credit -= chunk.size();
    unsent = unsent.concat(chunk);
    while (unsent.size() >= MESSAGE_BYTES) {
      send.accept(new Protocol.InputBytes(attempt, number, unsent.take(MESSAGE_BYTES)));
      unsent = unsent.drop(MESSAGE_BYTES);
    }
  }

  synchronized void flush() {
    if (unsent.nonEmpty()) {
      send.accept(new Protocol.InputBytes(attempt, number, unsent));
      unsent = ByteString.emptyByteString();
    }
  }

  /** Unless the bytes are {@code whole}, the worker commits the records among them and fails. */
  synchronized void end(boolean whole) {
    ended = true;
    flush();
    send.accept(new Protocol.InputEnd(attempt, number, whole));
  }

  synchronized boolean hasEnded() {
    return ended;
  }

  synchronized void close() {
    closed = true;
    notifyAll();
  }
}
