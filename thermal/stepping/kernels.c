/* The stepper's inner loops. thermal/kernels.py builds this file where a C compiler is at hand.
 * Each function has a NumPy or LAPACK twin in equation.py or algebra.py, and a test holds them equal. */

#include <math.h>
#include <stdint.h>
#include <string.h>

/* The processor is asked at load time, so one build serves every node of a cluster. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define WIDE __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define WIDE
#endif

typedef double four __attribute__((vector_size(32), aligned(8), may_alias));
#define FOUR(address) (*(four *)(address))
#define EACH(n) _Pragma("GCC unroll 4") for (int n = 0; n < 4; n++)
#define SUM(v) ((v[0] + v[1]) + (v[2] + v[3]))

typedef struct {
    int64_t size, slots, links, ties, outers, rows; /* ties are the tangent's links */
    double per_k, kelvin;
    const int32_t *node, *first_slot, *second_slot, *first, *second, *outer, *tie_first, *tie_second;
    const double *volume, *table, *row_at_0, *conductance, *tie_conductance, *loss, *loss4;
    double *scratch; /* one value for each slot */
    const double *theta;
    double *at_slots, *at_outers, *at_links, *result; /* what is given and returned */
} Equation;

/* A wild iterate, or NaN, reads a wrong row but never leaves the table. */
static inline const double *look_up(const Equation *e, int64_t slot, double theta) {
    double row = theta * e->per_k + e->row_at_0[slot];
    double last = e->rows - 1;
    row = row > 0 ? row : 0;
    return e->table + 4 * (int64_t)(row < last ? row : last);
}

WIDE void heat(const Equation *equation) {
    const Equation e = *equation;
    double *out = e.at_slots;
    for (int64_t s = 0; s < e.slots; s++) {
        double t = e.theta[e.node[s]];
        const double *row = look_up(&e, s, t);
        out[s] = (row[0] + row[2] * t) * e.volume[s];
    }
}

static inline double taken_in(const Equation *e, int64_t o) {
    double t = e->theta[e->outer[o]], square = (t + e->kelvin) * (t + e->kelvin);
    return e->at_outers[o] - e->loss[o] * t - e->loss4[o] * square * square;
}

void inflow(const Equation *e) {
    for (int64_t o = 0; o < e->outers; o++) e->at_outers[o] = taken_in(e, o);
}

WIDE void residual(const Equation *equation, double rate) {
    const Equation e = *equation;
    double *past = e.at_slots, *out = e.result;
    memset(out, 0, e.size * sizeof *out);
    for (int64_t s = 0; s < e.slots; s++) {
        double t = e.theta[e.node[s]];
        const double *row = look_up(&e, s, t);
        out[e.node[s]] += (row[0] + row[2] * t) * e.volume[s] * rate + past[s];
        e.scratch[s] = row[1] + row[3] * t;
    }
    for (int64_t l = 0; l < e.links; l++) {
        double flow = (e.scratch[e.first_slot[l]] - e.scratch[e.second_slot[l]]) * e.conductance[l];
        out[e.first[l]] += flow;
        out[e.second[l]] -= flow;
    }
    for (int64_t o = 0; o < e.outers; o++) out[e.outer[o]] -= taken_in(&e, o);
}

WIDE void tangent(const Equation *equation, double rate) {
    const Equation e = *equation;
    double *diagonal = e.result, *link = e.at_links;
    memset(diagonal, 0, e.size * sizeof *diagonal);
    for (int64_t s = 0; s < e.slots; s++) {
        const double *row = look_up(&e, s, e.theta[e.node[s]]);
        diagonal[e.node[s]] += row[2] * e.volume[s] * rate;
        e.scratch[s] = row[3] / 2;
    }
    for (int64_t l = 0; l < e.ties; l++)
        link[l] = (e.scratch[e.tie_first[l]] + e.scratch[e.tie_second[l]]) * e.tie_conductance[l];
    for (int64_t o = 0; o < e.outers; o++) {
        double t = fabs(e.theta[e.outer[o]] + e.kelvin);
        diagonal[e.outer[o]] += e.loss[o] + 4 * e.loss4[o] * t * t * t;
    }
}

/* Materials that have dried: the twins of these are in drying.py. */
typedef struct {
    double same;
    const double *peak, *dry;       /* each slot's highest temperature so far; rows like those of table */
    double *highest, *conductivity; /* scratch for each slot */
} Memory;

/* A slot's enthalpy and capacity. Notes its highest temperature, with the potential and conductivity there. */
static inline double dried(const Equation *e, const Memory *m, int64_t s, double *capacity) {
    double t = e->theta[e->node[s]], p = m->highest[s] = m->peak[s] > t ? m->peak[s] : t;
    const double *row = look_up(e, s, p);
    double stored = row[0] + row[2] * p;
    *capacity = row[2], e->scratch[s] = row[1] + row[3] * p, m->conductivity[s] = row[3];
    if (t < p) {
        const double *top = m->dry + (row - e->table), *now = m->dry + (look_up(e, s, t) - e->table);
        stored -= top[2] * ((top[0] + top[1] * p) - (now[0] + now[1] * t));
        *capacity = top[2] * now[1];
    }
    *capacity *= e->volume[s];
    return stored * e->volume[s];
}

void dried_heat(const Equation *e, const Memory *m) {
    double capacity;
    for (int64_t s = 0; s < e->slots; s++) e->at_slots[s] = dried(e, m, s, &capacity);
}

WIDE void dried_residual(const Equation *equation, const Memory *memory, double rate) {
    const Equation e = *equation;
    const Memory m = *memory;
    double capacity, *out = e.result;
    memset(out, 0, e.size * sizeof *out);
    for (int64_t s = 0; s < e.slots; s++) out[e.node[s]] += dried(&e, &m, s, &capacity) * rate + e.at_slots[s];
    for (int64_t l = 0; l < e.links; l++) {
        int64_t a = e.first_slot[l], b = e.second_slot[l];
        double apart = m.highest[a] - m.highest[b];
        double mean = fabs(apart) > m.same ? (e.scratch[a] - e.scratch[b]) / apart : m.conductivity[a];
        double flow = mean * (e.theta[e.first[l]] - e.theta[e.second[l]]) * e.conductance[l];
        out[e.first[l]] += flow;
        out[e.second[l]] -= flow;
    }
    for (int64_t o = 0; o < e.outers; o++) out[e.outer[o]] -= taken_in(&e, o);
}

WIDE void dried_tangent(const Equation *equation, const Memory *memory, double rate) {
    const Equation e = *equation;
    const Memory m = *memory;
    double capacity, *diagonal = e.result;
    memset(diagonal, 0, e.size * sizeof *diagonal);
    for (int64_t s = 0; s < e.slots; s++) dried(&e, &m, s, &capacity), diagonal[e.node[s]] += capacity * rate;
    for (int64_t l = 0; l < e.links; l++)
        e.at_links[l] = (m.conductivity[e.first_slot[l]] + m.conductivity[e.second_slot[l]]) / 2 * e.conductance[l];
    for (int64_t o = 0; o < e.outers; o++) {
        double t = fabs(e.theta[e.outer[o]] + e.kelvin);
        diagonal[e.outer[o]] += e.loss[o] + 4 * e.loss4[o] * t * t * t;
    }
}

/* Every second node of a grid is a *leaf*: it has at most four neighbours, and none of them is a leaf.
 * Leaves are eliminated first. That leaves a band of the same width and half the length.
 *
 * The memory holds, in turn: the band; four multipliers and the inverse diagonal of each leaf; and one
 * value for each column, four zeros and one for each leaf.
 * Column j of the Cholesky factor starts at band[j * stride], with the inverse of its diagonal entry.
 * Columns end in at least 18 zeros and are a multiple of 4 in number, so no loop needs a remainder. */
typedef struct {
    int64_t size, links, kept, columns, leaves, stride;
    double least_leaves;         /* as a share of the nodes */
    int32_t *place, *low, *high; /* where each node's value is, and those of each link's ends */
    int64_t *entry;              /* where each link is in the memory */
    int32_t *near;               /* each leaf's four columns, rising; the last is repeated if it has fewer */
    int32_t *start, *length;     /* the envelope: each row's first column, each column's entries */
    int32_t *count, *renumbered; /* scratch for plan */
    double *values, *link;       /* the diagonal for factor; the right side, then the result, for solve */
} Band;

/* Adds to a node's rising list of neighbours. A count of 5 means that it cannot be a leaf. */
static void meet(Band *m, int64_t node, int64_t other) {
    int32_t *near = m->near + 4 * node, count = m->count[node], at = 0;
    if (count == 5) return;
    while (at < count && near[at] < other) at++;
    if (at < count && near[at] == other) return;
    m->count[node] = node == other ? 5 : count + 1;
    if (count == 4) return;
    for (; count > at; count--) near[count] = near[count - 1];
    near[at] = other;
}

static void couple(Band *m, int64_t low, int64_t high) {
    if (low < m->start[high]) m->start[high] = low;
    if (high - low + 19 > m->stride) m->stride = high - low + 19;
}

/* Takes place, low and high as columns of the whole matrix, and the rest as zeros.
 * Returns the number of doubles of memory that factor and solve need. */
int64_t plan(Band *m) {
    int32_t *is_leaf = m->length, *to = m->renumbered;
    int64_t leaves = 0;
    for (int64_t l = 0; l < m->links; l++) meet(m, m->low[l], m->high[l]), meet(m, m->high[l], m->low[l]);
    for (int64_t i = 0; i < m->size; i++) {
        int64_t leaf = m->count[i] >= 1 && m->count[i] <= 4;
        for (int64_t n = 0; leaf && n < m->count[i]; n++) leaf = !is_leaf[m->near[4 * i + n]];
        leaves += is_leaf[i] = leaf;
    }
    if (leaves < m->least_leaves * m->size) /* no grid: a few leaves would only widen the band */
        leaves = 0, memset(is_leaf, 0, m->size * sizeof *is_leaf);
    const int64_t columns = m->columns = (m->size - leaves + 3) / 4 * 4, first_leaf = columns + 4;
    for (int64_t i = 0; i < m->size; i++) to[i] = is_leaf[i] ? first_leaf + m->leaves++ : m->kept++;
    for (int64_t j = 0; j < columns; j++) m->start[j] = j;
    m->stride = 19;
    for (int64_t i = 0; i < m->size; i++) {
        m->place[i] = to[m->place[i]];
        if (!is_leaf[i]) continue;
        int64_t own[4], last = m->count[i] - 1;
        EACH(n) own[n] = to[m->near[4 * i + (n < last ? n : last)]];
        EACH(n) m->near[4 * (to[i] - first_leaf) + n] = own[n], couple(m, own[0], own[n]);
    }
    for (int64_t l = 0; l < m->links; l++) {
        int64_t a = to[m->low[l]], b = to[m->high[l]];
        m->low[l] = a < b ? a : b, m->high[l] = a < b ? b : a;
        if (m->high[l] < first_leaf) couple(m, m->low[l], m->high[l]);
    }
    for (int64_t l = 0; l < m->links; l++) {
        int64_t leaf = m->high[l] - first_leaf, n = 0;
        while (leaf >= 0 && m->near[4 * leaf + n] != m->low[l]) n++;
        m->entry[l] = leaf < 0 ? m->low[l] * (m->stride - 1) + m->high[l] : columns * m->stride + 5 * leaf + n;
    }
    for (int64_t j = columns - 2; j >= 0; j--)
        if (m->start[j + 1] < m->start[j]) m->start[j] = m->start[j + 1];
    for (int64_t j = 0, end = 0; j < columns; j++) {
        while (end < columns && m->start[end] <= j) end++;
        m->length[j] = end - j;
    }
    return columns * m->stride + 5 * leaves + first_leaf + leaves;
}

/* Returns 1 if the matrix is not positive definite. */
WIDE int factor(const Band *matrix, double *band) {
    const Band m = *matrix;
    double *leaf = band + m.columns * m.stride, *work = leaf + 5 * m.leaves;
    memset(band, 0, (work - band) * sizeof *band);
    for (int64_t i = 0; i < m.size; i++) work[m.place[i]] = m.values[i];
    for (int64_t l = 0; l < m.links; l++) {
        double value = m.link[l];
        work[m.low[l]] += value, work[m.high[l]] += value, band[m.entry[l]] -= value;
    }
    for (int64_t j = 0; j < m.columns; j++) band[j * m.stride] = j < m.kept ? work[j] : 1;
    for (int64_t s = 0; s < m.leaves; s++, leaf += 5) {
        const int32_t *near = m.near + 4 * s;
        double pivot = work[m.columns + 4 + s];
        if (!(pivot > 0)) return 1;
        four row = FOUR(leaf), by = row * (leaf[4] = 1 / pivot);
        FOUR(leaf) = by;
        EACH(a) EACH(b) if (b >= a) band[near[a] * (m.stride - 1) + near[b]] -= row[a] * by[b];
    }
    /* Two columns by 16 rows stay in registers. q is shifted so that index i is row j + i, as in p. */
    for (int64_t j = 0; j < m.columns; j += 2) {
        double *p = band + j * m.stride, *q = p + m.stride - 1, by_p = 0, by_q = 0, between = 0;
        for (int64_t i = 0; i <= m.length[j + 1]; i += 16) {
            four a[4], b[4];
            EACH(n) a[n] = FOUR(p + i + 4 * n), b[n] = FOUR(q + i + 4 * n);
            for (int64_t k = m.start[j + i]; k < j; k++) {
                const double *from = band + k * (m.stride - 1) + j;
                EACH(n) a[n] -= from[0] * FOUR(from + i + 4 * n), b[n] -= from[1] * FOUR(from + i + 4 * n);
            }
            if (i == 0) {
                double second = b[0][1] - a[0][1] * a[0][1] / a[0][0];
                if (!(a[0][0] > 0 && second > 0)) return 1;
                by_p = 1 / sqrt(a[0][0]), by_q = 1 / sqrt(second), between = a[0][1] / a[0][0];
            }
            EACH(n) FOUR(p + i + 4 * n) = a[n] * by_p, FOUR(q + i + 4 * n) = (b[n] - between * a[n]) * by_q;
        }
        p[0] = by_p, q[0] = 0, q[1] = by_q; /* q[0] is the last of p's zeros */
    }
    return 0;
}

/* Four columns at a time. p, q, r and s are shifted so that index i is row j + i in each. */
WIDE void solve(const Band *matrix, double *band) {
    const Band m = *matrix;
    double *leaf = band + m.columns * m.stride, *work = leaf + 5 * m.leaves, *own = work + m.columns + 4;
    memset(work + m.kept, 0, (m.columns + 4 - m.kept) * sizeof *work);
    for (int64_t i = 0; i < m.size; i++) work[m.place[i]] = m.values[i];
    for (int64_t s = 0; s < m.leaves; s++) {
        four share = FOUR(leaf + 5 * s) * own[s];
        EACH(n) work[m.near[4 * s + n]] -= share[n];
    }
    for (int64_t j = 0; j < m.columns; j += 4) {
        const double *p = band + j * m.stride, *q = p + m.stride - 1, *r = q + m.stride - 1, *s = r + m.stride - 1;
        double *x = work + j;
        double x0 = x[0] * p[0], x1 = (x[1] - p[1] * x0) * q[1], x2 = (x[2] - p[2] * x0 - q[2] * x1) * r[2];
        double x3 = (x[3] - p[3] * x0 - q[3] * x1 - r[3] * x2) * s[3];
        FOUR(x) = (four){x0, x1, x2, x3};
        for (int64_t i = 4; i < m.length[j + 3] + 3; i += 4)
            FOUR(x + i) = FOUR(x + i) - x0 * FOUR(p + i) - x1 * FOUR(q + i) - x2 * FOUR(r + i) - x3 * FOUR(s + i);
    }
    for (int64_t j = m.columns - 4; j >= 0; j -= 4) {
        const double *p = band + j * m.stride, *q = p + m.stride - 1, *r = q + m.stride - 1, *s = r + m.stride - 1;
        double *x = work + j;
        four a = {0}, b = {0}, c = {0}, d = {0};
        for (int64_t i = (m.length[j + 3] + 2) / 4 * 4; i >= 4; i -= 4) {
            four known = FOUR(x + i);
            a += known * FOUR(p + i), b += known * FOUR(q + i), c += known * FOUR(r + i), d += known * FOUR(s + i);
        }
        double x3 = (x[3] - SUM(d)) * s[3], x2 = (x[2] - SUM(c) - r[3] * x3) * r[2];
        double x1 = (x[1] - SUM(b) - q[3] * x3 - q[2] * x2) * q[1];
        FOUR(x) = (four){(x[0] - SUM(a) - p[3] * x3 - p[2] * x2 - p[1] * x1) * p[0], x1, x2, x3};
    }
    for (int64_t s = 0; s < m.leaves; s++) {
        double x = own[s] * leaf[5 * s + 4];
        EACH(n) x -= leaf[5 * s + n] * work[m.near[4 * s + n]];
        own[s] = x;
    }
    for (int64_t i = 0; i < m.size; i++) m.values[i] = work[m.place[i]];
}

/* Steps of BDF3. The twin is _step in thermal/quadratic/march.py, which explains the members. */
typedef struct {
    int64_t iterations;
    double update;
    const int32_t *fresh;
    const double *rates, *guesses, *supply;
    double *heat, *theta, *stored, *inflow, *exchange, *counts;
} March;

/* Takes the steps from first to before last. Returns the one that did not converge, or 0. */
WIDE int march(const March *m, const Equation *equation, const Band *band, double *memory, int first, int last) {
    Equation e = *equation;
    const int64_t size = e.size, slots = e.slots;
    e.result = band->values, e.at_links = band->link;
    for (int n = first; n < last; n++) {
        const double *rate = m->rates + 4 * n, *guess = m->guesses + 3 * n, *h[3], *t[3];
        double *theta = m->theta + n * size, before = INFINITY, damping = 1, largest;
        for (int k = 0; k < 3; k++)
            h[k] = m->heat + (n + 2 - k) % 3 * slots, t[k] = m->theta + (n > k ? n - 1 - k : 0) * size;
        e.theta = theta, e.at_slots = equation->at_slots;
        for (int64_t s = 0; s < slots; s++) e.at_slots[s] = rate[1] * h[0][s] + rate[2] * h[1][s] + rate[3] * h[2][s];
        for (int64_t i = 0; i < size; i++) theta[i] = guess[0] * t[0][i] + guess[1] * t[1][i] + guess[2] * t[2][i];
        memcpy(e.at_outers, m->supply + n * e.outers, e.outers * sizeof *e.at_outers);
        for (int64_t left = m->iterations, stale = m->fresh[n];; before = largest) {
            if (!left--) return n;
            m->counts[0]++, m->counts[1] += stale;
            if (stale && (tangent(&e, rate[0]), factor(band, memory))) return n;
            residual(&e, rate[0]), solve(band, memory);
            int64_t most = 0; /* without their signs, doubles rise as their bits do, and NaN is the largest */
            for (int64_t i = 0, bits; i < size; i++) {
                memcpy(&bits, e.result + i, sizeof bits), bits &= INT64_MAX;
                most = bits > most ? bits : most;
            }
            memcpy(&largest, &most, sizeof most);
            const int done = largest <= m->update && (m->fresh[n] || before < INFINITY);
            damping = done ? 1 : largest > 0.9 * before ? damping / 2 : fmin(1, 1.5 * damping);
            for (int64_t i = 0; i < size; i++) theta[i] -= damping * e.result[i];
            if (done) break;
            stale = largest > 0.5 * before;
        }
        e.at_slots = m->heat + n % 3 * slots;
        heat(&e), inflow(&e);
        double stored = 0, net = 0, gross = 0;
        for (int64_t s = 0; s < slots; s++) stored += e.at_slots[s];
        for (int64_t o = 0; o < e.outers; o++) net += e.at_outers[o], gross += fabs(e.at_outers[o]);
        m->stored[n] = stored, m->inflow[n] = net, m->exchange[n] = gross;
    }
    return 0;
}
