# Counterfactual regret minimisation (Zinkevich et al., 2007) with linear weights (Brown and Sandholm, 2019).
#
# An iteration deals one board and updates every holding on every betting sequence (public chance
# sampling: Johanson et al., AAMAS 2012). The two holdings are taken as independent, given the board.
# The seven ways into the flop lie side by side in the lanes, so the turn is 9 blocks of lanes and the
# river 81: entry = lane x blocks + block.
#
# On some deals the opponent is an adversary, who learns its own play up to the turn, knows every flop
# apart, and plays the exact best reply on the river (CFR-BR: Johanson, Bard, Burch and Bowling, 2012).

cdef enum:
    SLOTS = 13  # one position's actions on one street
    MAX_GROUPS = 256

cdef int[4] BLOCKS = [1, 1, 9, 81]
cdef int SLOT[4][MAX_PLACES][3]

ctypedef struct Learning:
    # Each table is [kind of board][block][position][hand bucket][slot].
    const Abstraction* cards
    lanes* regrets[4]
    lanes* totals[4]  # the weighted sum of strategies so far; NULL for the adversary
    bint adversary

# One position's holdings on one street. Holdings that share their buckets from this street on, and their
# final value, are one item. The items of one bucket are a group.
ctypedef struct Layer:
    lanes reach[HOLDINGS]  # of all the item's holdings together
    lanes value[HOLDINGS]  # counterfactual, for one of its holdings
    lanes mass[MAX_GROUPS]
    lanes chances[MAX_GROUPS][SLOTS]
    lanes path[MAX_GROUPS][SPOTS]  # the product of the group's own probabilities on the way to each spot
    lanes gathered[MAX_GROUPS][MAX_EXITS]  # the summed value of the group's holdings at each exit
    lanes fold_value[MAX_GROUPS]
    lanes flow[SPOTS]  # the reach of all holdings at each exit and fold
    float weight[HOLDINGS]
    float group_weight[MAX_GROUPS]
    int16_t onward[HOLDINGS]  # the item on the next street
    uint8_t group[HOLDINGS]
    uint8_t bucket[MAX_GROUPS]
    int items
    int groups
    int kind

ctypedef struct Trainer:
    Layer layers[2][4]
    const Learning* sides[2]
    float weight
    bint averages


cdef void number_slots() noexcept:
    cdef int street, place, action
    cdef int[2] used
    for street in range(4):
        used[0] = used[1] = 0
        for place in range(SHAPE[street].size):
            for action in range(3):
                SLOT[street][place][action] = NONE
                if SHAPE[street].next[place][action] != NONE:
                    SLOT[street][place][action] = used[SHAPE[street].actor[place]]
                    used[SHAPE[street].actor[place]] += 1


number_slots()


cdef inline int first_action(const StreetShape* shape, int place) noexcept nogil:
    return CALL if shape.next[place][FOLD] == NONE else FOLD


cdef inline int stop_action(const StreetShape* shape, int place) noexcept nogil:
    return RAISE if shape.next[place][RAISE] == NONE else RAISE + 1


cdef void build_layers(
    Layer* layers, const uint8_t* buckets, const uint8_t* level, int levels, int holdings, bint adversary
) noexcept nogil:
    """Sort holdings into items and groups. `buckets` is [street][HOLDINGS]; level `levels` is blocked."""
    cdef int16_t[HOLDINGS] item_of, newest, older
    cdef int16_t[MAX_GROUPS] group_of
    cdef Layer* layer
    cdef int street, holding, item, bucket
    for street in range(RIVER, -1, -1):
        layer = &layers[street]
        layer.groups = 0
        layer.items = levels if street == RIVER else 0
        memset(group_of, NONE, sizeof(group_of))
        memset(newest, NONE, sizeof(newest))
        memset(layer.weight, 0, sizeof(layer.weight))
        memset(layer.group_weight, 0, sizeof(layer.group_weight))
        for holding in range(holdings):
            if level[holding] == levels:
                continue
            bucket = level[holding] if adversary and street == RIVER else buckets[street * HOLDINGS + holding]
            if group_of[bucket] == NONE:
                group_of[bucket] = layer.groups
                layer.bucket[layer.groups] = bucket
                layer.groups += 1
            if street == RIVER:
                item = level[holding]
            else:
                item = newest[item_of[holding]]
                while item != NONE and layer.group[item] != group_of[bucket]:
                    item = older[item]
                if item == NONE:
                    item = layer.items
                    layer.items += 1
                    layer.onward[item] = item_of[holding]
                    older[item] = newest[item_of[holding]]
                    newest[item_of[holding]] = item
            layer.group[item] = group_of[bucket]
            layer.weight[item] += 1
            layer.group_weight[group_of[bucket]] += 1
            item_of[holding] = item


cdef inline Py_ssize_t table_offset(
    const Trainer* trainer, int position, int street, int block
) noexcept nogil:
    cdef Py_ssize_t page = (trainer.layers[position][street].kind * BLOCKS[street] + block) * 2 + position
    return page * trainer.sides[position].cards.hand_buckets[street] * SLOTS


cdef inline void match_regrets(Trainer* trainer, int position, int street, int block) noexcept nogil:
    """Play each action in proportion to its positive regret."""
    cdef Layer* layer = &trainer.layers[position][street]
    cdef const StreetShape* shape = &SHAPE[street]
    cdef const lanes* page = trainer.sides[position].regrets[street]
    cdef const lanes* regrets
    cdef lanes* chances
    cdef lanes low, middle, high, scale, floor = splat(1e-12)
    cdef int group, place, first, count, slot
    page += table_offset(trainer, position, street, block)
    for place in range(shape.size):
        if shape.actor[place] != position:
            continue
        first = first_action(shape, place)
        count, slot = stop_action(shape, place) - first, SLOT[street][place][first]
        for group in range(layer.groups):
            regrets = page + layer.bucket[group] * SLOTS + slot
            chances = &layer.chances[group][slot]
            low, middle = lanes_max(regrets[0], floor), lanes_max(regrets[1], floor)
            high = lanes_max(regrets[2], floor) if count == 3 else splat(0)
            scale = splat(1) / (low + middle + high)
            chances[0], chances[1] = low * scale, middle * scale
            if count == 3:
                chances[2] = high * scale


cdef inline void spread_reach(Layer* layer, int position, int street) noexcept nogil:
    """Follow each group's probabilities down the street."""
    cdef const StreetShape* shape = &SHAPE[street]
    cdef int item, group, place, action, spot, slot
    cdef lanes flow, step
    for group in range(layer.groups):
        layer.mass[group] = splat(0)
        layer.path[group][0] = splat(1)
    for item in range(layer.items):
        layer.mass[layer.group[item]] += layer.reach[item]
        layer.value[item] = splat(0)
    for place in range(shape.size):
        for action in range(first_action(shape, place), stop_action(shape, place)):
            spot, slot, flow = shape.next[place][action], SLOT[street][place][action], splat(0)
            for group in range(layer.groups):
                step = layer.path[group][place]
                if shape.actor[place] == position:
                    # Zero, rather than ever smaller numbers that end as slow denormals.
                    step *= layer.chances[group][slot]
                    step = if_greater(step, splat(1e-6), step, splat(0))
                layer.path[group][spot] = step
                flow += layer.mass[group] * step
            layer.flow[spot] = flow


cdef inline void show_down(Layer* own, const Layer* other, lanes stake, bint follows_path) noexcept nogil:
    """Value each level at each river exit, by a running sum of the other position's weaker hands."""
    cdef lanes[MAX_EXITS] margin, stakes
    cdef lanes here, value, total, weight, reach
    cdef const lanes* own_path
    cdef const lanes* other_path
    cdef lanes* gathered
    cdef int level, way
    for way in range(MAX_EXITS):
        margin[way] = splat(0) - other.flow[FIRST_EXIT + way]
        stakes[way] = stake + splat(SHAPE[RIVER].added[FIRST_EXIT + way][0])
    for level in range(own.items):
        own_path = &own.path[own.group[level]][FIRST_EXIT]
        other_path = &other.path[other.group[level]][FIRST_EXIT]
        gathered = own.gathered[own.group[level]]
        total, weight, reach = splat(0), splat(own.weight[level]), other.reach[level]
        for way in range(MAX_EXITS):
            here = reach * other_path[way]
            value = margin[way] + here
            margin[way] = value + here
            value *= stakes[way]
            gathered[way] += weight * value
            if follows_path:
                total += own_path[way] * value
        own.value[level] = total


cdef inline void value_folds(
    lanes* values, const Layer* other, int position, int street, lanes stake
) noexcept nogil:
    """What one holding gets from each fold of the street."""
    cdef const StreetShape* shape = &SHAPE[street]
    cdef int place, folder
    for place in range(shape.size):
        folder = shape.actor[place]
        values[place] = splat(0)
        if shape.next[place][FOLD] != NONE:
            values[place] = (stake + splat(shape.added[place][folder])) * other.flow[FIRST_FOLD + place]
            values[place] *= splat(-1 if folder == position else 1)


cdef inline void reply_on_river(Layer* own, const Layer* other, int position, lanes stake) noexcept nogil:
    """The adversary's river: each level takes its best action. Its groups are single levels."""
    cdef const StreetShape* shape = &SHAPE[RIVER]
    cdef lanes[SPOTS] values
    cdef lanes best, value, left, taken, share
    cdef int level, group, place, action, way, first, stop
    show_down(own, other, stake, False)
    value_folds(&values[FIRST_FOLD], other, position, RIVER, stake)
    for level in range(own.items):
        group, share = own.group[level], splat(<float>1 / own.weight[level])
        for way in range(MAX_EXITS):
            values[FIRST_EXIT + way] = own.gathered[group][way] * share
        for place in range(shape.size - 1, -1, -1):
            first, stop = first_action(shape, place), stop_action(shape, place)
            best = values[shape.next[place][first]]
            for action in range(first + 1, stop):
                value = values[shape.next[place][action]]
                best = lanes_max(best, value) if shape.actor[place] == position else best + value
            values[place], left = best, splat(1)
            if shape.actor[place] == position:
                for action in range(first, stop):
                    taken = if_greater(best, values[shape.next[place][action]], splat(0), left)
                    own.chances[group][SLOT[RIVER][place][action]] = taken
                    left -= taken
        own.fold_value[group] = values[0]
    spread_reach(own, position, RIVER)
    for level in range(own.items):
        own.value[level] = own.fold_value[own.group[level]]


cdef inline void update_regrets(
    Trainer* trainer, int position, int street, int block, lanes stake
) noexcept nogil:
    """Back each group's values up the street, add to its regrets, and complete its items' values."""
    cdef Layer* layer = &trainer.layers[position][street]
    cdef const Learning* side = trainer.sides[position]
    cdef const StreetShape* shape = &SHAPE[street]
    cdef Py_ssize_t offset, page = table_offset(trainer, position, street, block)
    cdef lanes[SPOTS] values
    cdef lanes[MAX_PLACES] folds
    cdef lanes mean, share, weight = splat(trainer.weight)
    cdef int group, item, place, action, way, first, stop, slot
    value_folds(folds, &trainer.layers[1 - position][street], position, street, stake)
    for group in range(layer.groups):
        offset, mean = page + layer.bucket[group] * SLOTS, splat(0)
        for way in range(shape.exits):
            values[FIRST_EXIT + way] = layer.gathered[group][way]
        for place in range(shape.size):
            values[FIRST_FOLD + place] = folds[place] * splat(layer.group_weight[group])
            mean += folds[place] * layer.path[group][FIRST_FOLD + place]
        layer.fold_value[group] = mean
        for place in range(shape.size - 1, -1, -1):
            first, stop, mean = first_action(shape, place), stop_action(shape, place), splat(0)
            if shape.actor[place] != position:
                for action in range(first, stop):
                    mean += values[shape.next[place][action]]
                values[place] = mean
                continue
            slot = SLOT[street][place][first] - first
            for action in range(first, stop):
                mean += layer.chances[group][slot + action] * values[shape.next[place][action]]
            values[place] = mean
            for action in range(first, stop):
                side.regrets[street][offset + slot + action] += weight * (
                    values[shape.next[place][action]] - mean
                )
            if trainer.averages and not side.adversary:
                # The small constant gives a sensible answer at spots that our own play never reaches.
                share = weight * weight * (layer.mass[group] * layer.path[group][place] + splat(1e-5))
                for action in range(first, stop):
                    side.totals[street][offset + slot + action] += share * layer.chances[group][slot + action]
    for item in range(layer.items):
        layer.value[item] += layer.fold_value[layer.group[item]]


cdef inline void pass_reach(const Layer* layer, Layer* later, int way) noexcept nogil:
    cdef int item
    for item in range(layer.items):
        later.reach[layer.onward[item]] += layer.reach[item] * layer.path[layer.group[item]][FIRST_EXIT + way]


cdef inline void take_value(Layer* layer, int item, int way, lanes value) noexcept nogil:
    layer.value[item] += layer.path[layer.group[item]][FIRST_EXIT + way] * value
    layer.gathered[layer.group[item]][way] += splat(layer.weight[item]) * value


cdef inline void visit_flop(Trainer* trainer) noexcept nogil:
    """Before the flop all lanes are alike. Here each way on gets a lane of its own."""
    cdef float[LANES] stakes
    cdef float* reach
    cdef Layer* layer
    cdef Layer* later
    cdef int position, item, way
    stakes[LANES - 1] = 0
    for position in range(2):
        layer, later = &trainer.layers[position][PREFLOP], &trainer.layers[position][FLOP]
        memset(later.reach, 0, later.items * sizeof(lanes))
        for way in range(SHAPE[PREFLOP].exits):
            stakes[way] = SHAPE[PREFLOP].added[FIRST_EXIT + way][0]
            for item in range(layer.items):
                reach = <float*>&later.reach[layer.onward[item]]
                reach[way] += layer.weight[item] * lane(layer.path[layer.group[item]][FIRST_EXIT + way], 0)
    visit_street(trainer, FLOP, 0, <lanes*>stakes)
    for position in range(2):
        layer, later = &trainer.layers[position][PREFLOP], &trainer.layers[position][FLOP]
        for item in range(layer.items):
            for way in range(SHAPE[PREFLOP].exits):
                take_value(layer, item, way, splat(lane(later.value[layer.onward[item]], way)))


cdef inline void visit_next_street(
    Trainer* trainer, int street, int block, int way, lanes stake
) noexcept nogil:
    cdef Layer* layer
    cdef Layer* later
    cdef int position, item
    for position in range(2):
        later = &trainer.layers[position][street + 1]
        memset(later.reach, 0, later.items * sizeof(lanes))
        pass_reach(&trainer.layers[position][street], later, way)
    stake += splat(SHAPE[street].added[FIRST_EXIT + way][0])
    visit_street(trainer, street + 1, block * MAX_EXITS + way, &stake)
    for position in range(2):
        layer, later = &trainer.layers[position][street], &trainer.layers[position][street + 1]
        for item in range(layer.items):
            take_value(layer, item, way, later.value[layer.onward[item]])


cdef wide_void visit_street(Trainer* trainer, int street, int block, const lanes* stake) noexcept nogil:
    """From both positions' reach at one block of entries, learn there and below, and leave their values."""
    cdef Layer* layer
    cdef int position, way, replier = NONE
    for position in range(2):
        layer = &trainer.layers[position][street]
        memset(layer.gathered, 0, layer.groups * sizeof(layer.gathered[0]))
        if street == RIVER and trainer.sides[position].adversary:
            replier = position
        else:
            match_regrets(trainer, position, street, block)
            spread_reach(layer, position, street)
    if street == PREFLOP:
        visit_flop(trainer)
    elif street < RIVER:
        for way in range(MAX_EXITS):
            visit_next_street(trainer, street, block, way, stake[0])
    elif replier != NONE:
        reply_on_river(&trainer.layers[replier][RIVER], &trainer.layers[1 - replier][RIVER], replier, stake[0])
    for position in range(2):
        if position != replier:
            if street == RIVER:
                layer = &trainer.layers[1 - position][RIVER]
                show_down(&trainer.layers[position][RIVER], layer, stake[0], True)
            update_regrets(trainer, position, street, block, stake[0])


cdef void iterate(Trainer* trainer, int64_t iteration) noexcept nogil:
    cdef float[LANES] no_stake
    cdef Layer* layer
    cdef int position, item, index
    memset(no_stake, 0, sizeof(no_stake))
    for position in range(2):
        layer = &trainer.layers[position][PREFLOP]
        for item in range(layer.items):
            for index in range(LANES):
                (<float*>&layer.reach[item])[index] = layer.weight[item]
    trainer.weight = (iteration + 1) * 1e-4
    visit_street(trainer, PREFLOP, 0, <lanes*>no_stake)


cdef void deal_layers(Trainer* trainer, int position, const uint8_t* board, const Levels* levels) noexcept nogil:
    cdef const Learning* side = trainer.sides[position]
    cdef uint8_t[4][HOLDINGS] buckets
    cdef int street, holding
    for street in range(4):
        trainer.layers[position][street].kind = board_kind(side.cards, board, street)
        if street < RIVER:
            hand_buckets_of_all(side.cards, board, street, buckets[street])
    if side.adversary:
        trainer.layers[position][FLOP].kind = board_row(board, FLOP).row - FIRST_FLOP_ROW
    for holding in range(HOLDINGS):
        if levels.of[holding] < levels.count:
            buckets[RIVER][holding] = side.cards.lookup[RIVER][levels.standing[levels.of[holding]]]
    build_layers(trainer.layers[position], buckets[0], levels.of, levels.count, HOLDINGS, side.adversary)


cdef lanes* new_table(dict tables, str name, int kinds, int street, int buckets) except NULL:
    shape = (kinds, BLOCKS[street], 2, buckets, SLOTS, LANES)
    cdef size_t size = kinds * BLOCKS[street] * 2 * <size_t>buckets * SLOTS * sizeof(lanes)
    cdef Scratch memory = Scratch(size)
    raw = np.asarray(memory.array)
    start = <size_t>memory.data - raw.ctypes.data
    tables[f"{name}_{street}"] = raw[start:start + size].view(np.float32).reshape(shape)
    return <lanes*>memory.data


cdef class Solver:
    """The regrets and summed strategies of a bucketed game. `train` may run in several threads at once."""

    cdef Learning own
    cdef Learning adversary
    cdef double adversary_share
    cdef readonly Buckets buckets
    cdef readonly dict tables

    def __cinit__(self, Buckets buckets not None, double adversary_share):
        cdef int street, kinds, count
        self.buckets, self.adversary_share, self.tables = buckets, adversary_share, {}
        self.own.cards = self.adversary.cards = &buckets.cards
        self.adversary.adversary = True
        need_strength()
        for street in range(4):
            kinds, count = buckets.cards.kinds[street], buckets.cards.hand_buckets[street]
            self.own.regrets[street] = new_table(self.tables, "regrets", kinds, street, count)
            self.own.totals[street] = new_table(self.tables, "totals", kinds, street, count)
            if adversary_share > 0 and street < RIVER:
                kinds = FIRST_TURN_ROW - FIRST_FLOP_ROW if street == FLOP else kinds
                self.adversary.regrets[street] = new_table(self.tables, "adversary", kinds, street, count)

    cdef void seat(self, Trainer* trainer, uint64_t* state) noexcept nogil:
        """Self-play teaches both positions and the adversary only one, so it is met twice as often."""
        trainer.sides[0] = trainer.sides[1] = &self.own
        if random_share(state) * (1 + self.adversary_share) < 2 * self.adversary_share:
            trainer.sides[random_below(state, 2)] = &self.adversary

    def train(self, uint64_t seed, int64_t start, int64_t stop):
        """Run these iterations, each on a board of its own."""
        cdef Scratch memory = Scratch(sizeof(Trainer))
        cdef Trainer* trainer = <Trainer*>memory.data
        cdef Levels levels
        cdef uint8_t[5] board
        cdef uint64_t state
        cdef int64_t iteration
        with nogil:
            for iteration in range(start, stop):
                state = stream_at(seed, iteration)
                draw_cards(&state, 0, board, 5)
                find_levels(board, &levels)
                self.seat(trainer, &state)
                deal_layers(trainer, 0, board, &levels)
                deal_layers(trainer, 1, board, &levels)
                trainer.averages = iteration % 4 == 0  # the sum moves slowly, and costs memory traffic
                iterate(trainer, iteration)

    def train_without_board(self, int cards, int64_t iterations):
        """Solve hold'em's betting with one of `cards` ranks dealt to each player: a game with a known answer."""
        cdef Scratch memory = Scratch(sizeof(Trainer))
        cdef Trainer* trainer = <Trainer*>memory.data
        cdef uint8_t[4][HOLDINGS] buckets
        cdef uint64_t state = 0
        cdef int64_t iteration
        cdef int street, card, position
        if not 0 < cards <= min(MAX_LEVELS, *self.buckets.hand_buckets):
            raise ValueError("each card needs a bucket on every street")
        for street in range(4):
            for card in range(cards):
                buckets[street][card] = card
        trainer.averages = True
        for iteration in range(iterations):
            self.seat(trainer, &state)
            for position in range(2):
                build_layers(
                    trainer.layers[position], buckets[0], buckets[RIVER], cards, cards,
                    trainer.sides[position].adversary,
                )
            iterate(trainer, iteration)

    def average(self, int street):
        """The average strategy of a street, as a (buckets, nodes of the street, 3) array."""
        totals = self.tables[f"totals_{street}"]
        cdef const StreetShape* shape = &SHAPE[street]
        kinds, blocks, _, buckets = totals.shape[:4]
        used = shape.entries // blocks
        sums = np.zeros((kinds, buckets, used, blocks, shape.size, 3), np.float32)
        for place in range(shape.size):
            for action in range(first_action(shape, place), stop_action(shape, place)):
                summed = totals[:, :, shape.actor[place], :, SLOT[street][place][action], :used]
                sums[..., place, action] = summed.transpose(0, 2, 3, 1)
        sums[..., CALL] += np.float32(1e-30)  # a bucket that was never dealt calls
        sums /= sums.sum(axis=5, keepdims=True)
        return sums.reshape(kinds * buckets, shape.entries * shape.size, 3)
