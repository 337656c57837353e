package io.nearmiss.gateway.watch;

/** A path that leads out of the watch root, directly or through a symbolic link. */
public final class OutsideWatchRootException extends RuntimeException {
  OutsideWatchRootException(String path) {
    super(path + " lies outside the folder that this server may watch (see --watch-root)");
  }
}
