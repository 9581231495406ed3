# Pooling the counts of similar betting contexts, from the most similar outward.
#
# A row of counts is a whole number of lanes, and its last column is its total. A context's own
# observations come first. Each level of similarity then adds those that no nearer level had: first with
# the same seats, then with the seats swapped. Weights fall by `falloff` at each of these steps, and by
# threshold / (threshold + n) at a step that brings n observations. The default comes last.

cdef enum:
    MAX_SIMILARITY_LEVELS = 8

ctypedef struct Pooling:
    int rows, levels
    int groups  # lanes in a row
    float threshold, falloff, prior
    const int32_t* slots  # [row][level]: 2 x its group + its seat
    const int32_t* kinds  # [row]: which default is its own
    const lanes* defaults
    const lanes* counts
    lanes* sums  # by slot


cdef inline float row_total(const lanes* row, int groups) noexcept nogil:
    return (<const float*>row)[groups * LANES - 1]


cdef inline void sum_similar(const Pooling* pooling) noexcept nogil:
    cdef const lanes* counts
    cdef lanes* sums
    cdef int row, level, group
    for row in range(pooling.rows):
        counts = pooling.counts + row * pooling.groups
        if row_total(counts, pooling.groups) > 0:
            for level in range(pooling.levels):
                sums = pooling.sums + pooling.slots[row * pooling.levels + level] * pooling.groups
                for group in range(pooling.groups):
                    sums[group] += counts[group]


cdef inline void pool_row(const Pooling* pooling, int row, lanes* out) noexcept nogil:
    cdef const lanes* sources[2 * MAX_SIMILARITY_LEVELS + 2]
    cdef float[2 * MAX_SIMILARITY_LEVELS + 2] weights
    cdef int[2] nearer = [0, NONE]  # the last source of each seating, which the next one contains
    cdef float[2] seen
    cdef float weight = 1, fresh, total
    cdef int step, swapped, group, used = 1
    cdef lanes pooled
    sources[0], weights[0] = pooling.counts + row * pooling.groups, 1
    seen[0], seen[1] = row_total(sources[0], pooling.groups), 0
    total = seen[0]
    for step in range(2 * pooling.levels):
        swapped, weight = step & 1, weight * pooling.falloff
        sources[used] = (
            pooling.sums + (pooling.slots[row * pooling.levels + step // 2] ^ swapped) * pooling.groups
        )
        fresh = row_total(sources[used], pooling.groups) - seen[swapped]
        if fresh > 0:
            weight *= pooling.threshold / (pooling.threshold + fresh)
            weight = max(weight, <float>1e-20)
            if nearer[swapped] != NONE:
                weights[nearer[swapped]] -= weight
            weights[used], nearer[swapped] = weight, used
            seen[swapped] += fresh
            total += weight * fresh
            used += 1
    sources[used] = pooling.defaults + pooling.kinds[row] * pooling.groups
    weights[used] = weight * pooling.prior
    total = 1 / (total + weights[used])
    for group in range(pooling.groups):
        pooled = splat(0)
        for step in range(used + 1):
            pooled += splat(weights[step]) * sources[step][group]
        out[group] = pooled * splat(total)


cdef wide_void pool_rows(const Pooling* pooling, lanes* out) noexcept nogil:
    cdef int row
    sum_similar(pooling)
    for row in range(pooling.rows):
        pool_row(pooling, row, out + row * pooling.groups)


def pool_counts(
    const float[:, ::1] counts, const int32_t[:, ::1] slots, const float[:, ::1] defaults,
    const int32_t[::1] kinds, float threshold, float falloff, float prior, float[:, ::1] out,
):
    """Write each row's pooled counts, divided by their total, to `out`. The levels must be nested."""
    cdef Pooling pooling
    cdef Py_ssize_t width = counts.shape[1]
    slot_array, kind_array = np.asarray(slots), np.asarray(kinds)
    if not (
        counts.shape[0] == slots.shape[0] == kinds.shape[0] == out.shape[0] > 0
        and width == defaults.shape[1] == out.shape[1] > 0 == width % LANES
        and slots.shape[1] <= MAX_SIMILARITY_LEVELS
        and slot_array.min(initial=0) >= 0
        and 0 <= kind_array.min() <= kind_array.max() < defaults.shape[0]
    ):
        raise ValueError("the counts, slots and defaults do not fit together")
    cdef Scratch sums = Scratch((int(slot_array.max(initial=0)) + 2) * width * sizeof(float))
    pooling.rows, pooling.levels, pooling.groups = counts.shape[0], slots.shape[1], width // LANES
    pooling.threshold, pooling.falloff, pooling.prior = threshold, falloff, prior
    pooling.slots = &slots[0, 0] if pooling.levels else NULL
    pooling.kinds, pooling.sums = &kinds[0], <lanes*>sums.data
    pooling.defaults, pooling.counts = <const lanes*>&defaults[0, 0], <const lanes*>&counts[0, 0]
    with nogil:
        pool_rows(&pooling, <lanes*>&out[0, 0])
