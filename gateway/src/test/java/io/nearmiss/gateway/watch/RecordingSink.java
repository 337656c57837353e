package io.nearmiss.gateway.watch;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;

/** Keeps each record as "name:letters", once, in the way that a run's store does. */
final class RecordingSink implements WatchSink {
  final Map<String, List<String>> records = new ConcurrentHashMap<>();
  final Map<String, String> states = new ConcurrentHashMap<>();
  final Map<String, String> skipped = new ConcurrentHashMap<>();
  final List<String> opened = new CopyOnWriteArrayList<>();
  final List<String> failures = new CopyOnWriteArrayList<>();

  /** Files whose next read meets a fault of the disk after its first records. */
  final Set<String> failOnce = ConcurrentHashMap.newKeySet();

  /** Runs once, when the watcher has found a file but not yet opened it. */
  final AtomicReference<Runnable> beforeOpening = new AtomicReference<>(() -> {});

  volatile boolean ended;
  private final Map<String, String> stamps = new ConcurrentHashMap<>();

  @Override
  public boolean isBegun(String name) {
    return records.containsKey(name);
  }

  @Override
  public boolean isRead(String name, String stamp) {
    beforeOpening.getAndSet(() -> {}).run();
    return stamp.equals(stamps.get(name));
  }

  @Override
  public void read(WatchedFile file) throws IOException {
    String name = file.name();
    InputStream bytes = file.alone().open();
    opened.add(name);
    states.remove(name);
    List<String> stored =
        records.computeIfAbsent(name, _ -> Collections.synchronizedList(new ArrayList<>()));
    int seen = 0;
    try (var reader = SequenceReader.open(bytes, name)) {
      for (SequenceBatch batch; (batch = reader.next(1 << 16)) != null; ) {
        for (int i = 0; i < batch.size(); i++) {
          if (seen++ >= stored.size()) {
            stored.add(batch.name(i) + ":" + batch.letters().text(i));
          }
        }
        changed();
        if (failOnce.remove(name)) {
          bytes.close();
        }
      }
    }
  }

  @Override
  public void skipped(Map<String, String> reasons) {
    skipped.putAll(reasons);
  }

  @Override
  public void backInReach(String folder) {
    states.remove(folder);
  }

  @Override
  public void markRead(String name, String stamp) {
    stamps.put(name, stamp);
    states.put(name, "read");
    changed();
  }

  @Override
  public void waiting(String name, String why) {
    states.put(name, "waiting");
    changed();
  }

  @Override
  public void failed(String name, String why) {
    failures.add(why);
    states.put(name, "failed: " + why);
    changed();
  }

  @Override
  public void ended() {
    ended = true;
    changed();
  }

  void awaitState(String name, String state) throws InterruptedException {
    await(() -> states.containsKey(name) && states.get(name).startsWith(state));
  }

  void awaitRecords(String name, int count) throws InterruptedException {
    await(() -> records.getOrDefault(name, List.of()).size() >= count);
  }

  void awaitEnd() throws InterruptedException {
    await(() -> ended);
  }

  private synchronized void await(BooleanSupplier condition) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
    while (!condition.getAsBoolean()) {
      long left = deadline - System.nanoTime();
      assertThat(left).as("time left, with %s and %s", states, records).isPositive();
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  private synchronized void changed() {
    notifyAll();
  }
}
