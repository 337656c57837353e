package io.nearmiss.gateway.spool;

import io.nearmiss.core.io.read.SequenceReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;

/** An input that can be read from its start any number of times. */
public sealed interface Rereadable extends Closeable permits Rereadable.Plain, Spool {
  /** A file as it is; a pipe or standard input through a temporary copy. */
  static Rereadable of(Path input) throws IOException {
    SequenceReader.requireReadable(input);
    if (!isStream(input)) {
      return new Plain(input);
    }
    boolean standard = input.equals(SequenceReader.STANDARD_INPUT);
    return of(
        standard ? System.in : Files.newInputStream(input), SequenceReader.displayName(input));
  }

  /** Takes over a stream. Its bytes can be read as they come, and not only once it has ended. */
  static Rereadable of(InputStream stream, String displayName) throws IOException {
    return new Spool(stream, displayName);
  }

  /** Whether an input gives its bytes only once. */
  static boolean isStream(Path input) {
    return input.equals(SequenceReader.STANDARD_INPUT) || !Files.isRegularFile(input);
  }

  SequenceReader records();

  /** The bytes, for one request. */
  BodyPublisher body() throws IOException;

  /** A regular file. */
  record Plain(Path file) implements Rereadable {
    @Override
    public SequenceReader records() {
      return SequenceReader.open(file);
    }

    @Override
    public BodyPublisher body() throws IOException {
      return BodyPublishers.ofFile(file);
    }

    @Override
    public void close() {}
  }
}
