package io.nearmiss.gateway.watch;

import io.nearmiss.node.pipeline.FileStamp;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;

/**
 * A file of reads as one scan saw it. Two sightings are equal unless it changed between them.
 *
 * @param name its path under the folder, with slashes
 * @param stamp changes when the file is written or replaced, even with its size and date kept
 * @param mates the R1 and R2 files, where this stands for both; or else none
 */
public record FoundFile(
    String name, Path path, long size, FileTime modified, String stamp, List<FoundFile> mates) {
  public FoundFile(String name, Path path, long size, FileTime modified, String stamp) {
    this(name, path, size, modified, stamp, List.of());
  }

  static FoundFile of(String name, Path path) throws IOException {
    FileStamp stamp = FileStamp.of(path);
    return new FoundFile(name, path, stamp.size(), stamp.modified(), stamp.text());
  }
}
