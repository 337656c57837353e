package io.nearmiss.gateway.watch;

import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Rings when a file appears. It only hastens the next scan, so a lost event loses nothing. */
final class FolderEvents implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FolderEvents.class);

  private final Set<Path> registered = new HashSet<>();
  private final @Nullable WatchService service;

  FolderEvents(Path top, Runnable ring) {
    WatchService opened = open(top);
    service = opened;
    if (opened != null) {
      Thread.ofVirtual().name("watch-events").start(() -> relay(opened, ring));
    }
  }

  void follow(List<Path> folders) {
    for (Path folder : folders) {
      if (service != null && registered.add(folder)) {
        try {
          folder.register(service, StandardWatchEventKinds.ENTRY_CREATE);
        } catch (IOException e) {
          LOG.debug("No events from {}; rescans cover it", folder, e);
        }
      }
    }
  }

  @Override
  public void close() {
    try {
      if (service != null) {
        service.close();
      }
    } catch (IOException e) {
      LOG.debug("Could not release file events", e);
    }
  }

  private static @Nullable WatchService open(Path top) {
    try {
      return top.getFileSystem().newWatchService();
    } catch (IOException e) {
      LOG.debug("No events from {}; rescans cover it", top, e);
      return null;
    }
  }

  private static void relay(WatchService service, Runnable ring) {
    try {
      while (true) {
        WatchKey key = service.take();
        key.pollEvents();
        key.reset();
        ring.run();
      }
    } catch (ClosedWatchServiceException | InterruptedException e) {
      LOG.trace("File events ended", e);
    }
  }
}
