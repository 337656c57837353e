package io.nearmiss.gateway.watch;

import io.nearmiss.core.io.read.TruncatedInputException;
import io.nearmiss.core.sample.SequencerLayout;
import io.nearmiss.node.ingest.RawSource;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads each new or changed file into the sink, a few at a time. A file that is still being written
 * gives up its turn and stays open as a follower, so that it holds up no other. All but {@link
 * #setMode} is called from the watcher's one thread.
 */
final class FileReaders {
  private static final Logger LOG = LoggerFactory.getLogger(FileReaders.class);
  private static final int TURNS = 4;

  /** Enough for a 96-barcode kit whose files all grow in place. */
  private static final int FOLLOWERS = 100;

  private static final Executor THREADS =
      Executors.newCachedThreadPool(Thread.ofPlatform().daemon().name("watch-reader").factory());

  /** How readers treat the end of a file. */
  enum Mode {
    /** Wait for more, for longer where a file has grown before. */
    FOLLOW,
    /** The sequencer has finished: wait only as for a new file. */
    SETTLE,
    /** Take what is there. */
    DRAIN,
    STOP
  }

  private final WatchRoot root;
  private final Path folder;
  private final WatchSink sink;
  private final Timing timing;
  private final Runnable onFileDone;
  private final Semaphore turns = new Semaphore(TURNS);
  private final Semaphore followers = new Semaphore(FOLLOWERS);
  private final AtomicInteger running = new AtomicInteger();
  private final Map<String, Attempt> lastAttempts = new HashMap<>();
  private int allTurns = TURNS;
  private volatile Mode mode = Mode.FOLLOW;
  private volatile boolean lastChanceGiven;

  FileReaders(WatchRoot root, Path folder, WatchSink sink, Timing timing, Runnable onFileDone) {
    this.root = root;
    this.folder = folder;
    this.sink = sink;
    this.timing = timing;
    this.onFileDone = onFileDone;
  }

  /** Changes the mode; DRAIN and STOP cannot be taken back. */
  synchronized void setMode(Mode next) {
    if (next == Mode.STOP || mode == Mode.FOLLOW || mode == Mode.SETTLE) {
      mode = next;
    }
  }

  Mode mode() {
    return mode;
  }

  /** Starts on a file once there is a turn, if it has anything new. Returns whether it started. */
  boolean offer(FoundFile file) {
    Attempt last = lastAttempts.get(file.name());
    if (file.size() == 0 || (last != null && !last.isOutdatedBy(file))) {
      return false;
    }
    if (sink.isRead(file.name(), file.stamp())) {
      var skipped = new Attempt(file, last == null ? 0 : last.earlierAttempts);
      skipped.done = true;
      lastAttempts.put(file.name(), skipped);
      return false;
    }
    var attempt = new Attempt(file, last == null ? 0 : last.earlierAttempts + 1);
    lastAttempts.put(file.name(), attempt);
    for (int wanted = sink.filesAtOnce(); allTurns < wanted; allTurns++) {
      turns.release();
    }
    turns.acquireUninterruptibly();
    running.incrementAndGet();
    THREADS.execute(attempt);
    return true;
  }

  boolean idle() {
    return running.get() == 0;
  }

  /** Whether any file is cut short, or is to be tried again. */
  boolean anyUnfinished() {
    return lastAttempts.values().stream()
        .anyMatch(attempt -> attempt.cutShort != null || attempt.retryAtNanos != null);
  }

  /**
   * Once in a watch, makes every retry due at once, so that the end does not cut it off. Returns
   * whether there is any.
   */
  boolean giveLastChance() {
    List<Attempt> failed =
        lastAttempts.values().stream().filter(attempt -> attempt.retryAtNanos != null).toList();
    if (lastChanceGiven || failed.isEmpty()) {
      return false;
    }
    lastChanceGiven = true;
    failed.forEach(attempt -> attempt.retryAtNanos = System.nanoTime());
    return true;
  }

  /** Stops waiting for the files that are cut short. */
  void failCutShort() {
    for (Attempt attempt : lastAttempts.values()) {
      String why = attempt.cutShort;
      if (why != null) {
        sink.failed(attempt.file.name(), why);
      }
    }
  }

  /** One pass over one file. */
  private final class Attempt implements Runnable, WatchedFile, GrowingFile.Patience {
    private final FoundFile file;
    private final int earlierAttempts;
    private @Nullable Semaphore place = turns;
    private volatile @Nullable String cutShort;
    private volatile @Nullable Long retryAtNanos;
    private volatile boolean done;

    Attempt(FoundFile file, int earlierAttempts) {
      this.file = file;
      this.earlierAttempts = earlierAttempts;
    }

    boolean isOutdatedBy(FoundFile seen) {
      Long retryAt = retryAtNanos;
      return done && (!seen.equals(file) || (retryAt != null && System.nanoTime() - retryAt >= 0));
    }

    @Override
    public void run() {
      try {
        readOrReport();
      } catch (RuntimeException e) {
        LOG.warn("Could not record the state of {}: {}", file.name(), e.toString());
        retryLater();
      } finally {
        done = true;
        standAside();
        running.decrementAndGet();
        onFileDone.run();
      }
    }

    @Override
    public String name() {
      return file.name();
    }

    @Override
    public RawSource.Watched alone() {
      return rooted(file);
    }

    @Override
    public List<RawSource.Watched> mates() {
      return file.mates().stream().map(this::rooted).toList();
    }

    @Override
    public boolean isGone(String other) {
      return Files.notExists(folder.resolve(other));
    }

    @Override
    public synchronized void standAside() {
      if (place != null) {
        place.release();
        place = null;
      }
    }

    private RawSource.Watched rooted(FoundFile found) {
      String name =
          root.path().relativize(found.path()).toString().replace(File.separatorChar, '/');
      return new RawSource.Watched(
          name,
          found.path(),
          found.size(),
          found.stamp(),
          () -> new GrowingFile(root.confine(found.path()), this));
    }

    private void readOrReport() {
      try {
        sink.read(this);
        // The stamp is from before the reading, so any change since then earns another pass.
        sink.markRead(file.name(), file.stamp());
      } catch (NoSuchFileException e) {
        // Renamed before its turn, or hidden by a share for a moment: a later scan shows which.
        retryLater();
        if (lastChanceGiven) {
          fail(FolderScan.describe(e));
        }
      } catch (IOException e) {
        failForNow(e);
      } catch (UncheckedIOException e) {
        failForNow(Objects.requireNonNull(e.getCause()));
      } catch (TruncatedInputException e) {
        if (!cancelled()) {
          String why = String.valueOf(e.getMessage());
          cutShort = why;
          sink.waiting(file.name(), why);
        }
      } catch (RuntimeException e) {
        fail(e.getMessage() == null ? e.toString() : e.getMessage());
      } catch (OutOfMemoryError e) {
        retryLater();
        fail("the server ran out of memory while reading it");
      }
    }

    private void failForNow(IOException fault) {
      retryLater();
      fail(FolderScan.describe(fault));
    }

    private void fail(String why) {
      if (!cancelled()) {
        sink.failed(file.name(), why);
      }
    }

    private void retryLater() {
      retryAtNanos = System.nanoTime() + timing.retry().toNanos();
    }

    @Override
    public synchronized boolean waitsOn(Duration still, boolean grewWhileOpen) {
      Mode now = mode;
      Duration patience = timing.patience(file.name(), now == Mode.FOLLOW ? earlierAttempts : 0);
      if (now == Mode.DRAIN || still.compareTo(patience) >= 0) {
        return false;
      }
      boolean longWait = grewWhileOpen || patience.compareTo(timing.settle()) > 0;
      if (longWait && turns.equals(place)) {
        if (!followers.tryAcquire()) {
          // Ending here costs only a second pass, unless a cut record could pass for whole.
          return SequencerLayout.hidesCuts(file.name());
        }
        place = followers;
        turns.release();
      }
      return true;
    }

    @Override
    public boolean cancelled() {
      return mode == Mode.STOP;
    }
  }
}
