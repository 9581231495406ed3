# Bayes' rule over the opponent's 1,326 holdings, under a policy over buckets.

cdef enum:
    MAX_STEPS = 12  # one position's actions in a hand

ctypedef struct Range:
    uint8_t bucket[4][HOLDINGS]
    float live[HOLDINGS]  # 0 for a holding that a known card rules out, else 1
    int streets
    # The opponent's actions so far, the latest first.
    int steps
    int node[MAX_STEPS]
    int action[MAX_STEPS]


cdef void find_range(
    Range* held, const Abstraction* cards, const uint8_t* board, int street, uint64_t dead, int node,
    int position,
) noexcept nogil:
    cdef int index
    held.streets, held.steps = street + 1, 0
    for index in range(held.streets):
        hand_buckets_of_all(cards, board, index, held.bucket[index])
    dead |= mask_of(board, BOARD_SIZE[street])
    for index in range(HOLDINGS):
        held.live[index] = not HOLDING_MASK[index] & dead
    while node:
        if ACTOR[PARENT[node]] == position:
            held.node[held.steps], held.action[held.steps] = PARENT[node], LAST_ACTION[node]
            held.steps += 1
        node = PARENT[node]


cdef double weigh_range(const Range* held, const float* const* taken, float* belief) noexcept nogil:
    """`taken[step]` is the chance of that action by bucket. Returns the mean chance of all the actions."""
    cdef double[4][BUCKETS] factors
    cdef double[HOLDINGS] weights
    cdef double total = 0, live = 0
    cdef int street, step, index
    for street in range(4):
        for index in range(BUCKETS):
            factors[street][index] = 1
    for step in range(held.steps):
        for index in range(BUCKETS):
            factors[STREET[held.node[step]]][index] *= taken[step][index]
    for index in range(HOLDINGS):
        weights[index] = held.live[index]
        for street in range(held.streets):
            weights[index] *= factors[street][held.bucket[street][index]]
        total += weights[index]
        live += held.live[index]
    for index in range(HOLDINGS if belief != NULL else 0):
        belief[index] = weights[index] * (1 / total) + 1e-15 * held.live[index]  # never a denormal
    return total / live


cdef double weigh_by_policy(const Range* held, const float* policy, float* belief) noexcept nogil:
    cdef const float* taken[MAX_STEPS]
    cdef int step
    for step in range(held.steps):
        taken[step] = policy + (held.node[step] * 3 + held.action[step]) * BUCKETS
    return weigh_range(held, taken, belief)


cdef class Evidence:
    """What the player at `position` did up to `node`. Its cards, `shown`, and ours, `hole`, may be None."""

    cdef Range held
    cdef uint8_t board[5]
    cdef readonly object nodes
    cdef readonly object actions

    def __cinit__(self, Buckets buckets, int node, int position, shown, hole, board):
        cdef uint8_t[9] known
        cdef int street = read_board(board, self.board)
        read_cards((*(shown or ()), *(hole or ()), *board), known, 0, 9)
        if not 0 <= node < NODES or street != STREET[node]:
            raise InputError(f"a board of {len(board)} cards does not fit the betting")
        cdef uint64_t dead = mask_of(known, read_cards(hole, known, 2, 2)) if hole else 0
        if shown:
            dead = ~mask_of(known, read_cards(shown, known, 2, 2))
        find_range(&self.held, sixteen_buckets(buckets), self.board, street, dead, node, position)
        self.nodes = np.array([self.held.node[step] for step in range(self.held.steps)], np.intp)
        self.actions = np.array([self.held.action[step] for step in range(self.held.steps)], np.intp)

    def log_likelihood(self, policy):
        return log(weigh_by_policy(&self.held, policy_data(policy), NULL))

    def belief(self, policy):
        """The chance of each of the 1,326 holdings."""
        result = np.empty(HOLDINGS, np.float32)
        cdef float[::1] belief = result
        weigh_by_policy(&self.held, policy_data(policy), &belief[0])
        return result

    def weigh(self, const float[:, ::1] chances):
        """From each action's chance by bucket: the log likelihood, and each action's count by bucket."""
        if (chances.shape[0], chances.shape[1]) != (self.held.steps, BUCKETS):
            raise ValueError("each action needs a chance for each bucket")
        cdef const float* taken[MAX_STEPS]
        cdef float[HOLDINGS] belief
        cdef float[4][BUCKETS] shares
        cdef int step, street, index
        for step in range(self.held.steps):
            taken[step] = &chances[step, 0]
        cdef double likelihood = weigh_range(&self.held, taken, belief)
        memset(shares, 0, sizeof(shares))
        for index in range(HOLDINGS):
            for street in range(self.held.streets):
                shares[street][self.held.bucket[street][index]] += belief[index]
        result = np.empty((self.held.steps, BUCKETS), np.float32)
        cdef float[:, ::1] counts = result
        for step in range(self.held.steps):
            memcpy(&counts[step, 0], shares[STREET[self.held.node[step]]], sizeof(shares[0]))
        return log(likelihood), result

    def strategy_log_likelihood(self, StrategyTable strategy not None, double floor):
        """The same under a fixed strategy with buckets of its own, `floor` being added to each action."""
        cdef const Abstraction* cards = strategy.policy.cards
        cdef double[HOLDINGS] weights
        cdef double[256] factors
        cdef uint8_t[HOLDINGS] buckets
        cdef float[3] chances
        cdef double total = 0, live = 0
        cdef int street, step, index, first
        for index in range(HOLDINGS):
            weights[index] = self.held.live[index]
        for street in range(self.held.streets):
            first = board_kind(cards, self.board, street) * cards.hand_buckets[street]
            for index in range(cards.hand_buckets[street]):
                factors[index] = 1
                for step in range(self.held.steps):
                    if STREET[self.held.node[step]] == street:
                        policy_at(&strategy.policy, first + index, self.held.node[step], chances)
                        factors[index] *= (chances[self.held.action[step]] + floor) / (1 + 3 * floor)
            hand_buckets_of_all(cards, self.board, street, buckets)
            for index in range(HOLDINGS):
                weights[index] *= factors[buckets[index]]
        for index in range(HOLDINGS):
            total += weights[index]
            live += self.held.live[index]
        return log(total / live)
