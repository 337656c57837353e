package io.nearmiss.gateway.http;

import akka.util.ByteString;
import io.nearmiss.node.ingest.ChunkStream;
import org.jspecify.annotations.Nullable;

/** A request's body as it arrives. The client is held back for as long as nobody reads. */
final class Body extends ChunkStream {
  private final Inbox chunks;

  Body(Inbox chunks) {
    this.chunks = chunks;
  }

  @Override
  protected @Nullable ByteString nextChunk() {
    return chunks.takeAll();
  }

  /** May be called from any thread, and makes a blocked read fail. */
  @Override
  public void close() {
    chunks.close();
  }
}
