package io.nearmiss.node.pipeline;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A file's state at one moment.
 *
 * @param text changes when the file is written or replaced, even with its size and date kept
 * @param key tells the file from others on its file system
 */
public record FileStamp(long size, FileTime modified, String text, @Nullable Object key) {
  /** Asks the file system once, since a change between two calls would count as two changes. */
  public static FileStamp of(Path file) throws IOException {
    boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
    String changed = unix ? "ctime" : "creationTime";
    Map<String, Object> found =
        Files.readAttributes(
            file, (unix ? "unix:" : "basic:") + changed + ",size,lastModifiedTime,fileKey");
    long size = (Long) requireNonNull(found.get("size"));
    var modified = (FileTime) requireNonNull(found.get("lastModifiedTime"));
    String text = size + " " + modified + " " + found.get(changed);
    return new FileStamp(size, modified, text, found.get("fileKey"));
  }
}
