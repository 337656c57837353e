package io.nearmiss.gateway.run;

import io.nearmiss.core.io.read.DecodedStream;
import io.nearmiss.core.sample.Opening;
import io.nearmiss.core.sample.SampleGroups;
import io.nearmiss.core.varint.DamagedDataException;
import io.nearmiss.gateway.api.Interruption;
import io.nearmiss.gateway.context.Context;
import io.nearmiss.gateway.store.InputRow.Source;
import io.nearmiss.gateway.store.InputRow.State;
import io.nearmiss.gateway.store.InputTable;
import io.nearmiss.gateway.store.StoreException;
import io.nearmiss.gateway.watch.FolderWatcher;
import io.nearmiss.gateway.watch.FoundFile;
import io.nearmiss.gateway.watch.OutsideWatchRootException;
import io.nearmiss.gateway.watch.WatchRoot;
import io.nearmiss.gateway.watch.WatchSink;
import io.nearmiss.gateway.watch.WatchedFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Feeds a watched folder's files into a run as its inputs. */
final class RunWatch implements WatchSink {
  private record Sighting(String stamp, boolean isReference) {}

  private final Context context;
  private final Run run;
  private final InputTable table;
  private final WatchedCopies copies;
  private final String folder;
  private final boolean includeFailed;

  /** Files that the server, not their content, has kept from being read. */
  private final Set<String> owed = ConcurrentHashMap.newKeySet();

  private final Map<String, Sighting> sightings = new ConcurrentHashMap<>();

  private volatile @Nullable FolderWatcher watcher;
  private volatile boolean ended;
  private volatile boolean closed;

  RunWatch(Context context, Run run, InputTable table, String folder, boolean includeFailed) {
    this.context = context;
    this.run = run;
    this.table = table;
    copies = new WatchedCopies(context, run, table);
    this.folder = folder;
    this.includeFailed = includeFailed;
  }

  /** Starts watching unless that is under way or over. Throws if the folder is out of reach. */
  void start(boolean finishing) {
    if (watcher == null && !ended && !closed) {
      WatchRoot root = context.requireWatchRoot();
      owed.clear();
      watcher = FolderWatcher.start(root, root.resolve(folder), includeFailed, this);
    }
    FolderWatcher running = watcher;
    if (finishing && running != null) {
      running.finish();
    }
  }

  boolean isRunning() {
    return watcher != null;
  }

  /** Whether everything that the folder will ever hold has been read. */
  boolean hasEnded() {
    return ended;
  }

  void close() {
    closed = true;
    FolderWatcher running = watcher;
    if (running != null) {
      running.close();
    }
  }

  @Override
  public boolean takesPairs() {
    return run.spec().paired();
  }

  @Override
  public int filesAtOnce() {
    return context.dealer().inputsAtOnce();
  }

  @Override
  public List<FoundFile> admit(List<FoundFile> files, Map<String, String> skipped) {
    List<FoundFile> admitted = new ArrayList<>();
    for (FoundFile file : files) {
      String name = file.name();
      Sighting last = sightings.get(name);
      if (last == null || !last.stamp().equals(file.stamp())) {
        boolean begun = run.samples().isSettled(name);
        last = new Sighting(file.stamp(), !begun && isReference(file.path()));
        sightings.put(name, last);
        if (!begun && !last.isReference()) {
          run.samples().expect(name, SampleGroups.pathOf(file.path()), openingOf(file.path()));
        }
      }
      if (last.isReference()) {
        skipped.put(name, "it is the run's reference");
      } else {
        admitted.add(file);
      }
    }
    return admitted;
  }

  @Override
  public boolean isBegun(String name) {
    return table.find(name).filter(row -> row.state() != State.SKIPPED).isPresent();
  }

  @Override
  public boolean isRead(String name, String stamp) {
    return table.find(name).filter(row -> stamp.equals(row.readStamp())).isPresent();
  }

  @Override
  public void read(WatchedFile file) throws IOException {
    String name = file.name();
    owed.remove(name);
    try {
      copies.read(
          file,
          () ->
              openingOf(
                  file.mates().isEmpty() ? file.alone().path() : file.mates().getFirst().path()));
    } catch (StoreException | Interruption | DamagedDataException e) {
      owed.add(name);
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public void markRead(String name, String stamp) {
    table.markRead(name, stamp);
  }

  @Override
  public void skipped(Map<String, String> reasons) {
    if (!closed) {
      run.inputs().skip(reasons);
    }
  }

  @Override
  public void backInReach(String folder) {
    if (!closed) {
      run.inputs().report(folder, Source.WATCH, State.COMPLETE, null);
    }
  }

  @Override
  public void waiting(String name, String why) {
    report(name, State.WAITING, why);
  }

  @Override
  public void failed(String name, String why) {
    report(name, State.FAILED, why);
  }

  @Override
  public void ended() {
    if (owed.isEmpty()) {
      ended = true;
      run.finish();
    } else {
      // A full disk must not end the run short: housekeeping starts the watch again.
      watcher = null;
    }
  }

  /** A file that cannot be opened is left to its reader, which tells why. */
  private Opening openingOf(Path file) {
    try {
      return run.samples().openingOf(context.requireWatchRoot().confine(file));
    } catch (IOException | OutsideWatchRootException _) {
      return Opening.NONE;
    }
  }

  private boolean isReference(Path file) {
    try (var found =
            new DecodedStream(Files.newInputStream(context.requireWatchRoot().confine(file)));
        var reference = Files.newInputStream(run.reference().file())) {
      return IOUtils.contentEquals(found, reference);
    } catch (IOException | OutsideWatchRootException _) {
      return false;
    }
  }

  private void report(String name, State state, String why) {
    boolean known =
        !closed
            && table
                .find(name)
                .filter(row -> row.state() == state && why.equals(row.error()))
                .isPresent();
    if (!closed && !known && !copies.isSuperseded(name)) {
      run.inputs().report(name, Source.WATCH, state, why);
    }
  }
}
