package io.nearmiss.core.engine.screen.verify;

import io.nearmiss.core.backend.opencl.DeviceQueue;
import io.nearmiss.core.backend.opencl.Kernel;
import io.nearmiss.core.backend.opencl.QueueBuffer;
import io.nearmiss.core.search.SearchSpec;
import org.jspecify.annotations.Nullable;

/**
 * Has an OpenCL device make the extensions of {@link ExtendedMatch}. Each candidate has its own
 * place in the result, so no buffer can overflow.
 */
final class DeviceExtension implements StartFinder {
  /** The most ints that one launch gives back. */
  private static final int LAUNCH_INTS = 1 << 20;

  /** Row, strand, and the rows to look at behind and ahead; see extend.cl. */
  private static final int FIELDS = 4;

  private record Lane(
      DeviceQueue queue,
      Kernel kernel,
      QueueBuffer query,
      QueueBuffer fields,
      QueueBuffer positions,
      QueueBuffer offsets) {}

  private final SearchSpec spec;
  private final WindowDevice device;
  private final Diagonal diagonal;
  private final ExtendedMatch onCpu;
  private final int width;
  private @Nullable Lane lane;

  DeviceExtension(SearchSpec spec, WindowDevice device, Diagonal diagonal) {
    this.spec = spec;
    this.device = device;
    this.diagonal = diagonal;
    onCpu = new ExtendedMatch(spec, diagonal);
    width = 2 * (spec.maxErrors(0) + 1);
  }

  @Override
  public void findStarts(CellRange tile, long[] cells, int count, StartSet starts) {
    if (count == 0) {
      return;
    }
    // Starts found before a failure are found again, which does a set no harm.
    device.fallback.run(
        () -> {
          extend(tile, cells, count, starts);
          return true;
        },
        () -> {
          onCpu.findStarts(tile, cells, count, starts);
          return false;
        });
  }

  private void extend(CellRange tile, long[] cells, int count, StartSet starts) {
    Lane ready = lane();
    int window = spec.window();
    int firstRow = Math.max(0, tile.firstRow() - window);
    byte[] query = new byte[tile.endLetter(tile.endRow(tile.to()), 2 * window) - firstRow];
    spec.alphabet()
        .encode(tile.batch().letters().bytes(), firstRow, firstRow + query.length, query);
    ready.query().write(query, query.length);
    diagonal.open(tile, 2 * window);
    int most = Math.clamp(LAUNCH_INTS / width, 1, count);
    long[] chosen = new long[most];
    long[] positions = new long[most];
    int[] fields = new int[FIELDS * most];
    int[] offsets = new int[width * most];
    for (int next = 0; next < count; ) {
      int size = 0;
      for (; next < count && size < most; next++) {
        if (cells[next] >= tile.from() && diagonal.moveTo(cells[next])) {
          chosen[size] = cells[next];
          positions[size] = diagonal.position(diagonal.row());
          fields[FIELDS * size] = diagonal.row() - firstRow;
          fields[FIELDS * size + 1] = diagonal.reverse() ? -1 : 1;
          fields[FIELDS * size + 2] = Math.min(window, diagonal.rowsBehind());
          fields[FIELDS * size + 3] = Math.min(window, diagonal.rowsAhead());
          size++;
        }
      }
      launch(ready, fields, positions, size, offsets);
      for (int i = 0; i < size; i++) {
        long step = tile.step(fields[FIELDS * i + 1] < 0);
        onCpu.addStarts(offsets, width * i, 0, chosen[i], step, starts);
      }
    }
  }

  private void launch(Lane ready, int[] fields, long[] positions, int size, int[] offsets) {
    ready
        .kernel()
        .launch(
            size,
            device.load().reference(),
            ready.query(),
            ready.fields().write(fields, FIELDS * size),
            ready.positions().write(positions, size),
            size,
            width / 2,
            ready.offsets().reserve((long) Integer.BYTES * width * size));
    ready.offsets().read(offsets, width * size);
  }

  private Lane lane() {
    if (lane == null) {
      WindowDevice.Loaded loaded = device.load();
      DeviceQueue queue = loaded.context().newQueue();
      Kernel kernel = queue.kernel(loaded.program(), "extend");
      lane =
          new Lane(
              queue,
              kernel,
              queue.newBuffer(),
              queue.newBuffer(),
              queue.newBuffer(),
              queue.newBuffer());
    }
    return lane;
  }

  @Override
  public void close() {
    if (lane != null) {
      lane.queue().close();
    }
  }
}
