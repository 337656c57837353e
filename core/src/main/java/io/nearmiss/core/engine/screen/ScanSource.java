package io.nearmiss.core.engine.screen;

import io.nearmiss.core.engine.screen.seed.WorkSizes;
import io.nearmiss.core.engine.screen.verify.CellRange;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.wavefront.WindowScanner;

/** No filter: a scanner visits every cell, and the runs that it finds need no verification. */
final class ScanSource implements CandidateSource {
  /** Rows go in strips, so that little is scanned in vain when a tile is cut short. */
  private static final int STRIP_ROWS = 4096;

  private final SearchSpec spec;
  private final Reference reference;
  private final WindowScanner scanner;
  private final boolean everyWindow;
  private final int stripRows;
  private final TargetPieces pieces;
  private byte[] query = new byte[0];

  ScanSource(SearchSpec spec, Reference reference, WindowScanner scanner, WorkSizes limits) {
    this.spec = spec;
    this.reference = reference;
    this.scanner = scanner;
    everyWindow = spec.report() == SearchSpec.Report.ENDS;
    stripRows = Math.max(Math.min(STRIP_ROWS, limits.pieceLetters()), spec.window());
    pieces = new TargetPieces(spec, reference, limits.pieceLetters());
  }

  @Override
  public void collect(CellRange tile, Collector collector) {
    ByteRows letters = tile.batch().letters();
    for (int row = tile.firstRow(); collector.wantsStarts(row); ) {
      int record = letters.rowAt(row);
      int endRow = (int) Math.min((long) row + stripRows, collector.endRow());
      endRow = Math.min(endRow, letters.end(record));
      // The row before shows whether a run in the first row began earlier.
      int from = Math.max(letters.start(record), row - 1);
      int to = Math.min(letters.end(record), tile.endLetter(endRow, spec.window()));
      if (to - row >= spec.window()) {
        if (query.length < to - from) {
          query = new byte[to - from];
        }
        spec.alphabet().encode(letters.bytes(), from, to, query);
        scanStrip(from, row, to, collector);
      }
      row = endRow;
    }
  }

  private void scanStrip(int from, int firstRow, int to, Collector collector) {
    int sequences = reference.catalog().size();
    for (int sequence = 0; sequence < sequences && collector.wantsStarts(firstRow); sequence++) {
      pieces.forEach(
          reference.start(sequence),
          reference.end(sequence),
          piece -> {
            long wanted = (long) collector.endRow() + spec.window() - 1;
            scanner.scan(
                query,
                0,
                (int) Math.min(to, wanted) - from,
                piece.codes(),
                Math.max(0, piece.from() - 1),
                Math.min(piece.length(), piece.to() + spec.window() - 1),
                (i, j, windows) -> {
                  int earlier = from + i < firstRow || j < piece.from() ? 1 : 0;
                  int count = (everyWindow ? windows : 1) - earlier;
                  if (count > 0) {
                    collector.addStarts(
                        from + i + earlier, piece.reverse(), piece.position(j + earlier), count);
                  }
                });
            return collector.wantsStarts(firstRow);
          });
    }
  }
}
