// The twins of BandKernel and ScoreBand. A work group's items share the lanes of each antidiagonal, and each
// steers the band alike. A processor's groups have one item, so that its compiler makes vectors of the lanes.
#if ONE_ITEM
#define ITEM 0
#define ITEMS 1
#define SYNC(memory)
#else
#define ITEM ((int) get_local_id(0))
#define ITEMS ((int) get_local_size(0))
#define SYNC(memory) barrier(memory)
#endif

#define ROW (LANES + 2)
#define LETTERS (LENGTH + 2 * LANES)

// The table of all scores lies in global memory, and only the traceback reads it.
typedef struct {
  short scores[3 * ROW], gaps[4 * ROW], highests[LANES], firsts[LENGTH + 2];
  uchar query[LETTERS], target[LETTERS];
} ScoreBand;

typedef struct {
  int best, best_block_end, dropped;
} Filled;

void open_band(local ScoreBand *band, global short *table, const Texts *texts, const Rays *rays) {
  for (int at = ITEM; at < LETTERS; at += ITEMS) {
    int i = at - QUERY_ZERO - 1, j = TARGET_ZERO - at - 1;
    int code = i >= 0 && i < rays->query_room ? query_at(texts, rays, i) : 0;
    band->query[at] = code == 0 ? NO_QUERY_LETTER : code;
    band->target[at] = j >= 0 && j < rays->target_room ? target_at(texts, rays, j) : 0;
  }
  for (int i = ITEM; i < 4 * ROW; i += ITEMS) {
    band->gaps[i] = i == 1 + LANES / 2 || i == ROW + 1 + LANES / 2 ? GAP_FIRST : IMPOSSIBLE;
    if (i < 3 * ROW) band->scores[i] = i == ROW + 1 + LANES / 2 ? 0 : IMPOSSIBLE;
    if (i < 2 * LANES) table[i] = i == LANES + LANES / 2 ? 0 : IMPOSSIBLE;
    if (i < 2) band->firsts[i] = -LANES / 2;
  }
}

void fill_antidiagonal(local const uchar *restrict query, local const uchar *restrict target,
                       local const short *restrict diagonal, local const short *restrict gaps_in,
                       local short *restrict gaps_out, local short *restrict scores, local short *restrict highests,
                       global short *restrict kept, bool begins_block) {
  for (int lane = ITEM; lane < LANES; lane += ITEMS) {
    short deletion = gaps_in[lane], insertion = gaps_in[ROW - 1 + lane], highest = highests[lane];
    short paired = diagonal[lane] + (query[lane] == target[lane] ? MATCH : MISMATCH);
    short score = max(paired, max(deletion, insertion)), opened = score + GAP_FIRST;
    scores[lane] = kept[lane] = score;
    gaps_out[lane] = max(opened, (short) (deletion + GAP_EXTEND));
    gaps_out[ROW + lane] = max(opened, (short) (insertion + GAP_EXTEND));
    highests[lane] = begins_block ? score : max(score, highest);
  }
}

// All the group's items call it, once the band is open.
Filled fill_band(local ScoreBand *band, global short *table) {
  Filled filled = {0, 0, false};
  int downs = BLOCK / 2, first = -LANES / 2, previous = first;
  for (int done = 0; done < LENGTH && !filled.dropped; done += BLOCK) {
    int block_first = first;
    for (int step = 1; step <= BLOCK; step++) {
      int d = done + step, earlier = previous;
      previous = first;
      first = block_first + step * downs / BLOCK;
      fill_antidiagonal(band->query + QUERY_ZERO + first, band->target + TARGET_ZERO - d + first,
                        band->scores + (d - 1) % 3 * ROW + first - earlier,
                        band->gaps + (~d & 1) * 2 * ROW + 1 + first - previous, band->gaps + (d & 1) * 2 * ROW + 1,
                        band->scores + (d + 1) % 3 * ROW + 1, band->highests, table + (d + 1) * LANES, step == 1);
      if (ITEM == 0) band->firsts[d + 1] = first;
      SYNC(CLK_LOCAL_MEM_FENCE);
    }
    local const short *row = band->scores + (done + BLOCK + 1) % 3 * ROW + 1;
    int highest = IMPOSSIBLE, ranked = INT_MIN;
    for (int lane = 0; lane < LANES; lane++) {
      highest = max(highest, (int) band->highests[lane]);
      ranked = max(ranked, row[lane] * LANES + LANES - 1 - lane);
    }
    if (highest > filled.best) {
      filled.best = highest;
      filled.best_block_end = done + BLOCK;
    }
    filled.dropped = highest < filled.best - DROP;
    downs = clamp(BLOCK / 2 + LANES / 2 - 1 - (ranked & (LANES - 1)), 0, BLOCK);
    SYNC(CLK_LOCAL_MEM_FENCE);
  }
  return filled;
}

int score_at(local const ScoreBand *band, global const short *table, int d, int i) {
  int lane = i - band->firsts[d + 1];
  return lane < 0 || lane >= LANES ? IMPOSSIBLE : table[(d + 1) * LANES + lane];
}

// Gives the steps from the first best cell back to the origin.
void trace_band(local const ScoreBand *band, global const short *table, Filled filled, Steps *steps) {
  int at = (filled.best_block_end - BLOCK + 2) * LANES;
  while (table[at] != filled.best) at++;
  int d = at / LANES - 1, i = band->firsts[d + 1] + at % LANES, score = filled.best;
  while (d > 0) {
    int length = 0;
    for (; band->query[QUERY_ZERO + i] == band->target[TARGET_ZERO - d + i]
        && score_at(band, table, d - 2, i - 1) == score - MATCH; d -= 2, i--) {
      length++;
      score -= MATCH;
    }
    push(steps, CIGAR_MATCH, length);
    if (d == 0) break;
    if (score_at(band, table, d - 2, i - 1) == score - MISMATCH) {
      push(steps, CIGAR_MISMATCH, 1);
      d -= 2;
      i--;
    } else {
      int before = score - GAP_FIRST;
      for (length = 1; length < d && score_at(band, table, d - length, i - length) != before
          && score_at(band, table, d - length, i) != before; length++) {
        before -= GAP_EXTEND;
      }
      bool inserted = score_at(band, table, d - length, i - length) == before;
      push(steps, inserted ? CIGAR_INSERTION : CIGAR_DELETION, length);
      d -= length;
      i -= inserted ? length : 0;
    }
    score = score_at(band, table, d, i);
  }
}
