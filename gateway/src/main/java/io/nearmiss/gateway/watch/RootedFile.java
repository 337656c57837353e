package io.nearmiss.gateway.watch;

import io.nearmiss.node.ingest.RawSource;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;

/** A found file as the gateway opens it, and as a node is told of it. */
record RootedFile(WatchRoot root, FoundFile file, GrowingFile.Patience patience)
    implements RawSource.Watched {
  @Override
  public String pathUnderRoot() {
    return root.path().relativize(file.path()).toString().replace(File.separatorChar, '/');
  }

  @Override
  public Path path() {
    return file.path();
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public String stamp() {
    return file.stamp();
  }

  @Override
  public InputStream open() throws IOException {
    return new GrowingFile(root.confine(file.path()), patience);
  }
}
