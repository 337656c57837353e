// From queries to the diagonals that hold a match, without a visit to the host. It follows map.cl,
// whose sift runs between look_up and place. The twins of SeedLookup and CandidateKeys.
// A query is four ints: its first block, its length, its k and the step of its pieces.

// The first 32 letters of a plane, each in the low bit of its pair, the first highest.
ulong spread(ulong plane) {
  ulong x = plane & 0xffffffffUL;
  x = (x << 32 | x >> 16) & 0x0000ffff0000ffffUL;
  x = (x << 16 | x >> 8) & 0x00ff00ff00ff00ffUL;
  x = (x << 8 | x >> 4) & 0x0f0f0f0f0f0f0f0fUL;
  x = (x << 4 | x >> 2) & 0x3333333333333333UL;
  return (x << 2 | x >> 1) & LETTER_FLAGS;
}

long first_at_least(global const ulong *neighbourhoods, long low, long high, ulong word) {
  while (low < high) {
    long middle = (low + high) >> 1;
    if (neighbourhoods[middle] < word) low = middle + 1; else high = middle;
  }
  return low;
}

int piece_end(int4 query, int piece) {
  return piece >= query.z ? query.y : (piece + 1) * query.w;
}

uint test_of(int4 query, int piece, int offset, int one_error_test, int more_errors_test) {
  int skip = min(NEIGHBOURHOOD, piece_end(query, piece) - offset), budget = 1;
  while (budget < MAX_BUDGET && piece + budget < query.z && budget * query.w < TELLING_LETTERS) budget++;
  int how = budget == 1 ? one_error_test : more_errors_test;
  int length = min(NEIGHBOURHOOD - (how == MISMATCHES ? 0 : budget), piece_end(query, piece + budget) - offset);
  if (how > ONE_EDIT) length = min(length, skip + SLICE_LETTERS - budget);
  return (length - skip > budget ? how : PASS) | budget << 8 | skip << 16 | length << 24;
}

// An item for each piece of each query, at each shift within the index's stride.
kernel void look_up(global const uint *buckets, global const ulong *neighbourhoods, int seed_length, int stride,
                    int one_error_test, int more_errors_test, global const ulong *planes, global const int *queries,
                    global const int *first_probes, int query_count, global ulong *probes, global long *key_bases,
                    global int *counts) {
  int probe = get_global_id(0);
  if (probe >= first_probes[query_count]) return;
  int number = owner(first_probes, query_count, probe);
  int4 query = vload4(number, queries);
  global const ulong *letters = planes + 3 * query.x;
  int piece = (probe - first_probes[number]) / max(1, stride);
  int start = piece * query.w, offset = start + probe - first_probes[number] - piece * stride;
  int end = piece_end(query, piece);

  ulong high = text_bits(letters, 0, offset), low = text_bits(letters, 1, offset);
  int missing = max(0, seed_length - (end - offset));
  uint seed = (uint) ((spread(high) << 1 | spread(low)) >> (64 - 2 * seed_length)) & ~0u << 2 * missing;
  ulong word = spread(high >> seed_length) << 1 | spread(low >> seed_length);
  uint test = missing > 0 || one_error_test == PASS
      ? PASS : test_of(query, piece, offset + seed_length, one_error_test, more_errors_test);

  long from = buckets[seed], to = buckets[seed + (1 << 2 * missing)];
  int skip = test >> 16 & 0xff;
  ulong rest = ~0UL >> skip >> skip, least = word & ~rest, beyond = (least | rest) + 1;
  if (least != 0) from = first_at_least(neighbourhoods, from, to, least);
  if (beyond != 0) to = first_at_least(neighbourhoods, from, to, beyond);
  ulong unknown = text_bits(letters, 2, start);
  if (unknown != 0 && (int) popcount((unknown & -unknown) - 1) < end - start) to = from;

  probes[3 * probe] = from;
  probes[3 * probe + 1] = word;
  probes[3 * probe + 2] = (ulong) (to - from) << 32 | test;
  key_bases[probe] = ((long) number << QUERY_SHIFT) + BIAS - offset;
  counts[probe] = to - from;
}

// Turns the survivors of sift into keys, and empties the hash table that verify_keys fills.
kernel void place(global const uint *positions, int stride, global const ulong *probes, global const long *key_bases,
                  int count, global long *survivors, global int *slots) {
  int i = get_global_id(0);
  if (i >= count) return;
  int probe = survivors[i] >> 32;
  survivors[i] = key_bases[probe] + (long) positions[probes[3 * probe] + (uint) survivors[i]] * stride;
  slots[2 * i] = slots[2 * i + 1] = -1;
}

// Keeps one of each key whose diagonal may hold a match. Those beyond the band's k pass unverified.
kernel void verify_keys(global const ulong *text, long span, int edits, global const ulong *planes,
                        global const int *queries, global const long *keys, int count, volatile global int *slots,
                        volatile global int *tallies, global long *kept) {
  int i = get_global_id(0);
  if (i >= count) return;
  long key = keys[i];
  uint slot = mul_hi((uint) ((ulong) key * 0x9e3779b97f4a7c15UL >> 32), (uint) (2 * count));
  for (int other; (other = atomic_cmpxchg(slots + slot, -1, i)) >= 0; slot = slot + 1 == 2 * count ? 0 : slot + 1) {
    if (keys[other] == key) return;
  }
  int4 query = vload4(key >> QUERY_SHIFT, queries);
  long diagonal = (key & ((1L << QUERY_SHIFT) - 1)) - BIAS;
  int length = query.y, k = query.z, drift = edits ? k : 0;
  if (drift <= MAX_EDITS) {
    if (diagonal < drift || diagonal > span - length + drift) return;
    int least;
    if (edits) {
      uint3 band = fill_band(text, diagonal - k, planes + 3 * query.x, length, k);
      least = (int) band.x - (int) popcount(band.z & ((1u << 2 * k) - 1));
    } else {
      least = mismatches_at(text, diagonal, planes + 3 * query.x, length, k);
    }
    if (least > k) {
      atomic_inc(tallies + 1);
      return;
    }
  }
  kept[atomic_inc(tallies)] = key;
}

// Three ints for each kept key, once the host has sorted them: its band, or first its mismatches.
kernel void measure_keys(global const ulong *text, int edits, global const ulong *planes, global const int *queries,
                         global const long *keys, int count, global uint *measures) {
  int i = get_global_id(0);
  if (i >= count) return;
  int4 query = vload4(keys[i] >> QUERY_SHIFT, queries);
  long diagonal = (keys[i] & ((1L << QUERY_SHIFT) - 1)) - BIAS;
  uint3 measure = 0;
  if (!edits) {
    measure.x = mismatches_at(text, diagonal, planes + 3 * query.x, query.y, query.z);
  } else if (query.z <= MAX_EDITS) {
    measure = fill_band(text, diagonal - query.z, planes + 3 * query.x, query.y, query.z);
  }
  vstore3(measure, i, measures);
}
