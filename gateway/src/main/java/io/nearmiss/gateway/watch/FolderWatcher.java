package io.nearmiss.gateway.watch;

import io.nearmiss.gateway.watch.FileReaders.Mode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows a sequencer's output folder until the sequencer has finished and everything is read. It
 * keeps nothing on disk: after a restart the sink says which files it already has.
 */
public final class FolderWatcher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FolderWatcher.class);

  /** The pause after a scan is at least this many times its length, however large the folder. */
  private static final int PAUSE_PER_SCAN = 10;

  private final WatchRoot root;
  private final Path folder;
  private final boolean includeFailed;
  private final WatchSink sink;
  private final Timing timing;
  private final Semaphore bell = new Semaphore(0);
  private final FileReaders readers;
  private final FormatChoice formats;
  private final Map<String, String> reportedProblems = new HashMap<>();
  private final Map<String, String> reportedSkips = new HashMap<>();
  private @Nullable FolderScan lastScan;
  private List<FoundFile> lastFiles = List.of();
  private boolean lastFinished;
  private long lastChangeNanos = System.nanoTime();
  private boolean drained;

  private FolderWatcher(
      WatchRoot root, Path folder, boolean includeFailed, WatchSink sink, Timing timing) {
    this.root = root;
    this.folder = folder;
    this.includeFailed = includeFailed;
    this.sink = sink;
    this.timing = timing;
    readers = new FileReaders(root, folder, sink, timing, bell::release);
    formats = new FormatChoice(sink::isBegun);
  }

  /**
   * Starts watching, on threads of its own.
   *
   * @param folder from {@link WatchRoot#resolve}
   * @param includeFailed whether to read {@code fastq_fail} and its like too
   */
  public static FolderWatcher start(
      WatchRoot root, Path folder, boolean includeFailed, WatchSink sink) {
    return start(root, folder, includeFailed, sink, Timing.DEFAULT);
  }

  static FolderWatcher start(
      WatchRoot root, Path folder, boolean includeFailed, WatchSink sink, Timing timing) {
    var watcher = new FolderWatcher(root, folder, includeFailed, sink, timing);
    Thread.ofPlatform().daemon().name("watch-scanner").start(watcher::watch);
    return watcher;
  }

  /** Reads what the folder holds now and then ends, as a final summary would. Returns at once. */
  public void finish() {
    readers.setMode(Mode.DRAIN);
    bell.release();
  }

  /** Stops without ending: streams that the sink is reading fail. Returns at once. */
  @Override
  public void close() {
    readers.setMode(Mode.STOP);
    bell.release();
  }

  private void watch() {
    try (var events = new FolderEvents(folder, bell::release)) {
      while (readers.mode() != Mode.STOP) {
        Duration pause = timing.retry();
        try {
          pause = lookOnce(events);
        } catch (IOException | RuntimeException e) {
          LOG.warn("Watching {} met a fault and goes on: {}", folder, e.toString());
        }
        if (readers.mode() != Mode.STOP) {
          Thread.sleep(pause);
          bell.tryAcquire(timing.rescan().toNanos(), TimeUnit.NANOSECONDS);
          bell.drainPermits();
        }
      }
    } catch (InterruptedException e) {
      close();
    }
  }

  /** Scans, starts on whatever is new or ends the watch, and returns the least pause to take. */
  private Duration lookOnce(FolderEvents events) throws IOException {
    // Both are taken before the scan, so that an ending rests on a scan made after the last read.
    boolean wasIdle = readers.idle();
    boolean draining = readers.mode() == Mode.DRAIN;
    if (draining && !wasIdle) {
      return Duration.ZERO;
    }
    if (drained) {
      end();
      return Duration.ZERO;
    }
    long began = System.nanoTime();
    var scan = new FolderScan(root, folder, includeFailed);
    Duration scanTime = Duration.ofNanos(System.nanoTime() - began);
    events.follow(scan.folders());
    reportProblems(scan);
    lastScan = scan;
    Map<String, String> skipped = new TreeMap<>(scan.skipped());
    List<FoundFile> files = sink.admit(formats.withoutTwins(scan.files(), skipped), skipped);
    files = sink.takesPairs() ? MateChoice.joined(files) : files;
    reportSkips(skipped);
    boolean finished = scan.sequencerFinished();
    if (finished != lastFinished || !files.equals(lastFiles)) {
      lastFinished = finished;
      lastFiles = files;
      lastChangeNanos = began;
    }
    readers.setMode(finished ? Mode.SETTLE : Mode.FOLLOW);

    boolean started = false;
    for (FoundFile file : files) {
      started |= readers.mode() != Mode.STOP && readers.offer(file);
    }
    drained = draining;
    if (wasIdle && !started && (draining || (finished && hasSettled(began)))) {
      end();
    }
    return scanTime.multipliedBy(PAUSE_PER_SCAN);
  }

  /** A copy of a run's folder may bring the final summary before the last reads. */
  private boolean hasSettled(long nowNanos) {
    Duration needed = readers.anyUnfinished() ? timing.grace() : timing.settle().multipliedBy(2);
    return nowNanos - lastChangeNanos >= needed.toNanos();
  }

  private void reportProblems(FolderScan scan) {
    for (String name : List.copyOf(reportedProblems.keySet())) {
      if (scan.listed(name)) {
        sink.backInReach(name);
        reportedProblems.remove(name);
      }
    }
    scan.problems()
        .forEach(
            (name, why) -> {
              if (!why.equals(reportedProblems.put(name, why))) {
                sink.failed(name, why);
              }
            });
  }

  private void reportSkips(Map<String, String> reasons) {
    reasons
        .entrySet()
        .removeIf(entry -> entry.getValue().equals(reportedSkips.get(entry.getKey())));
    if (!reasons.isEmpty()) {
      sink.skipped(reasons);
      reportedSkips.putAll(reasons);
    }
  }

  /** Ends the watch, unless a file that the disk withheld earns one more scan. */
  private void end() {
    if (readers.giveLastChance()) {
      drained = false;
      bell.release();
    } else if (readers.mode() != Mode.STOP) {
      readers.failCutShort();
      if (lastScan != null) {
        reportSkips(lastScan.leftovers());
      }
      sink.ended();
      close();
    }
  }
}
