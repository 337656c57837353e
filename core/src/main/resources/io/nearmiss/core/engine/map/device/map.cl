// The device twins of NeighbourhoodTests and ScalarVerifyKernel, which explain the algorithms.
// Every kernel sees one shard of the data, and leaves alone the items that belong to another.

#define PASS 0
#define MISMATCHES 1
#define ONE_EDIT 2
#define LETTER_FLAGS 0x5555555555555555UL
#define SLICE_ONES 0x0001000100010001UL

ulong differing(ulong a, ulong b, ulong flags) {
  ulong bits = a ^ b;
  return (bits | bits >> 1) & flags;
}

bool within_one_edit(ulong word, ulong pattern, ulong flags) {
  ulong straight = differing(word, pattern, flags);
  ulong inserted = differing(word >> 2, pattern, flags);
  ulong deleted = differing(word << 2, pattern, flags);
  return straight <= ((straight ^ (straight - 1)) | (inserted ^ (inserted - 1)) | (~deleted & (deleted - 1)));
}

ulong advance(ulong row, bool feed) {
  return (row << 1 & ~SLICE_ONES) | (feed ? SLICE_ONES : 0);
}

// mflBPR on four words. Returns bit 0 of each 16-bit slice that is accepted.
ulong automaton(const ulong *words, ulong pattern, int skip, int letters, int budget) {
  ulong early = 0, late = 0, high = 0, low = 0, accepted = 0;
  for (int slice = 0; slice < 4; slice++) {
    ulong word = words[slice] << 2 * skip;
    early |= word >> 48 << 16 * slice;
    late |= (word >> 32 & 0xffff) << 16 * slice;
  }
  for (int i = 0; i < letters; i++) {
    high |= (pattern >> (63 - 2 * (skip + i)) & 1) * SLICE_ONES << i;
    low |= (pattern >> (62 - 2 * (skip + i)) & 1) * SLICE_ONES << i;
  }
  ulong rows[4] = {0, SLICE_ONES, 3 * SLICE_ONES, 7 * SLICE_ONES};
  for (int read = 0; read < letters + budget; read++) {
    ulong striped = (read < 8 ? early : late) >> (14 - 2 * (read & 7));
    ulong eq = ~(((striped >> 1 & SLICE_ONES) * 0xffff ^ high) | ((striped & SLICE_ONES) * 0xffff ^ low));
    ulong by_an_edit = 0;
    for (int d = 0; d <= budget; d++) {
      ulong moved = advance(rows[d], read <= d);
      ulong next = (moved & eq) | by_an_edit;
      by_an_edit = rows[d] | moved | advance(next, false);
      rows[d] = next;
    }
    accepted |= rows[budget];
  }
  return accepted >> (letters - 1) & SLICE_ONES;
}

// The last of so many runs of items that starts at or before an item.
int owner(global const int *starts, int count, int item) {
  int run = 0;
  for (int above = count; above - run > 1;) {
    int middle = (run + above) >> 1;
    if (starts[middle] <= item) run = middle; else above = middle;
  }
  return run;
}

// A probe is three longs: first entry, word, and count << 32 | test. An item takes four entries.
kernel void sift(global const ulong *neighbourhoods, long shard_from, long shard_to,
                 global const ulong *probes, global const int *item_starts, int first_probe,
                 int probe_count, volatile global int *found, global ulong *survivors, int capacity) {
  int item = get_global_id(0);
  if (item >= item_starts[probe_count]) return;
  int probe = owner(item_starts, probe_count, item);
  int offset = 4 * (item - item_starts[probe]);
  long entry = probes[3 * probe] + offset;
  ulong pattern = probes[3 * probe + 1];
  int count = probes[3 * probe + 2] >> 32;
  uint test = probes[3 * probe + 2];
  int kind = test & 0xff, budget = test >> 8 & 0xff, skip = test >> 16 & 0xff, length = test >> 24;
  ulong flags = ~(~0UL >> length >> length) & LETTER_FLAGS;

  ulong words[4], passed = 0, present = 0;
  for (int slice = 0; slice < 4; slice++) {
    bool here = offset + slice < count && entry + slice >= shard_from && entry + slice < shard_to;
    words[slice] = here ? neighbourhoods[entry + slice - shard_from] : 0;
    bool passes = kind == PASS
        || (kind == MISMATCHES && (int) popcount(differing(words[slice], pattern, flags)) <= budget)
        || (kind == ONE_EDIT && within_one_edit(words[slice], pattern, flags));
    present |= (ulong) here << 16 * slice;
    passed |= (ulong) passes << 16 * slice;
  }
  if (kind > ONE_EDIT && present != 0) passed = automaton(words, pattern, skip, length - skip, budget);
  passed &= present;
  if (passed == 0) return;
  int slot = atomic_add(found, (int) popcount(passed));
  for (int slice = 0; slice < 4 && slot < capacity; slice++) {
    if (passed >> 16 * slice & 1) survivors[slot++] = (ulong) (first_probe + probe) << 32 | (offset + slice);
  }
}

// One plane (0 high, 1 low, 2 unknown) of the 64 letters from a position in the shard on.
ulong text_bits(global const ulong *text, int plane, long position) {
  long at = 3 * (position >> 6) + plane;
  int shift = position & 63;
  return text[at] >> shift | text[at + 3] << 1 << (63 - shift);
}

int mismatches_at(global const ulong *text, long position, global const ulong *query, int length, int k) {
  int mismatches = 0;
  for (int done = 0; done < length && mismatches <= k; done += 64, query += 3) {
    ulong bits = (text_bits(text, 0, position + done) ^ query[0]) | (text_bits(text, 1, position + done) ^ query[1])
        | text_bits(text, 2, position + done) | query[2];
    mismatches += popcount(bits << max(0, done + 64 - length));
  }
  return mismatches;
}

// The last row's first cell, its rises and its falls.
uint3 fill_band(global const ulong *text, long position, global const ulong *planes, int length, int k) {
  int first = 0;
  uint pv = 0, mv = 0, band = (1u << 2 * k) - 1;
  for (int done = 0; done < length && first - (int) popcount(mv & band) <= k; done += 32) {
    global const ulong *query = planes + 3 * (done >> 6);
    uint query_high = query[0] >> (done & 32), query_low = query[1] >> (done & 32);
    uint query_unknown = query[2] >> (done & 32);
    ulong high = text_bits(text, 0, position + done), low = text_bits(text, 1, position + done);
    ulong unknown = text_bits(text, 2, position + done);
    for (int row = 0; row < min(32, length - done); row++) {
      uint eq = ~(((uint) (high >> row) ^ -(query_high >> row & 1)) | ((uint) (low >> row) ^ -(query_low >> row & 1))
          | (uint) (unknown >> row) | -(query_unknown >> row & 1));
      uint d0 = (((eq & pv) + pv) ^ pv) | eq | mv;
      uint ph = mv | ~(d0 | pv), mh = d0 & pv;
      first += ~d0 & 1;
      mv = d0 >> 1 & ph;
      pv = mh | ~(d0 >> 1 | ph);
    }
  }
  return (uint3) (first, pv, mv);
}

// A shape is three ints: the query's first block, its length (0 to skip it) and its k.
kernel void count_mismatches(global const ulong *text, long first_block, long end_block,
                             global const ulong *planes, global const int *shapes,
                             global const long *diagonals, int count, global int *distances) {
  int i = get_global_id(0);
  if (i >= count || diagonals[i] >> 6 < first_block || diagonals[i] >> 6 >= end_block) return;
  distances[i] = mismatches_at(text, diagonals[i] - 64 * first_block, planes + 3 * shapes[3 * i],
                               shapes[3 * i + 1], shapes[3 * i + 2]);
}

kernel void fill_bands(global const ulong *text, long first_block, long end_block,
                       global const ulong *planes, global const int *shapes, global const long *diagonals,
                       int count, global int *first_cells, global uint *pvs, global uint *mvs) {
  int i = get_global_id(0);
  if (i >= count) return;
  int length = shapes[3 * i + 1], k = shapes[3 * i + 2];
  long position = diagonals[i] - k - 64 * first_block;
  if (length == 0 || position < 0 || position >> 6 >= end_block - first_block) return;
  uint3 band = fill_band(text, position, planes + 3 * shapes[3 * i], length, k);
  first_cells[i] = band.x;
  pvs[i] = band.y;
  mvs[i] = band.z;
}
