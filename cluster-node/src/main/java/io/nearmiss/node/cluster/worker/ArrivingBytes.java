package io.nearmiss.node.cluster.worker;

import akka.util.ByteString;
import io.nearmiss.node.cluster.Link;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.cluster.SharedFile;
import io.nearmiss.node.ingest.ChunkStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * One file of an input, from the gateway or from this worker's disk. More bytes are asked for as
 * these are parsed.
 */
final class ArrivingBytes extends ChunkStream {
  private final Protocol.ReadInput order;
  private final int transfer;
  private final Link link;
  private final BlockingQueue<Protocol.ForTransfer> arrived = new LinkedBlockingQueue<>();

  private volatile @Nullable OwnFile found;
  private volatile boolean starved;
  private boolean usesFound;
  private boolean ended;
  private int taken;

  ArrivingBytes(Protocol.ReadInput order, int transfer, Link link) {
    this.order = order;
    this.transfer = transfer;
    this.link = link;
  }

  /** Tells the gateway what lies in the file's place under this worker's root, if it has one. */
  void lookFor(SharedFile wanted, @Nullable Path root) {
    OwnFile file = root == null ? null : OwnFile.under(root, wanted);
    found = file;
    boolean original = file != null && file.isOriginal();
    if (original) {
      // Ahead of anything from the gateway, which sends nothing until it has the answer.
      arrived.add(new Protocol.UseCopy(order.attempt(), transfer));
    }
    Long copy = file == null || original ? null : file.checksum();
    link.send(new Protocol.Looked(order.attempt(), transfer, original, copy));
  }

  /** Never blocks. */
  void receive(Protocol.ForTransfer message) {
    arrived.add(message);
  }

  /** Whether all bytes that have come are taken, and more are awaited. */
  boolean isStarved() {
    return starved;
  }

  @Override
  protected @Nullable ByteString nextChunk() throws IOException {
    while (!ended) {
      OwnFile file = found;
      ByteString own = usesFound && file != null ? file.next() : null;
      if (own != null) {
        return own;
      }
      switch (awaitMessage()) {
        case Protocol.UseCopy _ -> usesFound = true;
        case Protocol.InputBytes chunk -> {
          askForMore(chunk.bytes().size());
          return chunk.bytes();
        }
        case Protocol.InputEnd end when end.whole() -> ended = true;
        case Protocol.InputEnd _ -> throw new IOException("the gateway sends no more of it");
      }
    }
    return null;
  }

  @Override
  public void close() {
    OwnFile file = found;
    if (file != null) {
      file.close();
    }
  }

  private void askForMore(int bytesTaken) {
    taken += bytesTaken;
    if (taken >= Protocol.InputBytes.WINDOW_BYTES / 2 && !order.part()) {
      link.send(new Protocol.Want(order.attempt(), transfer, taken));
      taken = 0;
    }
  }

  private Protocol.ForTransfer awaitMessage() throws InterruptedIOException {
    try {
      starved = arrived.isEmpty();
      return arrived.take();
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("reading was interrupted");
    } finally {
      starved = false;
    }
  }
}
