package io.nearmiss.node.ingest;

import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.core.io.read.MateReader;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An input's records, and the way back to whoever sends them. */
public interface ReadSource extends AutoCloseable {
  /** Blocks for the next records; null means that the input is whole. */
  @Nullable SequenceBatch next(int maxLetters);

  /** The hits of the input's first {@code reads} records are stored. Called first at the start. */
  default void stored(long reads) {}

  /** Before any is read: so many records are no longer there, and messages must count them. */
  default void follow(long earlierRecords) {}

  /** Its one file or its two mates' files, if nodes may be given their bytes; or else none. */
  default List<RawSource> rawFiles() {
    return List.of();
  }

  /** A run calls this from any thread, and a blocked {@link #next} must then fail. */
  @Override
  void close();

  static ReadSource of(InputStream bytes, String name, InputLimits limits) {
    return of(SequenceReader.open(bytes, name, limits));
  }

  static ReadSource of(SequenceReader reader) {
    return of(reader::next, reader::close);
  }

  /** Some records, with what closes them. */
  static ReadSource of(MateReader.Records records, Runnable closer) {
    return new ReadSource() {
      @Override
      public @Nullable SequenceBatch next(int maxLetters) {
        return records.next(maxLetters);
      }

      @Override
      public void close() {
        closer.run();
      }
    };
  }
}
