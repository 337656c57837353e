// The twin of LaneKernel, which explains both recurrences. Stripes describes the planes.
// A work item follows one probe along a slice of the 64 stripes of one word.

#define WORDS 8
#define GROUP 4
#define COUNTER_BITS 10

ulong all_if(int bit) {
  return -(ulong)(bit & 1);
}

#if GAPLESS

ulong majority(ulong a, ulong b, ulong c) {
  return (a & b) | (c & (a | b));
}

// The stripes with at most `errors` mismatches in rows [0, count), and none in those up to `end`.
ulong matches(__global const ulong *step, __global const int *rows, int count, int end,
              int errors) {
  ulong failed = 0;
  for (int i = count; i < end; i++) {
    failed |= step[rows[i]];
  }
  int head_start = 15 - errors;
  ulong ones = all_if(head_start), twos = all_if(head_start >> 1);
  ulong fours = all_if(head_start >> 2), eights = all_if(head_start >> 3);
  for (int i = 0; i < count; i += 4) {
    ulong a = step[rows[i]], b = step[rows[i + 1]], c = step[rows[i + 2]], d = step[rows[i + 3]];
    ulong first_two = majority(ones, a, b);
    ones ^= a ^ b;
    ulong second_two = majority(ones, c, d);
    ones ^= c ^ d;
    ulong four = majority(twos, first_two, second_two);
    twos ^= first_two ^ second_two;
    failed |= eights & fours & four;
    eights ^= fours & four;
    fours ^= four;
  }
  return ~failed;
}

#else

// Advances one column, and returns the stripes whose counter is then negative.
ulong advance(__global const ulong *step, __global const int *rows, int count, ulong *pv,
              ulong *mv, ulong *counter) {
  ulong ph = 0, mh = 0;
  for (int i = 0; i < count; i++) {
    ulong was_pv = pv[i], was_mv = mv[i];
    ulong rose = step[rows[i]] & ~(was_mv | mh);
    pv[i] = mh | (rose & ~ph);
    mv[i] = ph & ~rose;
    ph = was_mv | (rose & ~was_pv);
    mh = was_pv & ~rose;
  }
  ulong carry = ph | mh;
  for (int bit = 0; bit < COUNTER_BITS; bit++) {
    ulong before = counter[bit];
    counter[bit] = before ^ carry;
    carry &= before ^ mh;
  }
  return counter[COUNTER_BITS - 1];
}

#endif

// Each result is two longs: (probe * words + word) << 32 | group, then the flagged stripes. `found` goes on counting
// past `room`, which tells the host to launch again with fewer probes.
__kernel void sift(int items, int first_probe, int words, int groups, int slices, int slice_groups,
                   int warm_up_groups, int errors, int stride, int block_size,
                   __global const ulong *planes, __global const int *bounds,
                   __global const int *all_rows, int room, __global int *found,
                   __global ulong *results) {
  int item = get_global_id(0);
  if (item >= items || words == 0 || slices == 0) {
    return;
  }
  int nth_probe = item / words / slices, probe = first_probe + nth_probe, word = item % words;
  int first_group = item / words % slices * slice_groups;
  // A match that ends in this slice may begin before it.
  int group = max(0, first_group - warm_up_groups);
  __global const ulong *step = planes + word / WORDS * block_size + word % WORDS + group * GROUP * stride;
  __global const int *rows = all_rows + bounds[2 * probe];
  int count = bounds[2 * probe + 1] - bounds[2 * probe];
#if GAPLESS
  int end = bounds[2 * probe + 2] - bounds[2 * probe];
#else
  ulong pv[MAX_ROWS], mv[MAX_ROWS], counter[COUNTER_BITS];
  for (int i = 0; i < count; i++) {
    pv[i] = ~0UL;
    mv[i] = 0;
  }
  for (int bit = 0; bit < COUNTER_BITS; bit++) {
    counter[bit] = all_if((count - errors - 1) >> bit);
  }
#endif
  for (; group < min(groups, first_group + slice_groups); group++) {
    ulong flags = 0;
    for (int i = 0; i < GROUP; i++, step += stride) {
#if GAPLESS
      flags |= matches(step, rows, count, end, errors);
#else
      flags |= advance(step, rows, count, pv, mv, counter);
#endif
    }
    if (flags != 0 && group >= first_group) {
      int slot = atomic_inc(found);
      if (slot < room) {
        results[2 * slot] = (ulong)(nth_probe * words + word) << 32 | group;
        results[2 * slot + 1] = flags;
      }
    }
  }
}
