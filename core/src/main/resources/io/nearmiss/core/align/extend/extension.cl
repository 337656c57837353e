// The twins of Extender and Lead. A work group extends one seed. Its first item decides all that lies between
// two bands, so that there is only one place where the items meet to fill a band.
#define RIGHT 0
#define LEFT 1
#define BEYOND 2

typedef struct {
  Rays rays[3];
  Steps steps[3];
  int lead, ended;
  // The side that tries its landings, how many turns the sides have had, and whether this one has grown.
  int side, turns, grown, landing;
  Landings landings;
} Extension;

Rays ahead(const Extension *extension, int lead) {
  return skip(extension->rays[lead], extension->steps[lead].on_query, extension->steps[lead].on_target);
}

bool has_failed(const Extension *extension, const Workspace *work) {
  const Steps *steps = extension->steps;
  return steps[RIGHT].failed | steps[LEFT].failed | steps[BEYOND].failed | work->traced.failed;
}

bool needs_band(Extension *extension, const Texts *texts) {
  if (extension->ended) return false;
  Rays rays = ahead(extension, extension->lead);
  int matches = 0, room = min(rays.query_room, rays.target_room);
  while (matches < room && (query_at(texts, &rays, matches) & target_at(texts, &rays, matches))) matches++;
  push(extension->steps + extension->lead, CIGAR_MATCH, matches);
  return matches < room;
}

void end_band(Extension *extension, Workspace *work, Filled filled) {
  Steps *steps = extension->steps + extension->lead;
  int start = steps->on_query + steps->on_target;
  if (filled.best > 0) {
    clear(&work->traced);
    trace_band(work->band, work->table, filled, &work->traced);
    push_all(steps, &work->traced, true);
  }
  extension->ended = filled.dropped || filled.best_block_end <= 2 * REDONE;
  for (Steps cut = *steps; !extension->ended && cut.on_query + cut.on_target > start;) {
    bool matches = OPERATION(last(&cut)) == CIGAR_MATCH;
    if (matches) *steps = cut;
    pop_run(&cut);
    if (matches && cut.on_query + cut.on_target <= start + LENGTH - REDONE) break;
  }
}

int score_of_sides(const Extension *extension) {
  return extension->steps[RIGHT].score + extension->steps[LEFT].score;
}

int crossing_at_best(const Extension *extension) {
  int i = extension->landings.on_query[extension->landing], j = extension->landings.on_target[extension->landing];
  return MATCH * min(i, j) + GAP_EXTEND * (int) abs(i - j);
}

// Joins what lies beyond the landing to its side, if each outweighs the crossing.
bool cross_gap(Extension *extension, Workspace *work) {
  Steps *steps = extension->steps + extension->side, *beyond = extension->steps + BEYOND, firm = *steps;
  int margin = min(score_of_sides(extension), beyond->score);
  if (beyond->score < LEAST_GAIN || margin + crossing_at_best(extension) <= 0) return false;
  while (firm.size > 1 && (OPERATION(last(&firm)) != CIGAR_MATCH
      || (RUN_LENGTH(last(&firm)) < FIRM && steps->size - firm.size < MAX_LOOSE_RUNS))) {
    pop_run(&firm);
  }
  align_whole(work, skip(extension->rays[extension->side], firm.on_query, firm.on_target),
              steps->on_query - firm.on_query + extension->landings.on_query[extension->landing],
              steps->on_target - firm.on_target + extension->landings.on_target[extension->landing]);
  if (work->traced.failed || margin + firm.score + work->traced.score <= steps->score) return false;
  *steps = firm;
  push_all(steps, &work->traced, true);
  push_all(steps, beyond, false);
  return true;
}

// Chooses the lead that follows one that has ended. False if there is none.
bool next_lead(Extension *extension, Workspace *work) {
  extension->ended = false;
  if (extension->lead == RIGHT) {
    extension->lead = LEFT;
    return true;
  }
  bool crossed = extension->lead == BEYOND && cross_gap(extension, work);
  extension->grown |= crossed;
  for (bool moved = crossed || extension->lead == LEFT;;) {
    if (moved) find_landings(work, ahead(extension, extension->side), &extension->landings);
    extension->landing = moved ? 0 : extension->landing + 1;
    moved = extension->landing == extension->landings.count;
    if (moved) {
      if (extension->turns++ > 0 && !extension->grown) return false;
      extension->side ^= 1;
      extension->grown = false;
    } else if (score_of_sides(extension) + crossing_at_best(extension) > 0) {
      break;
    }
  }
  extension->lead = BEYOND;
  extension->rays[BEYOND] = skip(ahead(extension, extension->side), extension->landings.on_query[extension->landing],
                                 extension->landings.on_target[extension->landing]);
  clear(extension->steps + BEYOND);
  return true;
}

// Goes on until a band must be filled. False at the extension's end. Inlined, it would tangle the kernel's barriers.
__attribute__((noinline)) bool advance_to_band(Extension *extension, Workspace *work, local Rays *band_rays) {
  while (!has_failed(extension, work)) {
    if (needs_band(extension, &work->texts)) {
      *band_rays = ahead(extension, extension->lead);
      return true;
    }
    if (!next_lead(extension, work)) break;
  }
  return false;
}

// An outcome is the first run and the end of the runs, or -1 on a failure; the score; and the letters gained on
// the left and those in all, on the query and on the target.
void finish(Extension *extension, Workspace *work, volatile global int *run_count, global uint *runs,
            global int *outcome) {
  Steps *one = extension->steps + RIGHT, *other = extension->steps + LEFT, *whole = extension->steps + BEYOND;
  outcome[3] = other->on_query;
  outcome[4] = other->on_target;
  Rays rays = skip(extension->rays[RIGHT], -other->on_query, -other->on_target);
  clear(whole);
  push_all(whole, other, true);
  push_all(whole, one, false);
  if (!has_failed(extension, work)) realign_long_gaps(work, rays, whole, one);
  if (!has_failed(extension, work)) align_left(&work->texts, rays, one, whole, other);
  outcome[0] = -1;
  if (has_failed(extension, work)) return;
  int from = atomic_add(run_count, whole->size);
  for (int run = 0; run < whole->size; run++) runs[from + run] = whole->runs[run];
  outcome[0] = from;
  outcome[1] = from + whole->size;
  outcome[2] = whole->score;
  outcome[5] = whole->on_query;
  outcome[6] = whole->on_target;
}

// `seeds` begins with the count of all runs. A seed is its first letter in the query, that strand's step, and the
// letters before and from there; the same without the step in the target; its length; and where its runs may lie.
kernel void extend_seeds(global const uchar *letters, global const uchar *strand_codes, global const uchar *codes,
                         global int *seeds, global short *tables, global uint *scratch, global uint *runs,
                         global int *outcomes) {
  local ScoreBand band;
  local Rays band_rays;
  local int wanted;
  size_t group = get_group_id(0);
  global const int *seed = seeds + 1 + SEED_INTS * group;
  int step = seed[1], capacity = seed[9];
  global uint *own = scratch + seed[8];
  Workspace work = {{letters, strand_codes + (step < 0 ? 256 : 0), codes}, &band, tables + group * TABLE_SHORTS,
                    {own + 3 * capacity, LENGTH}};
  Extension extension = {
      {{seed[0], step, seed[3], seed[4], 1, seed[6]}, {seed[0] - step, -step, seed[2], seed[4] - 1, -1, seed[5]}},
      {{own, capacity}, {own + capacity, capacity}, {own + 2 * capacity, capacity}}};
  if (ITEM == 0) {
    push(extension.steps + RIGHT, CIGAR_MATCH, seed[7]);
    wanted = advance_to_band(&extension, &work, &band_rays);
  }
  SYNC(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
  while (wanted) {
    Rays rays = band_rays;
    open_band(&band, work.table, &work.texts, &rays);
    SYNC(CLK_LOCAL_MEM_FENCE);
    Filled filled = fill_band(&band, work.table);
    SYNC(CLK_GLOBAL_MEM_FENCE);
    if (ITEM == 0) {
      end_band(&extension, &work, filled);
      wanted = advance_to_band(&extension, &work, &band_rays);
    }
    SYNC(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
  }
  if (ITEM == 0) finish(&extension, &work, seeds, runs, outcomes + OUTCOME_INTS * group);
}
