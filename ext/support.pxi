# Vector lanes (see lanes.h), bit counting, and a random stream that is the same on every machine.

cdef extern from "lanes.h" nogil:
    # Cython takes `lanes` for a float, so + - * / work on it, lane by lane. Mix it with no C double
    # or literal: use splat(). A function that returns `wide_void` also gets an AVX2 copy, with all that
    # it calls inlined.
    ctypedef float lanes
    ctypedef void wide_void "WIDE void"
    ctypedef void unrolled_void "WIDE UNROLLED void"  # the same, with short loops of fixed length written out
    lanes splat(float x)
    float lane(lanes v, int index)
    lanes byte_lanes(const uint32_t* words, unsigned index)
    lanes if_greater(lanes a, lanes b, lanes yes, lanes no)
    lanes lanes_max(lanes a, lanes b)
    lanes lanes_min(lanes a, lanes b)
    lanes lanes_exp(lanes x)
    float lanes_sum(lanes v)
    void prefetch "__builtin_prefetch"(const void* address)
    int count_bits "__builtin_popcountll"(uint64_t bits)
    int lowest_bit "__builtin_ctzll"(uint64_t bits)
    void prefetch "__builtin_prefetch"(const void* address)

cdef enum:
    LANES = 8


cdef inline uint64_t next_random(uint64_t* state) noexcept nogil:
    """SplitMix64 (Steele, Lea and Flood, 2014)."""
    state[0] += 0x9E3779B97F4A7C15ULL
    cdef uint64_t bits = state[0]
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline uint64_t stream_at(uint64_t seed, uint64_t index) noexcept nogil:
    """The state of the seed's index-th stream, so that work can be split in any way."""
    cdef uint64_t state = next_random(&seed) ^ (index * 0xD1342543DE82EF95ULL)
    return next_random(&state)


cdef inline int random_below(uint64_t* state, int limit) noexcept nogil:
    return <int>(((next_random(state) >> 32) * <uint64_t>limit) >> 32)


cdef inline double random_share(uint64_t* state) noexcept nogil:
    return (next_random(state) >> 11) / 9007199254740992.0


cdef class Scratch:
    """Zeroed memory on a cache line, which lives as long as this object does."""

    cdef object array
    cdef void* data

    def __cinit__(self, size_t size):
        cdef uint8_t[::1] memory = np.zeros(size + 64, np.uint8)
        self.array = memory
        self.data = &memory[(64 - <size_t>&memory[0] % 64) % 64]
