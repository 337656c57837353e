package io.nearmiss.core.engine.screen.verify;

import io.nearmiss.core.backend.opencl.DeviceBuffer;
import io.nearmiss.core.backend.opencl.DeviceStage;
import io.nearmiss.core.backend.opencl.Kernel;
import io.nearmiss.core.backend.opencl.QueueBuffer;
import io.nearmiss.core.search.SearchSpec;

/**
 * Has an OpenCL device make the extensions of {@link ExtendedMatch}. Each candidate has its own
 * place in the result, so no buffer can overflow.
 */
final class DeviceExtension extends DeviceStage {
  /** The most ints that one launch gives back. */
  private static final int LAUNCH_INTS = 1 << 20;

  /** Row, strand, and the rows to look at behind and ahead; see extend.cl. */
  private static final int FIELDS = 4;

  private final SearchSpec spec;
  private final DeviceBuffer reference;
  private final Diagonal diagonal;
  private final ExtendedMatch onCpu;
  private final int width;
  private final Kernel kernel = kernel("extend");
  private final QueueBuffer queryBuffer = newBuffer();
  private final QueueBuffer fieldBuffer = newBuffer();
  private final QueueBuffer positionBuffer = newBuffer();
  private final QueueBuffer offsetBuffer = newBuffer();

  DeviceExtension(SearchSpec spec, WindowDevice.Loaded device, Diagonal diagonal) {
    super(device.context(), device.program());
    this.spec = spec;
    this.diagonal = diagonal;
    reference = device.reference();
    onCpu = new ExtendedMatch(spec, diagonal);
    width = 2 * (spec.maxErrors(0) + 1);
  }

  /** As {@link ExtendedMatch#findStarts}, for at least one cell. */
  void findStarts(CellRange tile, long[] cells, StartSet starts) {
    int count = cells.length;
    int window = spec.window();
    int firstRow = Math.max(0, tile.firstRow() - window);
    byte[] query = new byte[tile.endLetter(tile.endRow(tile.to()), 2 * window) - firstRow];
    spec.alphabet()
        .encode(tile.batch().letters().bytes(), firstRow, firstRow + query.length, query);
    queryBuffer.write(query, query.length);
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
      launch(fields, positions, size, offsets);
      for (int i = 0; i < size; i++) {
        long step = tile.step(fields[FIELDS * i + 1] < 0);
        onCpu.addStarts(offsets, width * i, 0, chosen[i], step, starts);
      }
    }
  }

  private void launch(int[] fields, long[] positions, int size, int[] offsets) {
    kernel.launch(
        size,
        reference,
        queryBuffer,
        fieldBuffer.write(fields, FIELDS * size),
        positionBuffer.write(positions, size),
        size,
        width / 2,
        offsetBuffer.reserve((long) Integer.BYTES * width * size));
    offsetBuffer.read(offsets, width * size);
  }
}
