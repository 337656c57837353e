package io.nearmiss.gateway.api;

import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.store.DataFolder;
import io.nearmiss.gateway.store.StoreException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import org.apache.commons.io.function.IOConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The folders in which a run or job should be and cannot be loaded. They are listed among the
 * others, since leaving them out would look like lost data. Thread-safe.
 */
public final class DamagedFolders {
  private static final Logger LOG = LoggerFactory.getLogger(DamagedFolders.class);

  /** One folder as clients see it. */
  public record View(String id, String name, String state, String error) {}

  private final DataFolder data;
  private final String kind;
  private final Map<String, View> byId = new ConcurrentSkipListMap<>();

  /** Loads each folder of a kind, such as "run", and keeps those for which that fails. */
  public DamagedFolders(DataFolder data, String kind, IOConsumer<Path> load) {
    this.data = data;
    this.kind = kind;
    try (DirectoryStream<Path> folders = Files.newDirectoryStream(area(), Files::isDirectory)) {
      for (Path folder : folders) {
        try {
          load.accept(folder);
        } catch (IOException | RuntimeException e) {
          add(folder, e);
        }
      }
    } catch (IOException e) {
      throw StoreException.of(e);
    }
  }

  public Map<String, View> byId() {
    return Collections.unmodifiableMap(byId);
  }

  /** Why nothing sound has this id. */
  public Refusal refusal(String id) {
    View view = byId.get(id);
    return view != null
        ? new Refusal(Kind.INTERNAL, view.error())
        : new Refusal(Kind.NOT_FOUND, "there is no " + kind + " " + id);
  }

  /** Says whether there was such a folder. */
  public boolean delete(String id) {
    if (byId.containsKey(id)) {
      data.remove(area().resolve(id));
    }
    return byId.remove(id) != null;
  }

  private Path area() {
    return data.area(kind + "s");
  }

  private void add(Path folder, Exception cause) {
    String id = String.valueOf(folder.getFileName());
    String error =
        "the %s in %s cannot be loaded (%s); restore that folder and restart, or delete it"
            .formatted(kind, folder, Objects.requireNonNullElse(cause.getMessage(), cause));
    LOG.error("Going on without one {}: {}", kind, error);
    byId.put(id, new View(id, id, "damaged", error));
  }
}
