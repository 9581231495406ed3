# For the luck correction: the cards that might have come on a street, and what they would have meant.
#
# An outcome is both players' grades of strength and the big blind's chance to win a showdown, with a tie as
# half. Nothing here has to be right for the correction to be unbiased, as long as the card that did come
# is judged in the same way as those that did not.

cdef enum:
    GRADES = 32
    MAX_OUTCOMES = 48
    BOARD_PATTERNS = 6175  # of five ranks
    STARTING_HANDS = 169

ctypedef struct Outcomes:
    int count  # of equally likely alternatives; the one that came follows them
    uint8_t grade[2][MAX_OUTCOMES]
    float win[MAX_OUTCOMES]

ctypedef struct Grading:
    const Abstraction* cards
    int patterns
    uint16_t pattern_row[RANK_PATTERNS]  # 0 until a board of these ranks has been met
    uint16_t plain_standing[BOARD_PATTERNS + 1][13][13]  # with flushes left out


cdef inline int half_win(Tally big_blind, Tally button) noexcept nogil:
    cdef int own = value_of(big_blind), other = value_of(button)
    return (own < other) + (own <= other)


cdef inline Tally seat_tally(const uint8_t* deal, int position, const uint8_t* board, int size) noexcept nogil:
    return plus(plus(tally_of(board, size), deal[2 * position]), deal[2 * position + 1])


cdef inline void grade_both(
    const Grading* grading, const uint8_t* deal, const uint8_t* board, int street, Outcomes* found, int index
) noexcept nogil:
    cdef BoardRow row = board_row(board, street)
    found.grade[0][index] = hand_bucket(grading.cards, &row, deal, street)
    found.grade[1][index] = hand_bucket(grading.cards, &row, deal + 2, street)


cdef inline void win_by_turn(const uint8_t* deal, float* wins) noexcept nogil:
    """The chance to win after each turn card that can follow the flop, and 0 for the other cards."""
    cdef Tally big_blind = seat_tally(deal, 0, deal + 4, 3), button = seat_tally(deal, 1, deal + 4, 3)
    cdef Tally own, other
    cdef uint64_t rivers, turns = ~mask_of(deal, 7) & ((1ULL << 52) - 1)
    cdef int[52] halves
    cdef int turn, river, won, row
    memset(halves, 0, sizeof(halves))
    while turns:
        turn, row = lowest_bit(turns), 0
        turns &= turns - 1
        rivers, own, other = turns, plus(big_blind, turn), plus(button, turn)
        while rivers:
            river = lowest_bit(rivers)
            rivers &= rivers - 1
            won = half_win(plus(own, river), plus(other, river))
            halves[river] += won
            row += won
        halves[turn] += row
    for turn in range(52):
        wins[turn] = halves[turn] * <float>(1.0 / 88)


cdef inline void flop_outcomes(
    const Grading* grading, const uint8_t* deal, const float* turn_wins, int flops, int runouts,
    uint64_t* state, Outcomes* found,
) noexcept nogil:
    """A sample of other flops, each with a sample of runouts. A value is linear in the chance to win."""
    cdef uint8_t[MAX_OUTCOMES][3] boards
    cdef uint8_t[48] deck
    cdef Tally big_blind, button
    cdef uint64_t left = ~mask_of(deal, 4)
    cdef int index, place, halves, drawn = 0, needed = 3 + 2 * runouts
    cdef const uint8_t* cards
    for place in range(48):
        deck[place] = lowest_bit(left)
        left &= left - 1
    found.count = flops
    for index in range(flops):
        # Flops come from one shuffled deck until it runs out, which evens out the cards in the sample.
        drawn = 0 if drawn + 3 > 48 else drawn
        shuffle_from(state, deck, drawn, 3)
        memcpy(boards[index], deck + drawn, 3)
        drawn += 3
    for index in range(flops):
        grade_both(grading, deal, boards[index], FLOP, found, index)
    for index in range(flops):
        big_blind, button = seat_tally(deal, 0, boards[index], 3), seat_tally(deal, 1, boards[index], 3)
        left, halves = mask_of(boards[index], 3), 0
        shuffle_from(state, deck, 0, needed)
        cards = deck
        for place in range(runouts):
            while left >> cards[0] & 1:
                cards += 1
            drawn = cards[0]
            cards += 1
            while left >> cards[0] & 1:
                cards += 1
            halves += half_win(plus(plus(big_blind, drawn), cards[0]), plus(plus(button, drawn), cards[0]))
            cards += 1
        found.win[index] = halves / <float>(2 * runouts)
    grade_both(grading, deal, deal + 4, FLOP, found, flops)
    found.win[flops] = 0
    for place in range(52):
        found.win[flops] += turn_wins[place] * <float>(1.0 / 45)


cdef inline void shuffle_from(uint64_t* state, uint8_t* deck, int first, int count) noexcept nogil:
    """Put random cards from the rest of a deck of 48 in these places."""
    cdef int place, other
    for place in range(first, first + count):
        other = place + random_below(state, 48 - place)
        deck[place], deck[other] = deck[other], deck[place]


cdef inline void copy_outcome(Outcomes* found, int index, int to) noexcept nogil:
    found.grade[0][to], found.grade[1][to] = found.grade[0][index], found.grade[1][index]
    found.win[to] = found.win[index]


cdef inline void turn_outcomes(
    const Grading* grading, const uint8_t* deal, const float* turn_wins, Outcomes* found
) noexcept nogil:
    cdef uint8_t[4] board
    cdef uint64_t dead = mask_of(deal, 7)
    cdef int card
    memcpy(board, deal + 4, 3)
    found.count = 0
    for card in range(52):
        if not dead >> card & 1:
            board[3] = card
            grade_both(grading, deal, board, TURN, found, found.count)
            found.win[found.count] = turn_wins[card]
            found.count += 1
    copy_outcome(found, count_bits(~dead & ((1ULL << deal[7]) - 1)), found.count)


cdef void learn_pattern(Grading* grading, const uint8_t* board, int place) noexcept nogil:
    """Rank the holdings on a board of the same ranks that has no three cards of a suit."""
    cdef Levels levels
    cdef uint8_t[5] plain
    cdef uint64_t cards = mask_of(board, 5)
    cdef int index, holding, low, high
    for index in range(5):
        plain[index] = (lowest_bit(cards) & ~3) | (index & 3)
        cards &= cards - 1
    find_levels(plain, &levels)
    grading.patterns += 1
    grading.pattern_row[place] = grading.patterns
    for holding in range(HOLDINGS):
        if levels.of[holding] < levels.count:
            low, high = HOLDING_CARDS[holding][0] >> 2, HOLDING_CARDS[holding][1] >> 2
            grading.plain_standing[grading.patterns][low][high] = levels.standing[levels.of[holding]]
            grading.plain_standing[grading.patterns][high][low] = levels.standing[levels.of[holding]]


cdef inline int rough_standing(
    Grading* grading, const uint8_t* hole, const uint8_t* board, Tally shared, int value
) noexcept nogil:
    """For a hand that is no flush, by a table in which the flushes take evenly from all other holdings."""
    cdef int plain, place = rank_place(<uint32_t>shared.key)
    if not grading.pattern_row[place]:
        learn_pattern(grading, board, place)
    plain = grading.plain_standing[grading.pattern_row[place]][hole[0] >> 2][hole[1] >> 2]
    if suit_with(shared, 3) == NONE:
        return plain
    if value <= WORST_FLUSH:
        return half_wins(shared, mask_of(board, 5), value)
    return plain * (1036 if suit_with(shared, 4) == NONE else 703) // 1081


cdef inline void river_outcomes(Grading* grading, const uint8_t* deal, Outcomes* found) noexcept nogil:
    cdef uint8_t[5] board
    cdef int[2] values
    cdef uint64_t dead = mask_of(deal, 8)
    cdef Tally shared, turn = tally_of(deal + 4, 4)
    cdef const uint8_t* hole
    cdef int card, position
    memcpy(board, deal + 4, 4)
    found.count = 0
    for card in range(52):
        if dead >> card & 1:
            continue
        board[4], shared = card, plus(turn, card)
        for position in range(2):
            hole = deal + 2 * position
            values[position] = value_of(plus(plus(shared, hole[0]), hole[1]))
            found.grade[position][found.count] = grading.cards.lookup[RIVER][
                rough_standing(grading, hole, board, shared, values[position])
            ]
        found.win[found.count] = <float>0.5 * ((values[0] < values[1]) + (values[0] <= values[1]))
        found.count += 1
    copy_outcome(found, count_bits(~dead & ((1ULL << deal[8]) - 1)), found.count)
