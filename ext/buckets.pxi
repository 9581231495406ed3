# Card abstractions: the bucket of a holding on a board.
#
# bucket = kind of board x hand buckets + hand bucket. The hand bucket is looked up by holding before the
# flop, by (mean, spread) on the flop and turn, and by standing on the river. Saved strategies depend on
# `board_kind`: a change to it needs a new version of their format.

cdef enum:
    ACE = 12
    KING = 11
    TEN = 8

cdef int[4] TEXTURE_COUNT = [1, 180, 144, 72]

ctypedef struct Abstraction:
    const uint8_t* lookup[4]
    int hand_buckets[4]
    int kinds[4]


cdef inline int most_to_a_straight(int ranks) noexcept nogil:
    """The most of these ranks, a mask, that fit into one straight."""
    cdef int lowest, most = 0
    ranks = ranks << 1 | ranks >> ACE
    for lowest in range(10):
        most = max(most, count_bits(ranks >> lowest & 31))
    return most


cdef inline int ranks_of(const uint8_t* board, int size) noexcept nogil:
    cdef int index, ranks = 0
    for index in range(size):
        ranks |= 1 << (board[index] >> 2)
    return ranks


cdef inline int flop_kind(const uint8_t* board) noexcept nogil:
    """Top card (5) x middle card (3) x pairs and straights (4) x suits (3)."""
    cdef Tally tally = tally_of(board, 3)
    cdef int top = max(board[0], board[1], board[2]) >> 2, low = min(board[0], board[1], board[2]) >> 2
    cdef int middle = (board[0] >> 2) + (board[1] >> 2) + (board[2] >> 2) - top - low
    cdef int shape = 1 if most_to_a_straight(ranks_of(board, 3)) == 3 else 0
    if middle == top or middle == low:
        shape = 2 + (middle == top)
    cdef int kind = min(ACE - top, 3) if top >= TEN else 4
    kind = 3 * kind + (middle >= TEN) + (middle >= TEN - 3)
    return 3 * (4 * kind + shape) + (suit_with(tally, 2) != NONE) + (suit_with(tally, 3) != NONE)


cdef inline int later_kind(const uint8_t* board, int size) noexcept nogil:
    """Flushes (4) x pairs (3) x straights (3 on the turn, 2 on the river) x high cards (4, 3)."""
    cdef int before = ranks_of(board, size - 1), newest = 1 << (board[size - 1] >> 2)
    cdef Tally tally = tally_of(board, size)
    cdef int flush = 0, suit = suit_with(tally, 3)
    if suit != NONE:
        flush = 3 if suit_with(tally, 4) != NONE else 2 if suit == board[size - 1] & 3 else 1
    if size == 4 and flush <= 1:  # three of a suit on the flop are too rare for a kind of their own
        flush = 2 if flush else suit_with(tally, 2) != NONE
    cdef int pairs = 2 if before & newest else count_bits(before) < size - 1
    cdef int straight = most_to_a_straight(before | newest)
    cdef int high = 0 if newest > before else 1 if before >> ACE else 2
    if size == 5:
        return 3 * (2 * (3 * flush + pairs) + (straight >= 4)) + high
    high += high == 2 and before < 1 << (KING - 1)
    return 4 * (3 * (3 * flush + pairs) + max(straight - 2, 0)) + high


cdef inline int board_kind(const Abstraction* cards, const uint8_t* board, int street) noexcept nogil:
    if cards.kinds[street] == 1:
        return 0
    return flop_kind(board) if street == FLOP else later_kind(board, BOARD_SIZE[street])


cdef inline int hand_bucket(
    const Abstraction* cards, const BoardRow* found, const uint8_t* hole, int street
) noexcept nogil:
    """For the flop and the turn."""
    cdef const uint8_t* entry = STRENGTH + strength_offset(found, hole)
    return cards.lookup[street][entry[0] << 8 | entry[1]]


cdef inline int bucket_of(
    const Abstraction* cards, const uint8_t* hole, const uint8_t* board, int street
) noexcept nogil:
    cdef BoardRow found
    cdef int first = board_kind(cards, board, street) * cards.hand_buckets[street]
    if cards.hand_buckets[street] == 1:
        return first
    if street == PREFLOP:
        return cards.lookup[PREFLOP][HOLDING_OF[hole[0]][hole[1]]]
    if street == RIVER:
        return first + cards.lookup[RIVER][standing(hole, board)]
    found = board_row(board, street)
    return first + hand_bucket(cards, &found, hole, street)


cdef void hand_buckets_of_all(
    const Abstraction* cards, const uint8_t* board, int street, uint8_t* buckets
) noexcept nogil:
    """Every holding's hand bucket. A holding that the board blocks gets some bucket too."""
    cdef BoardRow found
    cdef Levels levels
    cdef int holding
    if cards.hand_buckets[street] == 1:
        memset(buckets, 0, HOLDINGS)
    elif street == PREFLOP:
        memcpy(buckets, cards.lookup[PREFLOP], HOLDINGS)
    elif street == RIVER:
        find_levels(board, &levels)
        levels.standing[levels.count] = 0
        for holding in range(HOLDINGS):
            buckets[holding] = cards.lookup[RIVER][levels.standing[levels.of[holding]]]
    else:
        found = board_row(board, street)
        for holding in range(HOLDINGS):
            buckets[holding] = hand_bucket(cards, &found, HOLDING_CARDS[holding], street)


cdef class Buckets:
    """A card abstraction, from one uint8 lookup a street. With `textures`, kinds of board count too."""

    cdef Abstraction cards
    cdef readonly tuple lookups
    cdef readonly bint textures
    cdef readonly tuple hand_buckets
    cdef readonly tuple counts

    def __cinit__(self, lookups, bint textures=False):
        cdef const uint8_t[::1] flat
        cdef int street
        self.lookups = tuple([np.array(lookup, order="C") for lookup in lookups])
        self.textures = textures
        shapes = [(HOLDINGS,), (256, 256), (256, 256), (TOP_STANDING + 1,)]
        if [(lookup.shape, lookup.dtype) for lookup in self.lookups] != [(s, np.uint8) for s in shapes]:
            raise InputError("the bucket lookups have the wrong type or shape")
        for street in range(4):
            self.lookups[street].flags.writeable = False
            flat = self.lookups[street].reshape(-1)
            self.cards.lookup[street] = &flat[0]
            self.cards.hand_buckets[street] = int(self.lookups[street].max()) + 1
            self.cards.kinds[street] = TEXTURE_COUNT[street] if textures else 1
        self.hand_buckets = tuple(self.cards.hand_buckets)
        self.counts = tuple([self.cards.kinds[s] * self.cards.hand_buckets[s] for s in range(4)])
        if self.hand_buckets[FLOP] > 1 or self.hand_buckets[TURN] > 1:
            need_strength()

    def __reduce__(self):
        return Buckets, (self.lookups, self.textures)

    def of(self, hole, board):
        """The bucket of two hole cards on a board."""
        cdef uint8_t[7] cards
        cdef int street = read_seat(hole, board, cards)
        return bucket_of(&self.cards, cards, cards + 2, street)

    def of_all(self, board):
        """The bucket of each of the 1,326 holdings, and -1 for those that the board blocks."""
        cdef uint8_t[5] cards
        cdef uint8_t[HOLDINGS] found
        cdef int holding, street = read_board(board, cards)
        cdef int first = board_kind(&self.cards, cards, street) * self.cards.hand_buckets[street]
        cdef uint64_t dead = mask_of(cards, BOARD_SIZE[street])
        result = np.empty(HOLDINGS, np.int32)
        cdef int32_t[::1] out = result
        hand_buckets_of_all(&self.cards, cards, street, found)
        for holding in range(HOLDINGS):
            out[holding] = NONE if HOLDING_MASK[holding] & dead else first + found[holding]
        return result
