package io.nearmiss.node.cluster.dispatch;

import akka.util.ByteString;
import io.nearmiss.node.cluster.SharedFile;
import io.nearmiss.node.ingest.InputDealer;
import io.nearmiss.node.ingest.RawSource;
import java.io.IOException;
import java.io.InputStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends a whole input to its worker: its path if that will do, and otherwise its bytes. */
record WholeFeed(DealtInput input, InputDealer.Task task, RawSource source) implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(WholeFeed.class);

  @Override
  public void run() {
    RawSource.Watched file = source.file();
    boolean started = false;
    boolean whole = false;
    // A pass of its own, so that the source is still unread if the worker has the file.
    try (InputStream checked = file == null ? InputStream.nullInputStream() : file.open()) {
      input.start(task, file == null ? null : share(file));
      started = true;
      if (input.awaitCredit()) {
        whole = passOverWorkersFile(checked) ? checked.read() < 0 : sendBytes();
      }
    } catch (IOException | RuntimeException | OutOfMemoryError | InterruptedException e) {
      // The worker stores the records before the fault, which the source then throws again.
      LOG.debug("The bytes of {} have stopped: {}", task.samples().inputName(), e.toString());
    }
    if (started) {
      input.end(whole);
    } else {
      input.fail("its file could not be read");
    }
  }

  private SharedFile share(RawSource.Watched file) throws IOException {
    return SharedFile.of(file.pathUnderRoot(), source.size(), file.path(), file.stamp());
  }

  /** Returns whether the worker has the file's bytes, and if so leaves the stream after them. */
  private boolean passOverWorkersFile(InputStream file) throws IOException {
    Long copy = input.copy();
    if (input.hasFile()) {
      file.skipNBytes(source.size());
    } else if (copy != null && copy == SharedFile.checksum(file, source.size())) {
      input.useCopy();
    }
    return input.hasFile();
  }

  /** Returns whether the input has ended. One that outgrows its size cannot be kept, and is cut. */
  private boolean sendBytes() throws IOException, InterruptedException {
    for (long read = 0; read <= source.size() && input.awaitCredit(); ) {
      ByteString chunk = source.keepNext();
      if (chunk == null) {
        return true;
      }
      read += chunk.size();
      input.sendChunk(chunk);
    }
    return false;
  }
}
