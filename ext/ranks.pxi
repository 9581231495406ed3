# How a holding compares with all the others on a full board.
#
# Hand rank is (wins + ties / 2) / 990 against the holdings that remain; it is counted in half wins, 0 to
# 1,980. Standing is the same count against all 1,081 holdings of the board, our own cards not removed,
# 0 to 2,162. Holdings of equal value share a standing, which is why river buckets are built on it.

cdef enum:
    TOP_RANK = 1980
    TOP_STANDING = 2162
    MAX_LEVELS = 192  # distinct values on one board: at most 91 pairs of ranks and 55 flushes
    VALUE_WORDS = 117  # of 64 bits, with a bit for each hand value

ctypedef struct Levels:
    int count
    uint8_t of[HOLDINGS]  # 0 is the weakest value; `count` for a holding that the board blocks
    int size[MAX_LEVELS]
    int standing[MAX_LEVELS]


cdef inline int suit_with(Tally board, int cards) noexcept nogil:
    """A suit of which the board has at least that many cards, or NONE."""
    cdef uint64_t flush = ((board.key >> SUIT_SHIFT) + 0x1111 * (5 - cards)) & FLUSH_BITS
    return lowest_bit(flush) // 4 if flush else NONE


cdef inline int half_wins(Tally board, uint64_t dead, int value) noexcept nogil:
    """Twice the holdings without a `dead` card that `value` beats, plus those that it ties.

    Cards differ only by rank and by being of the flush suit, so at most 26 classes stand for them all.
    """
    cdef int[26] size
    cdef Tally[26] alike
    cdef Tally with_first, both
    cdef int rank, live, first, second, other, row, classes = 0, total = 0
    cdef int suit = suit_with(board, 3)
    for rank in range(13):
        live = ~(dead >> (4 * rank)) & 15
        if suit != NONE and live >> suit & 1:
            live ^= 1 << suit
            alike[classes], size[classes] = CARD_TALLY[4 * rank + suit], 1
            classes += 1
        if live:
            alike[classes].key, alike[classes].suits = <uint32_t>CARD_TALLY[4 * rank].key, 0
            size[classes] = (live & 1) + (live >> 1 & 1) + (live >> 2 & 1) + (live >> 3)
            classes += 1
    for first in range(classes):
        with_first.key, with_first.suits = board.key + alike[first].key, board.suits + alike[first].suits
        row = 0
        for second in range(first + (size[first] > 1)):
            both.key, both.suits = with_first.key + alike[second].key, with_first.suits + alike[second].suits
            other = value_of(both)
            live = 2 * size[second] if second < first else size[first] - 1
            row += live * ((other > value) + (other >= value))
        total += size[first] * row
    return total // 2


cdef inline int hand_rank(const uint8_t* hole, const uint8_t* board) noexcept nogil:
    cdef Tally shared = tally_of(board, 5)
    cdef int value = value_of(plus(plus(shared, hole[0]), hole[1]))
    return half_wins(shared, mask_of(board, 5) | mask_of(hole, 2), value)


cdef inline int standing(const uint8_t* hole, const uint8_t* board) noexcept nogil:
    cdef Tally shared = tally_of(board, 5)
    return half_wins(shared, mask_of(board, 5), value_of(plus(plus(shared, hole[0]), hole[1])))


cdef wide_void find_levels(const uint8_t* board, Levels* levels) noexcept nogil:
    """Sort all holdings on a full board into levels of equal value."""
    cdef uint16_t[HOLDINGS] values
    cdef uint8_t[WORST_VALUE + 1] level_of
    cdef uint64_t[VALUE_WORDS] present
    cdef Tally with_high, shared = tally_of(board, 5)
    cdef uint64_t dead = mask_of(board, 5)
    cdef int low, high, value, word, level, holding, weaker = 0
    memset(values, 0, sizeof(values))
    memset(level_of, 0, sizeof(level_of))
    memset(present, 0, sizeof(present))
    for high in range(52):
        if dead >> high & 1:
            continue
        with_high = plus(shared, high)
        holding = high * (high - 1) // 2
        for low in range(high):
            if not dead >> low & 1:
                value = value_of(plus(with_high, low))
                values[holding + low] = value
                if not level_of[value]:
                    level_of[value] = 1
                    present[value >> 6] |= 1ULL << (value & 63)
    levels.count = 0
    for word in range(VALUE_WORDS):
        levels.count += count_bits(present[word])
    level = level_of[0] = levels.count
    for word in range(VALUE_WORDS):
        while present[word]:
            level -= 1
            level_of[64 * word + lowest_bit(present[word])] = level
            present[word] &= present[word] - 1
    memset(levels.size, 0, sizeof(levels.size))
    for holding in range(HOLDINGS):
        level = level_of[values[holding]]
        levels.of[holding] = level
        levels.size[level] += 1
    for level in range(levels.count):
        levels.standing[level] = 2 * weaker + levels.size[level]
        weaker += levels.size[level]


cdef wide_void rank_holdings(const uint8_t* board, int16_t* ranks) noexcept nogil:
    """The hand rank of every holding on a full board, and NONE for those that it blocks."""
    cdef Levels levels
    cdef uint8_t[MAX_LEVELS][64] blocked  # the part of a level's standing that each card takes away
    cdef uint8_t[64] weaker
    cdef int holding, level, card, here
    find_levels(board, &levels)
    memset(blocked, 0, (levels.count + 1) * 64)
    memset(weaker, 0, sizeof(weaker))
    for holding in range(HOLDINGS):
        blocked[levels.of[holding]][HOLDING_CARDS[holding][0]] += 1
        blocked[levels.of[holding]][HOLDING_CARDS[holding][1]] += 1
    for level in range(levels.count):
        for card in range(64):
            here = blocked[level][card]
            blocked[level][card] = 2 * weaker[card] + here
            weaker[card] += here
    for holding in range(HOLDINGS):
        level = levels.of[holding]
        # The holding itself ties, and was taken away once for each of its cards.
        ranks[holding] = NONE if level == levels.count else (
            levels.standing[level] + 1
            - blocked[level][HOLDING_CARDS[holding][0]] - blocked[level][HOLDING_CARDS[holding][1]]
        )


cdef void sum_ranks(uint8_t* cards, int dealt, int below, int64_t* total, int64_t* boards) noexcept nogil:
    """Add up the rank of cards[:2] over every way to complete the board with cards under `below`."""
    cdef uint64_t dead = mask_of(cards, dealt)
    cdef int card
    if dealt == 7:
        total[0] += hand_rank(cards, cards + 2)
        boards[0] += 1
        return
    for card in range(below):
        if not dead >> card & 1:
            cards[dealt] = card
            sum_ranks(cards, dealt + 1, card, total, boards)


def equity(hole, board):
    """The exact share of the pot that the hole cards win against a random holding."""
    cdef uint8_t[7] cards
    cdef int street = read_seat(hole, board, cards)
    cdef int64_t total = 0, boards = 0
    with nogil:
        sum_ranks(cards, 2 + BOARD_SIZE[street], 52, &total, &boards)
    return total / (<double>boards * TOP_RANK)


def hand_ranks(board):
    """The hand rank, 0 to 1, of all 1,326 holdings on a full board; NaN for those that it blocks."""
    cdef uint8_t[5] cards
    read_cards(board, cards, 5, 5)
    result = np.empty(HOLDINGS, np.int16)
    cdef int16_t[::1] ranks = result
    rank_holdings(cards, &ranks[0])
    return np.where(result == NONE, np.nan, result / TOP_RANK)
