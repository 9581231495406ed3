# A fixed strategy: for each bucket and decision node, the shares of fold and of raise in 240ths.

cdef enum:
    WHOLE = 240  # so that halves, thirds, quarters and fifths are exact

ctypedef struct Policy:
    const Abstraction* cards
    const uint8_t* shares[4]  # [bucket][node of the street][fold, raise]


cdef inline const uint8_t* shares_at(const Policy* policy, int bucket, int node) noexcept nogil:
    cdef int street = STREET[node]
    cdef Py_ssize_t nodes = SHAPE[street].entries * SHAPE[street].size
    return policy.shares[street] + 2 * (bucket * nodes + node - SHAPE[street].first)


cdef inline void policy_at(const Policy* policy, int bucket, int node, float* chances) noexcept nogil:
    cdef const uint8_t* shares = shares_at(policy, bucket, node)
    chances[FOLD] = shares[0] * <float>(1.0 / WHOLE)
    chances[CALL] = (WHOLE - shares[0] - shares[1]) * <float>(1.0 / WHOLE)
    chances[RAISE] = shares[1] * <float>(1.0 / WHOLE)


cdef class StrategyTable:
    """`Buckets`, and for each street a uint8 array of (buckets, nodes of the street, 2)."""

    cdef Policy policy
    cdef readonly Buckets buckets
    cdef readonly tuple shares

    def __init__(self, Buckets buckets not None, shares):
        cdef const uint8_t[:, :, ::1] table
        cdef int street
        self.shares = tuple(shares)
        self.policy.cards = &buckets.cards
        for street in range(4):
            shape = (buckets.counts[street], SHAPE[street].entries * SHAPE[street].size, 2)
            if self.shares[street].shape != shape or self.shares[street].dtype != np.uint8:
                raise InputError("the strategy's tables do not fit its buckets")
            table = self.shares[street]
            self.policy.shares[street] = &table[0, 0, 0]
        self.buckets = buckets

    def __reduce__(self):
        return type(self), (self.buckets, self.shares)

    def probabilities(self, int node, hole, board):
        """The chances of fold, call and raise with these cards at a decision node."""
        cdef uint8_t[7] cards
        cdef int street = read_turn(node, hole, board, cards)
        cdef int bucket = bucket_of(self.policy.cards, cards, cards + 2, street)
        cdef const uint8_t* shares = shares_at(&self.policy, bucket, node)
        cdef double whole = WHOLE
        return shares[0] / whole, (WHOLE - shares[0] - shares[1]) / whole, shares[1] / whole
