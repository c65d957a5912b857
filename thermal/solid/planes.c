/* One multigrid cycle for an extruded mesh: planes are solved exactly, and every second one is dropped for the
 * next level. All planes share the plan's sparse factor pattern, so eight are solved at once in vector lanes.
 * Single precision is enough for an iteration's update, as no sum here takes a difference of large terms. */

#include <stdint.h>
#include <string.h>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define WIDE __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define WIDE
#endif
#define INLINE static inline __attribute__((always_inline))

/* An update dies away ahead of the heat, and subnormal numbers are slow. */
#ifdef __SSE2__
#include <xmmintrin.h>
#define FLUSH const unsigned mode = _mm_getcsr(); _mm_setcsr(mode | 0x8040)
#define RESTORE _mm_setcsr(mode)
#else
#define FLUSH
#define RESTORE
#endif

typedef float eight __attribute__((vector_size(32), aligned(4), may_alias));
#define AT(address) (*(eight *)(address))
#define EACH(v) _Pragma("GCC unroll 4") for (int v = 0; v < 8 * n; v += 8)
#define TINY 1e-20f /* the storage where a plane has no node */
#define MAX_LEVELS 32

/* The plan's points are numbered in the order of elimination. On several ranks, each has its ``inner`` points and
 * then the seam: all points that any two ranks share. Eliminating the inner points leaves each rank with a part of
 * the seam's equations. These are added up, and every rank solves them, so the cycle is that of one rank. */
typedef struct {
    int64_t size, links, points, edges, planes, entries;
    const int32_t *start, *row;                     /* the factor below its diagonal, by column */
    const int32_t *row_start, *row_entry, *column;  /* and by row */
    const int32_t *edge_start, *low, *high;         /* the plan's edges, by their lower point */
    const int64_t *node_at, *link_at;               /* in the first level's arrays: see ``Level`` */
    double *values, *link; /* the diagonal for factor; the right side, then the result, for solve */
    int64_t inner, lead;       /* what all ranks know of the seam counts only on the one that leads */
    int32_t *parcel;           /* room for floats, to be added up over the ranks */
    const int64_t *length;     /* rising: each that ``add_up`` can be asked for */
    const int64_t *exchange;   /* for each length, the address of a function that adds up so many */
} Planes;

/* Each array has a half for the even planes and one for the odd, with ``width`` lanes for each point, edge
 * or entry. ``down`` links a plane with the next, and ``across`` the ends of an edge. */
typedef struct {
    int64_t planes, width, half;
    float *storage, *down, *across, *right, *x, *inverse, *factor;
} Level;

/* Returns the number of levels. After the last comes the scratch, and ``*total`` counts all the floats. */
static int lay_out(const Planes *m, float *memory, Level *levels, int64_t *total) {
    int64_t at = 0;
    for (int64_t planes = m->planes, count = 0;; planes = (planes + 1) / 2) {
        const int64_t width = (planes + 15) / 16 * 8, half = m->points * width;
        Level *l = levels + count++;
        *l = (Level){planes, width, half};
        float **arrays[] = {&l->storage, &l->down, &l->across, &l->right, &l->x, &l->inverse, &l->factor};
        const int64_t rows[] = {m->points, m->points, m->edges, m->points, m->points, m->points, m->entries};
        for (int a = 0; a < 7; a++) *arrays[a] = memory ? memory + at : 0, at += 2 * rows[a] * width;
        if (planes == 1) {
            levels[count].storage = memory ? memory + at : 0;
            *total = at + m->points * (64 + 2 * levels->width);
            return count;
        }
    }
}

int64_t floats_needed(const Planes *m) {
    Level levels[MAX_LEVELS];
    int64_t total;
    lay_out(m, 0, levels, &total);
    return total;
}

INLINE int64_t lane(const Level *l, int64_t rows, int64_t row, int64_t plane) {
    return ((plane & 1) * rows + row) * l->width + (plane >> 1);
}

/* Adds up the first ``lanes`` of each of some rows over the ranks. */
INLINE void add_up(const Planes *m, float *values, int64_t rows, int64_t width, int64_t lanes) {
    if (!rows) return;
    int k = 0;
    while (m->length[k] < rows * lanes) k++;
    for (int64_t i = 0; i < rows; i++) memcpy(m->parcel + i * lanes, values + i * width, lanes * sizeof *values);
    ((void (*)(void))(intptr_t)m->exchange[k])();
    for (int64_t i = 0; i < rows; i++) memcpy(values + i * width, m->parcel + i * lanes, lanes * sizeof *values);
}

static void add_up_seam(const Planes *m, const Level *l, float *values) {
    add_up(m, values + m->inner * l->width, m->inner < m->points ? 2 : 0, l->half, l->half - m->inner * l->width);
}

/* L·D·Lᵀ of 8·n planes. ``inverse`` comes with each row's sum, and a pivot is that plus the row's links. */
INLINE void eliminate(const Planes *m, int64_t width, const float *across, float *inverse, float *factor,
                      float *scratch, const int seam, const int n) {
    float *work = scratch, *sum = scratch + 32 * m->points;
    for (int64_t j = seam ? m->inner : 0; j < m->points; j++) {
        eight own[4], by[4], pivot[4];
        EACH(v) own[v / 8] = AT(inverse + j * width + v);
        for (int64_t p = m->start[j]; p < m->start[j + 1]; p++)
            EACH(v) AT(work + m->row[p] * 8 * n + v) = seam ? AT(factor + p * 8 * n + v) : (eight){0};
        for (int64_t e = m->edge_start[j]; !seam && e < m->edge_start[j + 1]; e++)
            EACH(v) AT(work + m->high[e] * 8 * n + v) = AT(across + e * width + v);
        for (int64_t r = m->row_start[j]; r < m->row_start[j + 1]; r++) {
            const int64_t p = m->row_entry[r], k = m->column[p], end = m->start[k + 1];
            if ((k >= m->inner) != seam) continue;
            EACH(v) {
                own[v / 8] += AT(factor + p * 8 * n + v) * AT(sum + k * 8 * n + v);
                by[v / 8] = AT(factor + p * 8 * n + v) * AT(work + k * 8 * n + v);
            }
            for (int64_t q = p + 1; q < end; q++) {
                float *to = work + m->row[q] * 8 * n;
                EACH(v) AT(to + v) += by[v / 8] * AT(factor + q * 8 * n + v);
            }
        }
        if (!seam && j >= m->inner) { /* this rank's part of the seam, which is not yet eliminated */
            EACH(v) AT(inverse + j * width + v) = own[v / 8];
            for (int64_t p = m->start[j]; p < m->start[j + 1]; p++)
                EACH(v) AT(factor + p * 8 * n + v) = AT(work + m->row[p] * 8 * n + v);
            continue;
        }
        EACH(v) AT(sum + j * 8 * n + v) = pivot[v / 8] = own[v / 8];
        for (int64_t p = m->start[j]; p < m->start[j + 1]; p++) EACH(v) pivot[v / 8] += AT(work + m->row[p] * 8 * n + v);
        EACH(v) AT(work + j * 8 * n + v) = pivot[v / 8], AT(inverse + j * width + v) = by[v / 8] = 1 / pivot[v / 8];
        for (int64_t p = m->start[j]; p < m->start[j + 1]; p++)
            EACH(v) AT(factor + p * 8 * n + v) = AT(work + m->row[p] * 8 * n + v) * by[v / 8];
    }
}

INLINE void count_once(const Planes *m, int64_t width, float *values, const int n) {
    for (int64_t j = m->inner; !m->lead && j < m->points; j++) EACH(v) AT(values + j * width + v) = (eight){0};
}

INLINE void factor_lanes(const Planes *m, int64_t width, const float *across, float *inverse, float *factor,
                         float *scratch, const int n) {
    const int64_t first = m->start[m->inner];
    count_once(m, width, inverse, n);
    eliminate(m, width, across, inverse, factor, scratch, 0, n);
    add_up(m, inverse + m->inner * width, m->points - m->inner, width, 8 * n);
    add_up(m, factor + first * 8 * n, m->entries - first, 8 * n, 8 * n);
    eliminate(m, width, across, inverse, factor, scratch, 1, n);
}

INLINE void solve_lanes(const Planes *m, int64_t width, const float *inverse, const float *factor, float *x,
                        const int n) {
    const int32_t *start = m->start, *row = m->row;
    const int64_t points = m->points;
    eight own[4];
    count_once(m, width, x, n);
    for (int64_t j = 0; j < points; j++) {
        if (j == m->inner) add_up(m, x + j * width, points - j, width, 8 * n);
        EACH(v) own[v / 8] = AT(x + j * width + v);
        for (int64_t p = start[j], end = start[j + 1]; p < end; p++) {
            float *to = x + row[p] * width;
            EACH(v) AT(to + v) += AT(factor + p * 8 * n + v) * own[v / 8];
        }
    }
    for (int64_t j = points - 1; j >= 0; j--) {
        EACH(v) own[v / 8] = AT(x + j * width + v) * AT(inverse + j * width + v);
        for (int64_t p = start[j + 1] - 1, end = start[j]; p >= end; p--)
            EACH(v) own[v / 8] += AT(factor + p * 8 * n + v) * AT(x + row[p] * width + v);
        EACH(v) AT(x + j * width + v) = own[v / 8];
    }
}

/* Calls a function for up to 32 lanes at a time, with their number known to the compiler. */
#define IN_LANES(function, ...)                                  \
    for (int64_t at = 0; at < l->width; at += 32) {              \
        float *factor = l->factor + (odd * l->width + at) * m->entries; \
        switch (l->width - at) {                                 \
        case 8: function(m, l->width, __VA_ARGS__, 1); break;    \
        case 16: function(m, l->width, __VA_ARGS__, 2); break;   \
        case 24: function(m, l->width, __VA_ARGS__, 3); break;   \
        default: function(m, l->width, __VA_ARGS__, 4);          \
        }                                                        \
    }

/* An odd plane's storage and links go to the even planes beside it, by how firmly it is tied to each. */
WIDE static void coarsen(const Planes *m, const Level *l, const Level *c, float *scratch) {
    const int64_t width = l->width, half = l->half;
    float *to_before = scratch, *to_after = scratch + half;
    for (int64_t i = 0; i < half; i++) {
        float by = 1 / (l->down[i] + l->down[half + i] + l->storage[half + i]);
        to_before[i] = l->down[i] * by, to_after[i] = l->down[half + i] * by;
    }
    for (int64_t i = 0; i < 2 * c->half; i++) c->storage[i] = TINY;
    for (int64_t i = 0; i < m->points; i++) {
        float carried = 0;
        for (int64_t k = 0, at = i * width; k < c->planes; k++, at++) {
            c->storage[lane(c, m->points, i, k)] = l->storage[at] + l->storage[half + at] * to_before[at] + carried;
            c->down[lane(c, m->points, i, k)] = l->down[at] * to_after[at];
            carried = l->storage[half + at] * to_after[at];
        }
    }
    float before[width], after[width + 1];
    after[0] = 0;
    for (int64_t e = 0; e < m->edges; e++) {
        const float *even = l->across + e * width, *odd = even + m->edges * width;
        const float *b = to_before + m->low[e] * width, *a = to_after + m->low[e] * width;
        const float *bb = to_before + m->high[e] * width, *aa = to_after + m->high[e] * width;
        for (int64_t k = 0; k < width; k++) { /* a link goes only where both its ends do */
            float up = b[k] < bb[k] ? b[k] : bb[k], down = a[k] < aa[k] ? a[k] : aa[k];
            float share = odd[k] * (a[k] + b[k] + aa[k] + bb[k]) / (2 * (up + down) + TINY);
            before[k] = even[k] + share * up, after[k + 1] = share * down;
        }
        for (int64_t k = 0; k < c->planes; k++) c->across[lane(c, m->edges, e, k)] = before[k] + after[k];
    }
}

/* Returns 1 if a plane's matrix is not positive definite. */
WIDE int factor(const Planes *matrix, float *memory) {
    const Planes own = *matrix, *m = &own;
    Level levels[MAX_LEVELS];
    int64_t total;
    int failed = 0;
    const int count = lay_out(m, memory, levels, &total);
    float *scratch = levels[count].storage;
    FLUSH;
    for (int64_t i = 0; i < 2 * levels->half; i++) levels->storage[i] = TINY;
    memset(levels->down, 0, (levels->right - levels->down) * sizeof *memory);
    for (int64_t i = 0; i < m->size; i++) levels->storage[m->node_at[i]] = m->values[i];
    for (int64_t i = 0; i < m->links; i++) levels->down[m->link_at[i]] += (float)m->link[i];
    add_up_seam(m, levels, levels->storage), add_up_seam(m, levels, levels->down);
    for (const Level *l = levels; l < levels + count; l++) {
        const int64_t half = l->half;
        if (l + 1 < levels + count) coarsen(m, l, l + 1, scratch);
        /* The last odd lane of a point links nothing, so it may stand before the next point's first. */
        for (int64_t i = 0; i < half; i++) {
            l->inverse[i] = l->storage[i] + l->down[i] + (i ? l->down[half + i - 1] : 0);
            l->inverse[half + i] = l->storage[half + i] + l->down[i] + l->down[half + i];
        }
        for (int odd = 0; odd < 2; odd++)
            IN_LANES(factor_lanes, l->across + odd * m->edges * l->width + at, l->inverse + odd * half + at, factor, scratch)
        for (int64_t i = 0; i < 2 * half; i++) failed |= !(l->inverse[i] > 0);
    }
    RESTORE;
    return failed;
}

/* Solves the odd or the even planes, with the others held as they are. */
WIDE static void relax(const Planes *m, const Level *l, int odd) {
    const int64_t half = l->half;
    const float *restrict down = l->down, *restrict right = l->right;
    float *x = l->x;
    if (odd)
        for (int64_t i = 0; i < half; i++)
            x[half + i] = right[half + i] + down[i] * x[i] + (i + 1 < half ? down[half + i] * x[i + 1] : 0);
    else
        for (int64_t i = 0; i < half; i++)
            x[i] = right[i] + down[i] * x[half + i] + (i ? down[half + i - 1] * x[half + i - 1] : 0);
    IN_LANES(solve_lanes, l->inverse + odd * half + at, factor, x + odd * half + at)
}

WIDE void solve(const Planes *matrix, float *memory) {
    const Planes own = *matrix, *m = &own;
    Level levels[MAX_LEVELS];
    int64_t total;
    const Level *last = levels + lay_out(m, memory, levels, &total) - 1;
    FLUSH;
    for (int64_t i = m->inner * levels->width; i < levels->half; i++) levels->right[i] = levels->right[levels->half + i] = 0;
    for (int64_t i = 0; i < m->size; i++) levels->right[m->node_at[i]] = m->values[i];
    add_up_seam(m, levels, levels->right);
    for (const Level *l = levels; l <= last; l++) {
        memset(l->x, 0, 2 * l->half * sizeof *memory);
        relax(m, l, 0);
        if (l == last) break;
        relax(m, l, 1);
        /* What the even planes now lack is the heat that the odd ones send them. */
        const float *odd = l->x + l->half;
        for (int64_t i = 0; i < m->points; i++) {
            float carried = 0;
            for (int64_t k = 0, at = i * l->width; k < l[1].planes; k++, at++) {
                l[1].right[lane(l + 1, m->points, i, k)] = l->down[at] * odd[at] + carried;
                carried = l->down[l->half + at] * odd[at];
            }
        }
    }
    for (const Level *l = last - 1; l >= levels; l--) {
        for (int64_t i = 0; i < m->points; i++)
            for (int64_t k = 0; k < l[1].planes; k++) l->x[i * l->width + k] += l[1].x[lane(l + 1, m->points, i, k)];
        relax(m, l, 1), relax(m, l, 0);
    }
    for (int64_t i = 0; i < m->size; i++) m->values[i] = levels->x[m->node_at[i]];
    RESTORE;
}
