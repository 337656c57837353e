package io.nearmiss.core.engine.screen.verify;

import io.nearmiss.core.engine.screen.seed.WorkSizes;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.Reference;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns a tile's candidates into its hits, in order and a bounded piece at a time. */
public final class WindowVerifier implements Verifier<WindowCandidates> {
  private final SearchSpec spec;
  private final long pieceBytes;
  private final Diagonal diagonal;
  private final ExtendedMatch onCpu;
  private final Optional<WindowDevice> device;
  private final StartSet startSet;
  private final WindowHits writer;
  private final HitBatch.Builder hits = new HitBatch.Builder();

  /** The candidates, with the part of their tile whose starts are yet to be found. */
  private WindowCandidates pending = new WindowCandidates(CellRange.EMPTY, new long[0], true);

  private long[] starts = new long[0];
  private int written;
  private @Nullable DeviceExtension onDevice;

  public WindowVerifier(
      SearchSpec spec, Reference reference, WorkSizes limits, Optional<WindowDevice> device) {
    this.spec = spec;
    this.device = device;
    pieceBytes = 4L * limits.candidates();
    diagonal = new Diagonal(reference);
    onCpu = new ExtendedMatch(spec, diagonal);
    startSet = new StartSet(2 * limits.candidates());
    writer = new WindowHits(spec, reference, diagonal);
  }

  @Override
  public HitBatch verify(WindowCandidates candidates) {
    pending = candidates;
    HitBatch first = more();
    return first == null ? HitBatch.EMPTY : first;
  }

  @Override
  public @Nullable HitBatch more() {
    while (hits.sizeInBytes() < pieceBytes) {
      if (written < starts.length) {
        writer.add(starts[written++], hits);
      } else if (pending.tile().isEmpty()) {
        break;
      } else {
        findStarts();
      }
    }
    return hits.size() == 0 ? null : hits.take();
  }

  @Override
  public void close() {
    if (onDevice != null) {
      onDevice.close();
    }
  }

  private void findStarts() {
    CellRange tile = pending.tile();
    long limit = tile.to();
    if (pending.settled()) {
      starts = pending.cells();
    } else {
      startSet.open(tile);
      long[] cells = pending.cells();
      // Starts found before a failure are found again, which does a set no harm.
      if (cells.length > 0 && !device.map(used -> extendOn(used, tile, cells)).orElse(false)) {
        onCpu.findStarts(tile, cells, cells.length, startSet);
      }
      starts = startSet.sorted();
      limit = startSet.limit();
    }
    written = 0;
    if (starts.length > 0) {
      writer.open(tile.cut(starts[0], starts[starts.length - 1] + 1), spec.window());
    }
    pending = new WindowCandidates(tile.cut(limit, tile.to()), pending.cells(), pending.settled());
  }

  private boolean extendOn(WindowDevice used, CellRange tile, long[] cells) {
    return used.fallback.succeeds(
        () -> {
          if (onDevice == null) {
            onDevice = new DeviceExtension(spec, used.load(), diagonal);
          }
          onDevice.findStarts(tile, cells, startSet);
        });
  }
}
