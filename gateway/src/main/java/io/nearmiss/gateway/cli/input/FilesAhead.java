package io.nearmiss.gateway.cli.input;

import io.nearmiss.core.index.IndexFile;
import io.nearmiss.core.io.read.Inflaters;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.ingest.ReadSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the next few files side by side, each a bounded way ahead. Their batches, warnings and
 * faults still come in the order of asking, and batches are cut the same on any number of threads.
 * A pipe is opened only in its turn, since its writer may wait for the earlier inputs.
 */
final class FilesAhead implements Function<Path, ReadSource>, AutoCloseable {
  /** More would hold memory, and parse faster than one stream can pass batches on. */
  private static final int MOST_FILES = 16;

  /** Enough to inflate a sequencer's file of 4,000 long reads whole. */
  private static final int MOST_INFLATED_BYTES = 128 << 20;

  private static final int PARSED_BYTES_A_THREAD = 2 << 20;

  private final InputOpener opener;
  private final Queue<Path> waiting = new ArrayDeque<>();
  private final Queue<Reading> upcoming = new ArrayDeque<>();
  private final int width;
  private final int filesAnInput;
  private final int parsedBytes;
  private final Inflaters inflaters;
  private final ExecutorService inflating;
  private final ExecutorService parsing =
      Executors.newCachedThreadPool(Thread.ofPlatform().daemon().name("nearmiss-parse").factory());
  private int filesMet;

  /** Expects to be asked for these files in order. Any other is opened when it is asked for. */
  FilesAhead(ReadInputs reads, InputOpener opener, int threads) {
    this.opener = opener;
    for (Path input : reads.inputs()) {
      waiting.add(input);
      Path second = reads.secondOf().get(input);
      if (second != null) {
        waiting.add(second);
      }
    }
    filesAnInput = reads.secondOf().isEmpty() ? 1 : 2;
    width = Math.min(threads, MOST_FILES);
    // With its compressed bytes and its batches, a file may hold four times its share.
    long share = Runtime.getRuntime().maxMemory() / 16 / (width + filesAnInput);
    int bytesEach = Math.clamp(share, 1 << 20, MOST_INFLATED_BYTES);
    parsedBytes = Math.min(bytesEach, width * PARSED_BYTES_A_THREAD);
    inflating =
        Executors.newFixedThreadPool(
            threads, Thread.ofPlatform().daemon().name("nearmiss-inflate").factory());
    inflaters = new Inflaters(inflating, width, bytesEach);
  }

  @Override
  public ReadSource apply(Path file) {
    lookAhead();
    if (upcoming.isEmpty() || !upcoming.element().file.equals(file)) {
      return opener.apply(file);
    }
    Reading first = upcoming.remove();
    first.start();
    lookAhead();
    return first;
  }

  @Override
  public void close() {
    parsing.shutdownNow();
    inflating.shutdown();
  }

  private void lookAhead() {
    while (upcoming.size() < width && !waiting.isEmpty()) {
      Path file = waiting.remove();
      if (!file.equals(SequenceReader.STANDARD_INPUT)
          && Files.isRegularFile(file)
          && !IndexFile.isIndex(file)) {
        var reading = new Reading(file, filesMet++ < filesAnInput);
        upcoming.add(reading);
        // A large file would gain little by a head start, and one record of it may fill the heap.
        if (file.toFile().length() <= inflaters.bytesEach() / 2) {
          reading.start();
        }
      }
    }
  }

  /** What a file yields next. A warning comes as an action, and so does the fault that ends it. */
  private record Event(@Nullable SequenceBatch batch, @Nullable Runnable action) {}

  private final class Reading implements ReadSource {
    private final Path file;
    private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
    private final Semaphore room = new Semaphore(parsedBytes);
    private final int firstLetters;
    private @Nullable Future<?> task;
    private @Nullable Event last;

    Reading(Path file, boolean startsSmall) {
      this.file = file;
      firstLetters = startsSmall ? InputFiles.FIRST_BATCH_LETTERS : InputFiles.BATCH_LETTERS;
    }

    void start() {
      if (task == null) {
        task = parsing.submit(this::parse);
      }
    }

    /** The batches are cut already, whatever size is asked for. */
    @Override
    public @Nullable SequenceBatch next(int maxLetters) {
      while (true) {
        Event event = last != null ? last : take();
        if (event.batch != null) {
          room.release(weight(event.batch));
          return event.batch;
        }
        last = event;
        if (event.action == null) {
          return null;
        }
        event.action.run();
        last = null;
      }
    }

    @Override
    public void close() {
      if (task != null) {
        task.cancel(true);
      }
      events.clear();
    }

    private Event take() {
      try {
        return events.take();
      } catch (InterruptedException _) {
        Thread.currentThread().interrupt();
        throw new CancellationException("reading was interrupted");
      }
    }

    private void parse() {
      try (ReadSource batches =
          opener.open(file, inflaters, later -> events.add(new Event(null, later)))) {
        int letters = firstLetters;
        for (SequenceBatch batch; (batch = batches.next(letters / filesAnInput)) != null; ) {
          events.add(new Event(batch, null));
          // It goes on once there is room for this batch and for a byte of the next.
          room.acquire(weight(batch) + 1);
          room.release();
          letters = InputFiles.grown(letters);
        }
        events.add(new Event(null, null));
      } catch (InterruptedException _) {
        fail(new CancellationException("reading was stopped"));
      } catch (RuntimeException | Error e) {
        fail(e);
      }
    }

    private void fail(Throwable cause) {
      events.add(
          new Event(
              null,
              () -> {
                if (cause instanceof Error error) {
                  throw error;
                }
                throw (RuntimeException) cause;
              }));
    }

    private int weight(SequenceBatch batch) {
      return (int) Math.min(parsedBytes, batch.sizeInBytes());
    }
  }
}
