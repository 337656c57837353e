// The twins of Ray and Steps. DeviceExtender defines the constants of all these files.
#define GAP_FIRST (GAP_OPEN + GAP_EXTEND)
#define OPERATION(run) ((int) ((run) & 15))
#define RUN_LENGTH(run) ((int) ((run) >> 4))

typedef struct {
  global const uchar *letters, *code_of, *codes;
} Texts;

// Both sequences as seen from one point: each one's nearest letter, step and room.
typedef struct {
  int query, query_step, query_room, target, target_step, target_room;
} Rays;

Rays skip(Rays rays, int on_query, int on_target) {
  rays.query += rays.query_step * on_query;
  rays.query_room -= on_query;
  rays.target += rays.target_step * on_target;
  rays.target_room -= on_target;
  return rays;
}

int query_at(const Texts *texts, const Rays *rays, int i) {
  return texts->code_of[texts->letters[rays->query + rays->query_step * i]];
}

int target_at(const Texts *texts, const Rays *rays, int j) {
  return texts->codes[rays->target + rays->target_step * j];
}

// Steps that have lost a run stay `failed`, and the host then does the whole extension.
typedef struct {
  global uint *runs;
  int capacity, failed, size, on_query, on_target, score;
} Steps;

bool is_gap(int operation) {
  return operation == CIGAR_INSERTION || operation == CIGAR_DELETION;
}

void clear(Steps *steps) {
  steps->size = steps->on_query = steps->on_target = steps->score = 0;
}

uint last(const Steps *steps) {
  return steps->runs[steps->size - 1];
}

void count_letters(Steps *steps, int operation, int length) {
  steps->on_query += operation == CIGAR_DELETION ? 0 : length;
  steps->on_target += operation == CIGAR_INSERTION ? 0 : length;
  steps->score += length * (is_gap(operation) ? GAP_EXTEND : operation == CIGAR_MATCH ? MATCH : MISMATCH);
}

void push(Steps *steps, int operation, int length) {
  if (length == 0) return;
  if (steps->size > 0 && OPERATION(last(steps)) == operation) {
    steps->runs[steps->size - 1] += length << 4;
  } else if (steps->size < steps->capacity) {
    steps->runs[steps->size++] = length << 4 | operation;
    steps->score += is_gap(operation) ? GAP_OPEN : 0;
  } else {
    steps->failed = true;
    return;
  }
  count_letters(steps, operation, length);
}

void push_all(Steps *steps, const Steps *other, bool reversed) {
  for (int i = 0; i < other->size; i++) {
    uint run = other->runs[reversed ? other->size - 1 - i : i];
    push(steps, OPERATION(run), RUN_LENGTH(run));
  }
}

// It leaves the runs as they are, so a copy of the steps may try it out.
void pop_run(Steps *steps) {
  uint run = steps->runs[--steps->size];
  count_letters(steps, OPERATION(run), -RUN_LENGTH(run));
  steps->score -= is_gap(OPERATION(run)) ? GAP_OPEN : 0;
}

void pop_letter(Steps *steps) {
  if (RUN_LENGTH(last(steps)) == 1) {
    pop_run(steps);
  } else {
    steps->runs[steps->size - 1] -= 1 << 4;
    count_letters(steps, OPERATION(last(steps)), -1);
  }
}
