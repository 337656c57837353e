package io.nearmiss.core.index;

import static io.nearmiss.core.index.NeighbourhoodIndex.INT;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.nearmiss.core.index.IndexHeader.Kind;
import io.nearmiss.core.io.cache.PageCache;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.Reference;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;

/** Writes and maps {@code .nmi} and {@code .nmh} files, whose layout {@link IndexHeader} gives. */
public final class IndexFile {
  /** Asks for a stride of 1, or the least that a reference beyond 4.29 Gbp needs. */
  public static final int DEFAULT_STRIDE = 0;

  /** Part of the format: see {@link #checksum}. */
  private static final int SLICE_BYTES = 1 << 24;

  @FunctionalInterface
  private interface SliceCrc {
    int of(long offset, long length);
  }

  /** Writes the sections that follow the reference. */
  @FunctionalInterface
  private interface Tables {
    void put(BlockWriter blocks, Arena scratch) throws IOException;
  }

  private record Mapped(
      IndexHeader header,
      Reference reference,
      MemorySegment buckets,
      MemorySegment neighbourhoods,
      MemorySegment positions) {}

  private IndexFile() {}

  /** Whether a file starts as an index does. A pipe is never one, and is left unread. */
  public static boolean isIndex(Path file) {
    return holds(Kind.NEIGHBOURHOODS, file);
  }

  static boolean isHostIndex(Path file) {
    return holds(Kind.HOST, file);
  }

  private static boolean holds(Kind kind, Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return kind.starts(in.readNBytes(IndexHeader.MAGIC_BYTES));
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + e, e);
    }
  }

  /** Indexes a reference. The file appears whole or not at all. */
  public static void write(ReferenceSource source, int stride, int threads, Path file) {
    Reference reference = source.reference(Alphabet.DNA);
    int chosen = stride == DEFAULT_STRIDE ? IndexBuilder.smallestStride(reference) : stride;
    var builder = new IndexBuilder(reference, chosen, threads);
    IndexHeader header =
        header(Kind.NEIGHBOURHOODS, reference, builder.seedLength(), chosen, builder.entries());
    publish(
        file,
        header,
        reference,
        (blocks, scratch) -> {
          MemorySegment buckets = scratch.allocate(IndexBuilder.bucketBytes(builder.seedLength()));
          MemorySegment positions = scratch.allocate(4 * builder.entries());
          builder.build(
              buckets,
              positions,
              (first, words, count) ->
                  putWords(blocks, header.neighbourhoodsAt() + 8 * first, words, count));
          blocks.put(header.bucketsAt(), buckets);
          blocks.put(header.positionsAt(), positions);
        });
  }

  /** Indexes a host for {@code deplete}. The file appears whole or not at all. */
  public static void writeHost(ReferenceSource source, Path file) {
    try (Arena arena = Arena.ofShared()) {
      HostIndex index = new HostIndexBuilder(source).build(arena);
      long entries = index.positions().byteSize() / 4;
      IndexHeader header = header(Kind.HOST, index.reference(), 1, 1, entries);
      publish(
          file,
          header,
          index.reference(),
          (blocks, _) -> {
            blocks.put(header.bucketsAt(), index.buckets());
            blocks.put(header.neighbourhoodsAt(), index.checks());
            blocks.put(header.positionsAt(), index.positions());
          });
    }
  }

  private static void publish(Path file, IndexHeader header, Reference reference, Tables tables) {
    String suffix = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path partial = file.resolveSibling(".nearmiss-" + suffix + ".partial");
    Thread cleaner = new Thread(() -> deleteQuietly(partial));
    Runtime.getRuntime().addShutdownHook(cleaner);
    try {
      try (FileChannel channel = FileChannel.open(partial, CREATE_NEW, READ, WRITE)) {
        writeSections(header, reference, tables, channel);
        channel.force(false);
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(file + ": cannot be written: " + e, e);
    } finally {
      deleteQuietly(partial);
      Runtime.getRuntime().removeShutdownHook(cleaner);
    }
  }

  /** Maps an index for as long as the arena lives, after checking every byte of it. */
  public static NeighbourhoodIndex open(Path file, Arena arena) {
    Mapped mapped = map(Kind.NEIGHBOURHOODS, file, arena);
    return new NeighbourhoodIndex(
        mapped.reference,
        mapped.header.seedLength(),
        mapped.header.stride(),
        mapped.buckets,
        mapped.neighbourhoods,
        mapped.positions);
  }

  static HostIndex openHost(Path file, Arena arena) {
    Mapped mapped = map(Kind.HOST, file, arena);
    return new HostIndex(mapped.reference, mapped.buckets, mapped.neighbourhoods, mapped.positions);
  }

  private static Mapped map(Kind kind, Path file, Arena arena) {
    MemorySegment all;
    try (FileChannel channel = FileChannel.open(file)) {
      all = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + e, e);
    }
    long size = all.byteSize();
    byte[] start = all.asSlice(0, Math.min(size, IndexHeader.BYTES)).toArray(JAVA_BYTE);
    IndexHeader header = IndexHeader.parse(kind, start, file);
    if (size != header.fileBytes()) {
      throw IndexHeader.damaged(file, "it has " + size + " bytes, not " + header.fileBytes());
    }
    PageCache.preferHugePages(all);
    SliceCrc slices = (offset, length) -> crc(all.asSlice(offset, length).asByteBuffer());
    if (checksum(header.checksumAt(), slices) != all.get(INT, header.checksumAt())) {
      throw IndexHeader.damaged(file, "its checksum is wrong");
    }
    MemorySegment packed = all.asSlice(header.referenceAt(), header.referenceBytes());
    return new Mapped(
        header,
        new Reference(Alphabet.DNA, readCatalog(all, header, file), packed),
        all.asSlice(header.bucketsAt(), header.bucketBytes()),
        all.asSlice(header.neighbourhoodsAt(), header.neighbourhoodBytes()),
        all.asSlice(header.positionsAt(), 4 * header.entries()));
  }

  private static Catalog readCatalog(MemorySegment all, IndexHeader header, Path file) {
    int[] lengths = all.asSlice(header.lengthsAt(), 4L * header.sequences()).toArray(INT);
    int[] offsets = all.asSlice(header.nameOffsetsAt(), 4L * lengths.length + 4).toArray(INT);
    byte[] names = all.asSlice(header.namesAt(), header.nameBytes()).toArray(JAVA_BYTE);
    var catalog = new Catalog(new ByteRows(names, offsets), lengths);
    boolean sound = offsets[0] == 0 && offsets[lengths.length] == names.length;
    for (int i = 0; i < lengths.length; i++) {
      sound &= lengths[i] >= 0 && offsets[i] <= offsets[i + 1];
    }
    if (!sound || Reference.storageBytes(Alphabet.DNA, catalog) != header.referenceBytes()) {
      throw IndexHeader.damaged(file, "its list of sequences is not valid");
    }
    return catalog;
  }

  private static IndexHeader header(
      Kind kind, Reference reference, int seedLength, int stride, long entries) {
    Catalog catalog = reference.catalog();
    return new IndexHeader(
        kind,
        seedLength,
        stride,
        catalog.size(),
        catalog.names().totalLength(),
        reference.storage().byteSize(),
        entries);
  }

  // Plain writes, not a mapping: a full disk then gives an error and not a bus fault.
  private static void writeSections(
      IndexHeader header, Reference reference, Tables tables, FileChannel out) throws IOException {
    Catalog catalog = reference.catalog();
    byte[] names = Arrays.copyOf(catalog.names().bytes(), catalog.names().totalLength());
    var blocks = new BlockWriter(out, header.fileBytes());
    try (Arena arena = Arena.ofShared()) {
      blocks.put(0, MemorySegment.ofArray(header.toBytes()));
      blocks.put(header.lengthsAt(), arena.allocateFrom(INT, catalog.lengths()));
      blocks.put(header.nameOffsetsAt(), arena.allocateFrom(INT, catalog.names().offsets()));
      blocks.put(header.namesAt(), MemorySegment.ofArray(names));
      blocks.put(header.referenceAt(), reference.storage());
      tables.put(blocks, arena);
      blocks.put(header.checksumAt(), arena.allocate(INT));
      blocks.finish();
      int crc = checksum(header.checksumAt(), (offset, length) -> crcOfFile(out, offset, length));
      blocks.write(header.checksumAt(), arena.allocateFrom(INT, crc).asByteBuffer());
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static void putWords(BlockWriter out, long offset, long[] words, int count) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment bytes = arena.allocate(8L * count);
      MemorySegment.copy(words, 0, bytes, Reference.WORD, 0, count);
      out.put(offset, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Maps one slice at a time, so that the whole file never counts as the builder's memory. */
  private static int crcOfFile(FileChannel file, long offset, long length) {
    try (Arena arena = Arena.ofConfined()) {
      return crc(file.map(FileChannel.MapMode.READ_ONLY, offset, length, arena).asByteBuffer());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The CRC-32C of each slice's CRC-32C, so that all processors can share the reading. */
  private static int checksum(long bytes, SliceCrc slices) {
    int[] sums =
        LongStream.range(0, Math.ceilDiv(bytes, SLICE_BYTES))
            .parallel()
            .map(slice -> slice * SLICE_BYTES)
            .mapToInt(offset -> slices.of(offset, Math.min(SLICE_BYTES, bytes - offset)))
            .toArray();
    ByteBuffer joined = ByteBuffer.allocate(4 * sums.length).order(ByteOrder.LITTLE_ENDIAN);
    joined.asIntBuffer().put(sums);
    return crc(joined);
  }

  private static int crc(ByteBuffer bytes) {
    var crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }

  private static void deleteQuietly(Path file) {
    boolean _ = file.toFile().delete();
  }
}
