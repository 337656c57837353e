package io.nearmiss.gateway.cli.terminal;

import htsjdk.samtools.util.BlockCompressedOutputStream;
import htsjdk.samtools.util.Log;
import io.nearmiss.core.io.read.FileContent;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.BadSettingException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * Where a command's results go. A file is written under another name and appears at {@link
 * #commit}, so a failure or a signal leaves any earlier file as it was. Unbuffered.
 */
public final class Output extends OutputStream {
  /** The reader has gone, as {@code head} does. The command ends without a word. */
  static final class ClosedPipeException extends RuntimeException {}

  private record Replacement(Path partial, Path target) {}

  private static final int FILE_TYPE = 0xf000;
  private static final int PIPE = 0x1000;

  private final OutputStream stream;
  private final @Nullable Path file;
  private final @Nullable Replacement replacement;
  private final CacheRelease cache;
  private @Nullable OutputStream compressor;

  private Output(OutputStream stream, @Nullable Path file, @Nullable Replacement replacement) {
    this.stream = stream;
    this.file = file;
    this.replacement = replacement;
    cache = new CacheRelease(replacement != null ? replacement.partial() : path());
  }

  public static Output standard(Terminal terminal) {
    return new Output(terminal.out(), null, null);
  }

  /** Opens a file that is none of the inputs. A device or pipe is written in place. */
  public static Output file(Path file, List<Path> inputs) {
    return file(file, inputs, FileContent.OTHER);
  }

  /**
   * Opens what a user has named: standard output for -, or a file, compressed if it ends in .gz.
   */
  public static Output named(Path name, Terminal terminal, List<Path> inputs, FileContent written) {
    requireKnownCompression(name);
    Output output =
        name.equals(SequenceReader.STANDARD_INPUT)
            ? standard(terminal)
            : file(name, inputs, written);
    return name.toString().matches("(?i).*\\.gz") ? output.compressed() : output;
  }

  /** Refuses a name that promises a compression that is not written. */
  public static void requireKnownCompression(Path file) {
    if (file.toString().matches("(?i).*\\.(bz2|xz|zst|zip)")) {
      throw new BadSettingException(
          file + ": results are compressed only as .gz; for another kind, use a pipe");
    }
  }

  /** Refuses an output that is one of a command's others, under whatever name. */
  public static void requireDistinct(Path file, Collection<Path> others) {
    Path identity = identity(file);
    if (!file.equals(Path.of("/dev/null"))
        && others.stream().map(Output::identity).anyMatch(identity::equals)) {
      throw new BadSettingException(
          identity.equals(SequenceReader.STANDARD_INPUT)
              ? "standard output can take only one output; give the others files, or add --format none"
              : file + " is named for two outputs");
    }
  }

  private static Path identity(Path file) {
    Path whole = file.toAbsolutePath().normalize();
    if (file.equals(SequenceReader.STANDARD_INPUT) || whole.equals(Path.of("/dev/stdout"))) {
      return SequenceReader.STANDARD_INPUT;
    }
    return Uncheck.get(file.toFile()::getCanonicalFile).toPath();
  }

  /**
   * As {@link #file(Path, List)}, for a file of sequences, which may replace an earlier one of the
   * same format.
   */
  public static Output file(Path file, List<Path> inputs, FileContent written) {
    requireWritable(file, inputs, written);
    try {
      boolean exists = Files.exists(file);
      if (exists && (!Files.isRegularFile(file) || isDescriptor(file))) {
        return new Output(new FileOutputStream(file.toFile(), true), file, null);
      }
      Path target = exists ? file.toRealPath() : file;
      String suffix = Long.toHexString(ThreadLocalRandom.current().nextLong());
      Path partial = target.resolveSibling(".nearmiss-" + suffix + ".partial");
      partial.toFile().deleteOnExit();
      var stream = new FileOutputStream(partial.toFile());
      var permissions = Files.getFileAttributeView(partial, PosixFileAttributeView.class);
      if (exists && permissions != null) {
        permissions.setPermissions(Files.getPosixFilePermissions(target));
      }
      return new Output(stream, file, new Replacement(partial, target));
    } catch (IOException e) {
      throw cannotWrite(file.toString(), e);
    }
  }

  /**
   * Refuses, before any work is done, a path that cannot be written, that is an input, or that
   * holds sequences in another format than is to be written. A slip such as {@code -o *.fq} would
   * otherwise destroy the first file that the pattern matches.
   */
  public static void requireWritable(Path file, List<Path> inputs, FileContent written) {
    try {
      Path folder = file.toAbsolutePath().getParent();
      if (folder == null || Files.isDirectory(file)) {
        throw new BadSettingException(file + " is a folder; name a file to write");
      }
      if (!Files.isDirectory(folder)) {
        throw new IOException("there is no folder " + folder);
      }
      if (!Files.isWritable(Files.exists(file) ? file : folder)) {
        throw new IOException("permission denied");
      }
      if (!Files.isRegularFile(file)) {
        return;
      }
      for (Path input : inputs) {
        Path read = input.equals(SequenceReader.STANDARD_INPUT) ? Path.of("/dev/stdin") : input;
        if (Files.exists(read) && Files.isSameFile(file, read)) {
          throw new BadSettingException(file + " is an input, and would be overwritten");
        }
      }
      FileContent held = isDescriptor(file) ? FileContent.OTHER : FileContent.of(file);
      if (held != FileContent.OTHER && held != written) {
        throw new BadSettingException(
            "%s holds %s, which the output would replace; name another file, or delete it first"
                .formatted(file, held.label()));
      }
    } catch (IOException e) {
      throw cannotWrite(file.toString(), e);
    }
  }

  public static UncheckedIOException cannotWrite(String name, IOException cause) {
    return new UncheckedIOException("cannot write " + name + ": " + cause.getMessage(), cause);
  }

  /** Compresses what is written from now on, as BGZF. */
  public Output compressed() {
    // The library would otherwise announce its choice of deflater.
    Log.setGlobalLogLevel(Log.LogLevel.ERROR);
    compressor = new BlockCompressedOutputStream(new Blocks(), (Path) null);
    return this;
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value});
  }

  @Override
  public void write(byte[] bytes) {
    write(bytes, 0, bytes.length);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    if (compressor != null) {
      writeTo(compressor, bytes, offset, length);
    } else {
      writeOut(bytes, offset, length);
    }
  }

  private void writeOut(byte[] bytes, int offset, int length) {
    writeTo(stream, bytes, offset, length);
    cache.wrote(length);
  }

  private void writeTo(OutputStream next, byte[] bytes, int offset, int length) {
    try {
      next.write(bytes, offset, length);
    } catch (IOException e) {
      throw isClosedPipe(e) ? new ClosedPipeException() : cannotWrite(name(), e);
    }
  }

  /** Says that the results are complete. */
  public void commit() {
    try {
      if (compressor != null) {
        compressor.close();
      }
      if (replacement != null) {
        stream.close();
        Files.move(replacement.partial(), replacement.target(), StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw cannotWrite(name(), e);
    }
  }

  /** Discards a file that was not committed. */
  @Override
  public void close() {
    cache.close();
    try {
      if (file != null) {
        stream.close();
      }
      if (replacement != null) {
        Files.deleteIfExists(replacement.partial());
      }
    } catch (IOException e) {
      throw cannotWrite(name(), e);
    }
  }

  private Path path() {
    return file != null ? file : Path.of("/dev/stdout");
  }

  private String name() {
    return file == null ? "standard output" : file.toString();
  }

  /** Whether a path names an open file, such as standard output. */
  public static boolean isDescriptor(Path file) {
    return file.toString().matches("/dev/std(out|err)|/(dev|proc/\\w+)/fd/\\d+");
  }

  /** Takes the compressor's blocks, so that a fault in writing them is told as any other is. */
  private final class Blocks extends OutputStream {
    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      writeOut(bytes, offset, length);
    }
  }

  /** The system's message may be translated, but a pipe fails for no other reason. */
  private boolean isClosedPipe(IOException fault) {
    try {
      return "Broken pipe".equals(fault.getMessage())
          || (stream instanceof FileOutputStream
              && ((int) Files.getAttribute(path(), "unix:mode") & FILE_TYPE) == PIPE);
    } catch (IOException | UnsupportedOperationException _) {
      return false;
    }
  }
}
