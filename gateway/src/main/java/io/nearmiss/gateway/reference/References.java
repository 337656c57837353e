package io.nearmiss.gateway.reference;

import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.gateway.api.Limits;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.context.Context;
import io.nearmiss.gateway.store.DataFolder;
import io.nearmiss.gateway.store.ReferenceRow;
import io.nearmiss.gateway.store.ReferenceTable;
import io.nearmiss.gateway.store.StoreException;
import io.nearmiss.node.pipeline.StoredReference;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The stored references. Files are named for their content and stay for as long as a name or a run
 * refers to them, so a run keeps its reference whatever becomes of the name. Thread-safe.
 */
public final class References implements AutoCloseable {
  /** The outcome of an upload: {@code created} is false if the name held this content already. */
  public record Stored(ReferenceRow reference, boolean created) {}

  private static final Logger LOG = LoggerFactory.getLogger(References.class);

  /** Smaller references are indexed in a moment, when a run first needs it. */
  private static final long INDEX_AHEAD_LETTERS = 10_000_000;

  private final Context context;
  private final Path area;
  private final ReferenceTable table;
  private final SortedMap<String, ReferenceRow> byName = new TreeMap<>();
  private final Map<String, Integer> holds = new HashMap<>();

  public References(Context context) {
    this.context = context;
    area = context.folder().area("references");
    table = new ReferenceTable(area);
    table.list().stream()
        .filter(row -> Files.exists(bySha256(row.sha256()).file()))
        .forEach(row -> byName.put(row.name(), row));
  }

  /**
   * Stores a body of sequences or patterns, or repairs a stored file of the same content.
   *
   * @param replace whether other content under this name gives way
   * @param index whether to build a large reference's index now, rather than for its first run
   */
  public Stored put(String name, InputStream body, boolean replace, boolean index) {
    check(name);
    DataFolder data = context.folder();
    Path scratch = data.scratch();
    try {
      var upload = new ReferenceUpload(context, name, scratch);
      ReferenceRow row = upload.receive(body);
      // Hashing may take long, so it is done before the lock is taken, which then finds it done.
      var _ = bySha256(row.sha256()).isIntact();
      Stored stored = adopt(row, scratch, replace);
      if (index && !upload.isTable() && stored.reference().letters() >= INDEX_AHEAD_LETTERS) {
        buildIndex(name);
      }
      return stored;
    } finally {
      data.remove(scratch);
    }
  }

  /** Refuses, before any of it is sent, an upload that {@link #put} would refuse at its start. */
  public synchronized void check(String name) {
    Limits.checkName("a reference's name", name);
    if (!byName.containsKey(name)) {
      Limits.requireBelow(byName.size(), context.limits().references(), "references", "delete one");
    }
    context.folder().requireRoom();
  }

  public synchronized List<ReferenceRow> list() {
    return List.copyOf(byName.values());
  }

  public synchronized ReferenceRow get(String name) {
    ReferenceRow row = byName.get(name);
    if (row == null) {
      throw new Refusal(Kind.NOT_FOUND, "there is no reference " + name);
    }
    return row;
  }

  /** Refused while something holds the content under its last name. */
  public synchronized void delete(String name) {
    ReferenceRow row = get(name);
    if (holds.containsKey(row.sha256()) && names(row.sha256()) == 1) {
      throw new Refusal(
          Kind.CONFLICT,
          "the reference %s is in use; first delete the runs, comparisons and alignments on it"
              .formatted(name));
    }
    byName.remove(name);
    // Files first: on a full disk, that makes room for the table's change.
    dropIfUnused(row.sha256());
    table.delete(name);
  }

  /** A named reference, whose files stay until it is released. */
  public synchronized StoredReference hold(String name) {
    StoredReference reference = bySha256(get(name).sha256());
    hold(reference);
    return reference;
  }

  public synchronized void hold(StoredReference reference) {
    holds.merge(reference.sha256(), 1, Integer::sum);
  }

  public synchronized void release(StoredReference reference) {
    holds.computeIfPresent(reference.sha256(), (_, count) -> count == 1 ? null : count - 1);
    dropIfUnused(reference.sha256());
  }

  public StoredReference bySha256(String sha256) {
    return new StoredReference(
        sha256, area.resolve(sha256 + ".seq"), area.resolve(sha256 + ".nmi"));
  }

  /**
   * Removes what a crash left behind. Call it at the start, once every hold is back in place.
   *
   * @param keepsUnnamed whether a damaged run or job may need a reference that has no name
   */
  public synchronized void sweep(boolean keepsUnnamed) {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(area)) {
      for (Path file : files) {
        String name = String.valueOf(file.getFileName());
        if (!keepsUnnamed && name.matches("[0-9a-f]{64}\\.(seq|nmi)")) {
          dropIfUnused(name.substring(0, 64));
        } else if (name.endsWith(".partial")) {
          context.folder().remove(file);
        }
      }
    } catch (IOException e) {
      throw StoreException.of(e);
    }
  }

  @Override
  public void close() {
    table.close();
  }

  private synchronized Stored adopt(ReferenceRow row, Path scratch, boolean replace) {
    check(row.name());
    ReferenceRow earlier = byName.get(row.name());
    if (earlier != null && earlier.sha256().equals(row.sha256())) {
      publishUnlessIntact(scratch, row);
      return new Stored(earlier, false);
    }
    if (earlier != null && !replace) {
      throw new Refusal(
          Kind.CONFLICT,
          "the reference %s has other content; choose another name, or add ?replace=true"
              .formatted(row.name()));
    }
    publishUnlessIntact(scratch, row);
    table.put(row);
    byName.put(row.name(), row);
    if (earlier != null) {
      dropIfUnused(earlier.sha256());
    }
    LOG.info("Reference {} stored: {} sequences", row.name(), row.sequences());
    return new Stored(row, true);
  }

  private void publishUnlessIntact(Path scratch, ReferenceRow row) {
    StoredReference reference = bySha256(row.sha256());
    if (!reference.isIntact()) {
      if (Files.exists(reference.file())) {
        LOG.warn("Reference {} was damaged, and is repaired by this upload", row.name());
      }
      // An earlier release may have built the index from the damaged file.
      context.folder().remove(reference.indexFile());
      context.folder().publish(scratch, reference.file());
      context.workers().release(reference);
    }
  }

  private void buildIndex(String name) {
    StoredReference reference = hold(name);
    try {
      SearchSpec map = SearchSpec.of(Mode.MAP).build();
      context.workers().prepare(map, reference).toCompletableFuture().join();
    } finally {
      release(reference);
    }
  }

  private long names(String sha256) {
    return byName.values().stream().filter(row -> row.sha256().equals(sha256)).count();
  }

  private void dropIfUnused(String sha256) {
    if (!holds.containsKey(sha256) && names(sha256) == 0) {
      StoredReference reference = bySha256(sha256);
      context.workers().release(reference);
      context.folder().remove(reference.indexFile());
      context.folder().remove(reference.file());
    }
  }
}
