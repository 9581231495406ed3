# Random numbers in bulk, and the single-precision functions that shape them.
#
# The functions are series in plain arithmetic: unlike the C library's, they vectorise, and they round
# alike on every CPU. A `vectorised` function is also compiled for AVX2, which is chosen at run time.

cdef extern from *:
    """
    #if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(HOLDEM_NARROW)
    #define LAB_CLONES __attribute__((target_clones("avx2", "default")))
    #else
    #define LAB_CLONES
    #endif
    """
    ctypedef void vectorised "LAB_CLONES void"
    int lowest_bit "__builtin_ctz" (unsigned int) nogil

cdef enum:
    LANES = 32
    POOL = 512

cdef struct Stream:
    uint32_t state[4][LANES]
    uint32_t bits[POOL]
    float normals[POOL]
    float exponentials[POOL]
    int bits_left
    int exponentials_left
    int normals_left

cdef union Word:
    float real
    int32_t whole


cdef inline Py_ssize_t padded(Py_ssize_t count) noexcept nogil:
    return (count + LANES - 1) // LANES * LANES


cdef vectorised fill_bits(Stream* stream, uint32_t* out, Py_ssize_t count) noexcept nogil:
    """Write `padded(count)` words from parallel xoshiro128++ generators (Blackman and Vigna)."""
    cdef uint32_t state[4][LANES]
    cdef uint32_t a, b, c, d
    cdef Py_ssize_t block, lane
    memcpy(state, stream.state, sizeof(state))
    for block in range(padded(count) // LANES):
        for lane in range(LANES):
            a, b, c, d = state[0][lane], state[1][lane], state[2][lane], state[3][lane]
            out[block * LANES + lane] = (((a + d) << 7) | ((a + d) >> 25)) + a
            c ^= a
            d ^= b
            state[0][lane] = a ^ d
            state[1][lane] = b ^ c
            state[2][lane] = c ^ (b << 9)
            state[3][lane] = (d << 11) | (d >> 21)
    memcpy(stream.state, state, sizeof(state))


cdef inline float unit(uint32_t bits) noexcept nogil:
    """A uniform number strictly between 0 and 1."""
    return <float><int32_t>((bits >> 8) | 1) * <float>(1.0 / 16777216.0)


cdef inline float series_log(float x) noexcept nogil:
    cdef Word word
    word.real = x
    cdef int32_t exponent = (word.whole - 0x3F3504F3) >> 23  # leaves a mantissa within sqrt(2) of 1
    word.whole -= exponent * 0x800000
    cdef float s = (word.real - <float>1) / (word.real + <float>1)
    cdef float q = s * s
    return <float>exponent * <float>0.6931471805599453 + s * (
        <float>2 + q * (<float>(2.0 / 3.0) + q * (<float>(2.0 / 5.0) + q * <float>(2.0 / 7.0)))
    )


cdef inline float series_expm1(float x) noexcept nogil:
    """exp(x) - 1 for x >= 0, from the series at x / 16. Good to 0.1% up to x = 10."""
    cdef float y = x * <float>0.0625
    y += y * y * (
        <float>0.5 + y * (<float>(1.0 / 6.0) + y * (<float>(1.0 / 24.0) + y * <float>(1.0 / 120.0)))
    )
    y *= y + <float>2
    y *= y + <float>2
    y *= y + <float>2
    return y * (y + <float>2)


cdef vectorised fill_exponentials(const uint32_t* bits, float* out, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(count):
        out[i] = -series_log(unit(bits[i]))


cdef vectorised fill_steps(
    const uint32_t* bits, const float* squares, float factor, float* out, Py_ssize_t count
) noexcept nogil:
    """Write `count` (x, y) pairs in uniform directions, each of length sqrt(factor * squares[i])."""
    cdef Py_ssize_t i
    cdef float angle, q, sine, length
    for i in range(count):
        angle = (unit(bits[i]) - <float>0.5) * <float>3.141592653589793
        q = angle * angle
        sine = angle + angle * q * (
            <float>(-1.0 / 6.0)
            + q * (<float>(1.0 / 120.0) + q * (<float>(-1.0 / 5040.0) + q * <float>(1.0 / 362880.0)))
        )
        length = sqrtf(factor * squares[i])
        out[2 * i] = length * sine
        length *= <float>(<int32_t>(bits[i] & 2) - 1)
        out[2 * i + 1] = length * sqrtf(fabsf(<float>1 - sine * sine))


cdef inline uint32_t next_bits(Stream* stream) noexcept nogil:
    if stream.bits_left == 0:
        fill_bits(stream, stream.bits, POOL)
        stream.bits_left = POOL
    stream.bits_left -= 1
    return stream.bits[stream.bits_left]


cdef inline float next_unit(Stream* stream) noexcept nogil:
    return unit(next_bits(stream))


cdef inline float next_exponential(Stream* stream) noexcept nogil:
    cdef uint32_t bits[POOL]
    if stream.exponentials_left == 0:
        fill_bits(stream, bits, POOL)
        fill_exponentials(bits, stream.exponentials, POOL)
        stream.exponentials_left = POOL
    stream.exponentials_left -= 1
    return stream.exponentials[stream.exponentials_left]


cdef void refill_normals(Stream* stream) noexcept nogil:
    """Box and Muller's transform."""
    cdef uint32_t bits[POOL]
    cdef float squares[POOL]
    fill_bits(stream, bits, POOL)
    fill_exponentials(bits, squares, POOL // 2)
    fill_steps(&bits[POOL // 2], squares, 2, stream.normals, POOL // 2)
    stream.normals_left = POOL


cdef inline float next_normal(Stream* stream) noexcept nogil:
    if stream.normals_left == 0:
        refill_normals(stream)
    stream.normals_left -= 1
    return stream.normals[stream.normals_left]


cdef float next_gamma(Stream* stream, float shape) noexcept nogil:
    """Marsaglia and Tsang's method, for a shape of at least 1."""
    cdef float d = shape - <float>(1.0 / 3.0)
    cdef float c = <float>1 / sqrtf(9 * d)
    cdef float z, v, u
    while True:
        z = next_normal(stream)
        v = 1 + c * z
        if v <= 0:
            continue
        v, u, z = v * v * v, next_unit(stream), z * z
        if u < 1 - <float>0.0331 * z * z or series_log(u) < z / 2 + d * (1 - v + series_log(v)):
            return d * v


@cython.final
cdef class Draws:
    """The kernels' source of chance, seeded from a NumPy generator."""

    cdef Stream stream

    def __init__(self, rng):
        cdef uint32_t[::1] seeds = rng.integers(1, 1 << 32, 4 * LANES, dtype=np.uint32)
        memcpy(self.stream.state, &seeds[0], sizeof(self.stream.state))
