// Extends one candidate a work item: finds the nearest mismatches behind it and ahead of it on its
// diagonal. ExtendedMatch.java defines the result, and Reference.java the reference's layout.

// Whether a query code differs from a reference letter, or from its complement if direction < 0.
static bool differs(uchar code, global const uchar *reference, long position, int direction) {
#ifdef DNA
  global const uchar *planes = reference + (position >> 6) * 24 + ((position & 63) >> 3);
  int bit = position & 7;
  int base = (planes[0] >> bit & 1) << 1 | (planes[8] >> bit & 1);
  return (planes[16] >> bit & 1) || code != 1 << (direction < 0 ? 3 - base : base);
#else
  return code != reference[position];
#endif
}

// fields: x is the candidate's index in query, y its strand as 1 or -1, and z and w are how many
// letters may be read behind it and from it on. `wanted` is k + 1.
kernel void extend(global const uchar *reference, global const uchar *query,
                   global const int4 *fields, global const long *positions, int count, int wanted,
                   global int *offsets) {
  int id = get_global_id(0);
  if (id >= count) {
    return;
  }
  int4 candidate = fields[id];
  long position = positions[id];
  global int *out = offsets + 2 * wanted * id;
  for (int way = -1; way <= 1; way += 2, out += wanted) {
    int end = way < 0 ? -1 - candidate.z : candidate.w;
    int found = 0;
    for (int offset = way < 0 ? -1 : 0; offset != end && found < wanted; offset += way) {
      long paired = position + offset * candidate.y;
      if (differs(query[candidate.x + offset], reference, paired, candidate.y)) {
        out[found++] = offset;
      }
    }
    while (found < wanted) {
      out[found++] = end;
    }
  }
}
