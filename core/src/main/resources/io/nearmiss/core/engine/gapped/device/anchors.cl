// The twins of SeedFilter, Contexts, FlankTest, Anchors and Reach, which explain the algorithms.
// WINDOW, K, LENGTH, STRIDE and FLANK are those of the SeedPlan.
#define REST (WINDOW - LENGTH)
#define CONTEXT (LENGTH + 2 * MAX_FLANK)
#define COMPLEMENT 0xaaaaaaaaaaaaaaaaUL
#define ONES 0x00010001u
#define NONZERO (0x7fffu * ONES)
#define NOWHERE (-2)

// One item must not hold up a launch. Beyond these, the host goes on with the bucket.
#define MOST_ENTRIES 4096
#define MOST_TESTS 1024
#define MOST_ANCHORED 8

bool flank_passes(uint query, uint target) {
  uint one = (1u << 2 * FLANK) - 1;
  uint differences = (query ^ target) & one * ONES;
  uint first = differences & (~differences + ONES);
  uint from_first = ~(((first | first >> 1) & 0x5555u * ONES) - ONES) & (one >> 2) * ONES;
  uint replaced = (differences >> 2 & from_first) + NONZERO;
  uint deleted = ((query ^ target >> 2) & from_first) + NONZERO;
  uint inserted = ((query >> 2 ^ target) & from_first) + NONZERO;
  return ((replaced & deleted & inserted) | NONZERO) != ~0u;
}

void reach(global const uchar *query, int query_step, int query_room, global const uchar *code_of,
           global const uchar *target, int target_step, int target_room, int *furthest) {
  int row[2 * K + 3];
  for (int i = 0; i < 2 * K + 3; i++) row[i] = NOWHERE;
  for (int edits = 0; edits <= K; edits++) {
    int best = NOWHERE, before = NOWHERE;
    for (int diagonal = -edits; diagonal <= edits; diagonal++) {
      int at = K + 1 + diagonal, room = min(query_room, target_room - diagonal);
      int used = edits == 0 ? 0 : min(room, max(before, max(row[at], row[at + 1]) + 1));
      if (used < max(0, -diagonal)) {
        used = NOWHERE;
      } else {
        while (used < room && (code_of[query[query_step * used]] & target[target_step * (used + diagonal)])) used++;
      }
      before = row[at];
      row[at] = used;
      best = max(best, used);
    }
    furthest[edits] = best;
  }
}

// It reads the gaps between targets as mismatches, and so may admit more than the host does.
// The k-mer starts at `query` and runs in the direction of `step`, with `before` and `after` letters around it.
bool may_have_anchor(global const uchar *query, int step, int before, int after, global const uchar *code_of,
                     global const uchar *codes, int position, int span) {
  for (int i = 0; i < LENGTH; i++) {
    if (!(code_of[query[step * i]] & codes[position + i])) return false;
  }
  int left[K + 1], right[K + 1];
  reach(query - step, -step, min(REST, before), code_of, codes + position - 1, -1, min(REST + K, position), left);
  reach(query + step * LENGTH, step, min(REST, after), code_of, codes + position + LENGTH, 1,
        min(REST + K, span - position - LENGTH), right);
  if (K > 0 && max(left[min(K, 1)], right[min(K, 1)]) < STRIDE) return false;
  for (int edits = 0; edits <= K; edits++) {
    if (right[edits] + left[K - edits] >= REST) return true;
  }
  return false;
}

// An item for each sampled k-mer on each strand. `records` holds the count of rows, and then each record's offset
// and first sample. A row is the item, its flanks, its first seed, the end of its seeds and the first one's position,
// which is -1 if the item gave up before it found one.
kernel void find_seeds(global const int *bounds, global const uint *flanks, global const int *positions,
                       global const uchar *codes, int span, int key_mask, global const uchar *strand_codes,
                       int tests_anchors, int strand_bits, global const uchar *letters, global int *records,
                       int record_count, global int *rows) {
  global const int *offsets = records + 1, *first_samples = offsets + record_count + 1;
  int item = get_global_id(0), sample = item >> strand_bits, reverse = item & strand_bits, record = 0;
  if (sample >= first_samples[record_count]) return;
  for (int above = record_count; above - record > 1;) {
    int middle = (record + above) >> 1;
    if (first_samples[middle] <= sample) record = middle; else above = middle;
  }
  global const uchar *read = letters + offsets[record];
  int length = offsets[record + 1] - offsets[record], start = (sample - first_samples[record]) * STRIDE;

  ulong context = 0, reversed = 0;
  for (int i = 0, at = start - MAX_FLANK; i < CONTEXT; i++, at++) {
    ulong letter = at >= 0 && at < length ? read[at] >> 1 & 3 : 0;
    context |= letter << 2 * i;
    reversed = reversed << 2 | letter;
  }
  uint both = (uint) (context >> (2 * CONTEXT - 16)) << 16 | (uint) (reversed >> (2 * CONTEXT - 16));
  uint own = reverse ? rotate(both, 16u) ^ (uint) COMPLEMENT : both;
  int key = (int) ((reverse ? reversed ^ COMPLEMENT : context) >> 16) & key_mask;

  int beyond = length - start - LENGTH;
  int entry = bounds[key], end = bounds[key + 1], limit = entry + min(end - entry, MOST_ENTRIES);
  int first = -1, last = -1;
  for (int tests = 0, anchored = 0; entry < limit; entry++) {
    if (!flank_passes(own, flanks[entry])) continue;
    bool untested = !tests_anchors || ++tests > MOST_TESTS || anchored == MOST_ANCHORED;
    if (untested || may_have_anchor(read + start + reverse * (LENGTH - 1), 1 - 2 * reverse, reverse ? beyond : start,
                                    reverse ? start : beyond, strand_codes + 256 * reverse, codes, positions[entry], span)) {
      first = first < 0 ? entry : first;
      last = entry;
      anchored++;
    }
    if (untested) break;
  }
  if (first < 0 && entry == end) return;
  global int *row = rows + ROW_INTS * atomic_inc(records);
  row[0] = item;
  row[1] = own;
  row[2] = first < 0 ? entry : first;
  row[3] = entry < end ? end : last + 1;
  row[4] = first < 0 ? -1 : positions[first];
}
