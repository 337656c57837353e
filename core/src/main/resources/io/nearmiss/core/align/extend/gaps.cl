// What one item does about gaps: the twins of Landings, of a global Aligner, of GapRealignment and of LeftAlignment.

// Between bands, their memory serves these functions. `traced` has room for LENGTH runs.
typedef struct {
  Texts texts;
  local ScoreBand *band;
  global short *table;
  Steps traced;
} Workspace;

typedef struct {
  int count, on_query[MOST_LANDINGS], on_target[MOST_LANDINGS];
} Landings;

#define SLOT_BITS 10

// Adds a code to a k-mer. Above its letters, a bit marks each unknown one that it holds.
ulong roll(ulong kmer, int code) {
  ulong letters = (1UL << 2 * LANDING_SEED) - 1;
  return (kmer << 2 & (letters | (letters - 3) << 32)) | (31 - clz(code) & 3) | (code == 0 ? 1UL << 32 : 0);
}

int slot_of(global const uint *slots, global const uint *kmers, uint kmer) {
  int slot = kmer * 0x9e3779b1u >> (32 - SLOT_BITS);
  while (slots[slot] != 0 && kmers[slots[slot] - 1] != kmer) slot = (slot + 1) & ((1 << SLOT_BITS) - 1);
  return slot;
}

void find_landings(Workspace *work, Rays rays, Landings *found) {
  found->count = 0;
  if (min(rays.query_room, rays.target_room) < LANDING_SEED) return;
  global uint *slots = work->traced.runs, *kmers = slots + (1 << SLOT_BITS);
  for (int slot = 0; slot < 1 << SLOT_BITS; slot++) slots[slot] = 0;
  ulong kmer = 0;
  for (int at = 0, j = 1 - LANDING_SEED; at < min(LANDING_REACH, rays.target_room); at++, j++) {
    kmer = roll(kmer, target_at(&work->texts, &rays, at));
    if (j < 0 || kmer >> 32 != 0) continue;
    kmers[j] = kmer;
    int slot = slot_of(slots, kmers, kmer);
    if (slots[slot] == 0) slots[slot] = j + 1;
  }
  for (int at = 0, i = 1 - LANDING_SEED; at < min(LANDING_REACH, rays.query_room); at++, i++) {
    kmer = roll(kmer, query_at(&work->texts, &rays, at));
    int j = i < 0 || kmer >> 32 != 0 ? -1 : (int) slots[slot_of(slots, kmers, kmer)] - 1;
    bool is_new = j >= 0;
    for (int n = 0; is_new && n < found->count; n++) {
      is_new = abs(found->on_query[n] - found->on_target[n] - (i - j)) > SAME_DIAGONAL;
    }
    if (!is_new) continue;
    found->on_query[found->count] = i;
    found->on_target[found->count] = j;
    if (++found->count == MOST_LANDINGS) return;
  }
}

// A cell's four bits are its preferred move, and whether a path that leaves by each kind of gap also comes by it.
#define PAIR 0
#define INSERT 1
#define DELETE 2
#define GOES_ON(gap) (2 << (gap))
#define CELLS_A_SHORT 4

// Leaves the best global alignment of the first letters in `traced`, last run first. Too large a table fails it.
void align_whole(Workspace *work, Rays rays, int rows, int columns) {
  Steps *traced = &work->traced;
  clear(traced);
  int width = (columns + CELLS_A_SHORT - 1) / CELLS_A_SHORT;
  if (max(rows, columns) > LENGTH / 2 || rows * width > TABLE_SHORTS) {
    traced->failed = true;
    return;
  }
  local short *scores = work->band->firsts, *gaps = scores + LENGTH / 2;
  local uchar *target = work->band->target;
  global ushort *moves = (global ushort *) work->table;
  for (int j = 0; j < columns; j++) {
    target[j] = target_at(&work->texts, &rays, j);
    scores[j] = GAP_FIRST + j * GAP_EXTEND;
    gaps[j] = scores[j] + GAP_OPEN;
  }
  for (int i = 0; i < rows; i++) {
    int code = query_at(&work->texts, &rays, i), cells = 0;
    int diagonal = i == 0 ? 0 : GAP_OPEN + i * GAP_EXTEND, across = GAP_FIRST + i * GAP_EXTEND + GAP_OPEN;
    for (int j = 0; j < columns; j++) {
      int paired = diagonal + (code & target[j] ? MATCH : MISMATCH);
      int insertion = gaps[j] + GAP_EXTEND, deletion = across + GAP_EXTEND;
      int score = max(paired, max(insertion, deletion)), opened = score + GAP_OPEN;
      int move = (paired != score) << (insertion != score);
      int cell = move | (insertion + (move == DELETE) > opened) * GOES_ON(INSERT) | (deletion > opened) * GOES_ON(DELETE);
      cells = (j % CELLS_A_SHORT == 0 ? 0 : cells) | cell << 4 * (j % CELLS_A_SHORT);
      if (j % CELLS_A_SHORT == CELLS_A_SHORT - 1 || j == columns - 1) moves[i * width + j / CELLS_A_SHORT] = cells;
      diagonal = scores[j];
      scores[j] = score;
      gaps[j] = max(opened, insertion);
      across = max(opened, deletion);
    }
  }
  int i = rows - 1, j = columns - 1;
  for (int move = PAIR; i >= 0 && j >= 0; i -= move != DELETE, j -= move != INSERT) {
    int cell = moves[i * width + j / CELLS_A_SHORT] >> 4 * (j % CELLS_A_SHORT);
    move = move != PAIR && (cell & GOES_ON(move)) ? move : cell & 3;
    int pair = query_at(&work->texts, &rays, i) & target[j] ? CIGAR_MATCH : CIGAR_MISMATCH;
    push(traced, move == PAIR ? pair : move == INSERT ? CIGAR_INSERTION : CIGAR_DELETION, 1);
  }
  push(traced, CIGAR_INSERTION, i + 1);
  push(traced, CIGAR_DELETION, j + 1);
}

void realign_long_gaps(Workspace *work, Rays rays, const Steps *steps, Steps *result) {
  clear(result);
  Steps peak = *result;
  for (int run = 0; run < steps->size && !result->failed && !work->traced.failed; run++) {
    int operation = OPERATION(steps->runs[run]), length = RUN_LENGTH(steps->runs[run]);
    push(result, operation, length);
    bool inner = run > 0 && run + 1 < steps->size;
    if (operation != CIGAR_MATCH || (inner && length < FIRM) || result->failed) continue;
    int on_query = result->on_query - peak.on_query, on_target = result->on_target - peak.on_target;
    bool shifted = abs(on_query - on_target) >= LONG_GAP;
    if (inner && result->score < peak.score + (shifted ? RECOVERED : 0)) continue;
    int kept = max(1, length - RECOVERED / MATCH);
    if (shifted && length >= CLEAN && max(on_query, on_target) - kept <= MAX_REALIGNED) {
      *result = peak;
      align_whole(work, skip(rays, peak.on_query, peak.on_target), on_query - kept, on_target - kept);
      push_all(result, &work->traced, true);
      push(result, CIGAR_MATCH, kept);
    }
    peak = *result;
  }
}

void add_gap_leftmost(const Texts *texts, const Rays *rays, int gap, int length, Steps *result, Steps *passed) {
  clear(passed);
  while (result->size > 1 || (result->size == 1 && RUN_LENGTH(last(result)) > 1)) {
    int before = OPERATION(last(result));
    if (before == gap) {
      length += RUN_LENGTH(last(result));
      pop_run(result);
      continue;
    }
    if (length == 0) {
      if (!is_gap(before)) break;
      gap = before;
      continue;
    }
    bool equal = query_at(texts, rays, result->on_query - 1 + (gap == CIGAR_INSERTION ? length : 0))
        & target_at(texts, rays, result->on_target - 1 + (gap == CIGAR_DELETION ? length : 0));
    if (before == CIGAR_MATCH && !equal) break;
    pop_letter(result);
    length -= is_gap(before);
    push(passed, equal ? CIGAR_MATCH : CIGAR_MISMATCH, 1);
  }
  push(result, gap, length);
  push_all(result, passed, true);
}

void align_left(const Texts *texts, Rays rays, const Steps *steps, Steps *result, Steps *passed) {
  clear(result);
  for (int run = 0; run < steps->size && !result->failed && !passed->failed; run++) {
    int operation = OPERATION(steps->runs[run]), length = RUN_LENGTH(steps->runs[run]);
    if (is_gap(operation)) {
      add_gap_leftmost(texts, &rays, operation, length, result, passed);
    } else {
      push(result, operation, length);
    }
  }
}
