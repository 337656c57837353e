package io.nearmiss.gateway.job;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.nearmiss.core.wavefront.BoundaryCells;
import io.nearmiss.core.wavefront.Recurrence.Findings;
import io.nearmiss.core.wavefront.Wavefront;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.store.StoreException;
import io.nearmiss.node.cluster.wavefront.Checkpoint;
import io.nearmiss.node.cluster.wavefront.WavefrontRunner;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Runs a job's wavefront so that it outlasts a crash. Findings are appended to one file; then a
 * second is replaced, which holds their count and the boundary below them. Findings beyond that
 * count belong to a band that will be done again.
 */
final class KeptBoundary implements WavefrontRunner.Observer {
  private static final String BOUNDARY = "boundary";
  private static final String FINDINGS = "findings";
  private static final int FINDING_BYTES = Long.BYTES + Integer.BYTES + Long.BYTES;
  private static final int BUFFER = 1 << 16;

  /** A boundary is held several times over while it is shared out, and the service needs room. */
  private static final int HEAP_PER_COLUMN = 160;

  private final Job<?> job;
  private final Wavefront matrix;
  private long count;

  KeptBoundary(Job<?> job, Wavefront matrix) {
    this.job = job;
    this.matrix = matrix;
  }

  static void discard(Job<?> job) {
    job.context.folder().remove(job.folder.resolve(BOUNDARY));
    job.context.folder().remove(job.folder.resolve(FINDINGS));
  }

  /** Computes the rows that are left, and returns the last. */
  BoundaryCells run() throws IOException, InterruptedException {
    long room = Runtime.getRuntime().maxMemory() / HEAP_PER_COLUMN;
    if (matrix.columns() > room) {
      throw new Refusal(
          Kind.TOO_LARGE,
          "the gateway's heap has room for a boundary of %d letters, not %d; raise its -Xmx"
              .formatted(room, matrix.columns()));
    }
    return new WavefrontRunner(job.context.system()).run(matrix, lastKept(), this);
  }

  /** Gives every finding that is kept. */
  void replay(Findings findings) {
    if (count == 0) {
      return;
    }
    job.requireRoomFor(0);
    try (DataInputStream in = read(FINDINGS)) {
      for (long i = 0; i < count; i++) {
        findings.found(in.readLong(), in.readInt(), in.readLong());
      }
    } catch (IOException e) {
      throw StoreException.of(e);
    }
  }

  @Override
  public void advanced(long rows, int strips) {
    String plan =
        strips == 0
            ? "waiting for a worker"
            : "diagonal blocks in " + strips + (strips == 1 ? " strip" : " strips");
    job.report(plan, (double) rows / matrix.rows());
  }

  @Override
  public void keep(Checkpoint boundary, Consumer<Findings> findings) {
    job.requireRoomFor(count * FINDING_BYTES);
    try {
      append(findings);
      Path scratch = job.context.folder().scratch();
      try (var out = new DataOutputStream(Files.newOutputStream(scratch))) {
        out.writeLong(count);
        out.write(boundary.pack());
      }
      job.context.folder().publish(scratch, job.folder.resolve(BOUNDARY));
    } catch (IOException e) {
      throw StoreException.of(e);
    }
  }

  private Checkpoint lastKept() throws IOException {
    if (!Files.exists(job.folder.resolve(BOUNDARY))) {
      return Checkpoint.startOf(matrix);
    }
    try (DataInputStream in = read(BOUNDARY)) {
      count = in.readLong();
      return Checkpoint.unpack(in.readAllBytes());
    }
  }

  private void append(Consumer<Findings> findings) throws IOException {
    try (FileChannel file = FileChannel.open(job.folder.resolve(FINDINGS), CREATE, WRITE)) {
      file.position(count * FINDING_BYTES);
      var out =
          new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file), BUFFER));
      findings.accept(
          (row, column, value) -> {
            try {
              out.writeLong(row);
              out.writeInt(column);
              out.writeLong(value);
              count++;
            } catch (IOException e) {
              throw StoreException.of(e);
            }
          });
      out.flush();
      file.force(true);
    }
  }

  private DataInputStream read(String name) throws IOException {
    return new DataInputStream(
        new BufferedInputStream(Files.newInputStream(job.folder.resolve(name)), BUFFER));
  }
}
