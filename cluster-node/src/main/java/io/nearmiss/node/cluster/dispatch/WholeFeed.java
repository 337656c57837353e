package io.nearmiss.node.cluster.dispatch;

import akka.util.ByteString;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.cluster.SharedFile;
import io.nearmiss.node.ingest.ChunkSupply;
import io.nearmiss.node.ingest.RawSource;
import java.io.IOException;
import java.io.InputStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends one file of a whole input to its worker, unless the worker has it. */
record WholeFeed(FileTransfer transfer, RawSource source) implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(WholeFeed.class);

  @Override
  public void run() {
    RawSource.Watched file = source.file();
    boolean whole = false;
    try {
      whole = file == null ? send(source::keepNext) : offer(file);
    } catch (IOException | RuntimeException | OutOfMemoryError | InterruptedException e) {
      // The worker stores the records before the fault, which the source then throws again.
      LOG.debug("The bytes of an input have stopped: {}", e.toString());
    }
    transfer.end(whole);
  }

  /** A file is opened afresh, so nothing need be kept and the source stays unread. */
  private boolean offer(RawSource.Watched file) throws IOException, InterruptedException {
    Protocol.Looked found = transfer.awaitLook();
    if (found == null) {
      return false;
    }
    Long copy = found.copy();
    if (copy != null) {
      try (InputStream bytes = file.open()) {
        if (copy == SharedFile.checksum(bytes, file.size())) {
          transfer.useCopy();
        }
      }
    }
    try (InputStream bytes = file.open()) {
      if (!transfer.hasFile()) {
        return send(ChunkSupply.of(bytes));
      }
      bytes.skipNBytes(file.size());
      return bytes.read() < 0;
    }
  }

  /** Returns whether the bytes have ended. If they outgrow their size, they are cut. */
  private boolean send(ChunkSupply bytes) throws IOException, InterruptedException {
    for (long read = 0; read <= source.size() && transfer.awaitCredit(); ) {
      ByteString chunk = bytes.next();
      if (chunk == null) {
        return true;
      }
      read += chunk.size();
      transfer.sendChunk(chunk);
    }
    return false;
  }
}
