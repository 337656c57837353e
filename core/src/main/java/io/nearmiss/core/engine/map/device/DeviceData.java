package io.nearmiss.core.engine.map.device;

import io.nearmiss.core.backend.opencl.Device;
import io.nearmiss.core.backend.opencl.DeviceBuffer;
import io.nearmiss.core.backend.opencl.DeviceContext;
import io.nearmiss.core.backend.opencl.Program;
import io.nearmiss.core.backend.opencl.SharedCopies;
import io.nearmiss.core.engine.map.seed.CandidateKeys;
import io.nearmiss.core.engine.map.seed.SeedHits;
import io.nearmiss.core.engine.map.seed.SeedLookup;
import io.nearmiss.core.engine.map.verify.VerifyKernel;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.sequence.Reference;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The text and the neighbourhoods on a device: sent once, in shards that fit its buffers. */
public final class DeviceData implements AutoCloseable {
  /** A buffer that starts at unit {@code from}, and answers for units {@code [from, to)}. */
  record Shard(DeviceBuffer buffer, long from, long to) {}

  /** The rest of the index, with which a device can look seeds up by itself. */
  public record Seeds(NeighbourhoodIndex index, DeviceBuffer buckets, DeviceBuffer positions) {}

  private static final String OPTIONS =
      "-DNEIGHBOURHOOD=%s -DMAX_BUDGET=%s -DSLICE_LETTERS=%s -DTELLING_LETTERS=%s -DMAX_EDITS=%s -DQUERY_SHIFT=%s -DBIAS=%sL"
          .formatted(
              NeighbourhoodIndex.NEIGHBOURHOOD,
              SeedHits.MAX_BUDGET,
              SeedHits.SLICE_LETTERS,
              SeedLookup.TELLING_LETTERS,
              VerifyKernel.MAX_EDITS,
              CandidateKeys.QUERY_SHIFT,
              CandidateKeys.BIAS);

  /** Blocks that a kernel may read beyond its query's own. */
  private static final int SLACK_BLOCKS = 4;

  private static final SharedCopies<DeviceData> COPIES = new SharedCopies<>(DeviceData::close);

  final DeviceContext context;
  final Program program;

  /** In blocks of 64 letters. Each shard runs on into the next, so no query needs two. */
  final List<Shard> text;

  /** In entries. */
  final List<Shard> neighbourhoods;

  /** Null unless all of the index fits, each array in one buffer. */
  public final @Nullable Seeds seeds;

  /** The longest query that the overlap of the text's shards can hold. */
  final int maxQueryLength;

  /** The device's one copy of an index. */
  public static SharedCopies.Use<DeviceData> share(Device device, NeighbourhoodIndex index) {
    return COPIES.use(device, index, () -> new DeviceData(device, index));
  }

  private DeviceData(Device device, NeighbourhoodIndex index) {
    context = new DeviceContext(device);
    try {
      context.requireRoom(
          index.reference().storage().byteSize() + index.neighbourhoods().byteSize());
      program = context.program(DeviceData.class, List.of("map.cl", "seeds.cl"), OPTIONS);
      long overlap = context.maxAllocation() / Reference.BLOCK_BYTES / 16 + SLACK_BLOCKS;
      maxQueryLength = (int) Math.min(Integer.MAX_VALUE, 64 * (overlap - SLACK_BLOCKS));
      text = upload(index.reference().storage(), Reference.BLOCK_BYTES, overlap);
      neighbourhoods = upload(index.neighbourhoods(), Long.BYTES, 0);
      long buckets = index.buckets().byteSize();
      boolean fits =
          text.size() == 1
              && neighbourhoods.size() == 1
              && buckets <= context.maxAllocation()
              && context.hasRoom(buckets + index.positions().byteSize());
      seeds =
          fits
              ? new Seeds(index, context.upload(index.buckets()), context.upload(index.positions()))
              : null;
    } catch (RuntimeException e) {
      context.close();
      throw e;
    }
  }

  @Override
  public void close() {
    context.close();
  }

  private List<Shard> upload(MemorySegment data, int unitBytes, long overlap) {
    long units = data.byteSize() / unitBytes;
    // Kernels index a shard with ints.
    long most = Math.min(context.maxAllocation() / unitBytes, 1 << 29);
    long step = most - Math.min(overlap, most / 2);
    List<Shard> shards = new ArrayList<>();
    for (long from = 0; from < units; from += step) {
      MemorySegment part = data.asSlice(from * unitBytes, Math.min(most, units - from) * unitBytes);
      shards.add(new Shard(context.upload(part), from, Math.min(units, from + step)));
    }
    return shards;
  }
}
