package io.nearmiss.gateway.spool;

import io.nearmiss.core.io.read.BulkInputStream;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Copies a stream to a temporary file as it comes, so that it can be read again from its start. */
final class Spool implements Rereadable {
  private final FileChannel file;
  private final String displayName;
  private long size;
  private boolean ended;
  private @Nullable IOException fault;

  Spool(InputStream source, String displayName) throws IOException {
    this.displayName = displayName;
    file =
        FileChannel.open(
            Files.createTempFile("nearmiss-", ".spool"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    Thread.ofPlatform().daemon().name("spool").start(() -> copy(source));
  }

  @Override
  public SequenceReader records() {
    return SequenceReader.open(replay(), displayName);
  }

  /** The source's bytes from the first; reading blocks until there are more. */
  private InputStream replay() {
    return new BulkInputStream() {
      private long position;

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        if (!awaitByteAt(position)) {
          return -1;
        }
        int count = file.read(ByteBuffer.wrap(buffer, offset, length), position);
        position += count;
        return count;
      }
    };
  }

  /** Throws what has stopped the copy, if anything has: reading again cannot mend that. */
  @Override
  public synchronized BodyPublisher body() {
    if (fault != null) {
      throw new UncheckedIOException(fault.getMessage(), fault);
    }
    return BodyPublishers.ofInputStream(this::replay);
  }

  @Override
  public void close() throws IOException {
    end(new IOException("the copy was closed"));
    file.close();
  }

  private void copy(InputStream source) {
    byte[] buffer = new byte[1 << 16];
    try (source) {
      for (int count; (count = source.read(buffer)) >= 0; ) {
        for (var bytes = ByteBuffer.wrap(buffer, 0, count); bytes.hasRemaining(); ) {
          file.write(bytes);
        }
        grow(count);
      }
      end(null);
    } catch (IOException e) {
      end(e);
    } catch (RuntimeException e) {
      end(new IOException(e));
    }
  }

  private synchronized void grow(int count) {
    size += count;
    notifyAll();
  }

  private synchronized void end(@Nullable IOException cause) {
    ended = true;
    if (cause != null && cause.getCause() instanceof BadInputException broken) {
      fault = new IOException(broken.getMessage(), broken);
    } else if (cause != null) {
      String folder = System.getProperty("java.io.tmpdir");
      fault = new IOException("the input could not be copied to " + folder + ": " + cause, cause);
    }
    notifyAll();
  }

  private synchronized boolean awaitByteAt(long position) throws IOException {
    try {
      while (position >= size && !ended) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
    if (fault != null) {
      throw new IOException(fault.getMessage(), fault);
    }
    return position < size;
  }
}
