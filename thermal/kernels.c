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
    int64_t size, slots, links, outers, rows;
    double per_k, kelvin;
    const int64_t *node, *first_slot, *second_slot, *first, *second, *outer;
    const double *volume, *table, *row_at_0, *conductance, *loss, *loss4;
    double *scratch; /* one value for each slot */
} Equation;

/* A wild iterate, or NaN, reads a wrong row but never leaves the table. */
static inline const double *look_up(const Equation *e, int64_t slot, double theta) {
    double row = theta * e->per_k + e->row_at_0[slot];
    return e->table + 4 * (row > 0 ? row < e->rows ? (int64_t)row : e->rows - 1 : 0);
}

WIDE void heat(const Equation *equation, const double *theta, double *out) {
    const Equation e = *equation;
    for (int64_t s = 0; s < e.slots; s++) {
        double t = theta[e.node[s]];
        const double *row = look_up(&e, s, t);
        out[s] = (row[0] + row[2] * t) * e.volume[s];
    }
}

WIDE void residual(const Equation *equation, const double *theta, double rate, const double *past,
                   const double *supply, double *out) {
    const Equation e = *equation;
    memset(out, 0, e.size * sizeof *out);
    for (int64_t s = 0; s < e.slots; s++) {
        double t = theta[e.node[s]];
        const double *row = look_up(&e, s, t);
        out[e.node[s]] += (row[0] + row[2] * t) * e.volume[s] * rate + past[s];
        e.scratch[s] = row[1] + row[3] * t;
    }
    for (int64_t l = 0; l < e.links; l++) {
        double flow = (e.scratch[e.first_slot[l]] - e.scratch[e.second_slot[l]]) * e.conductance[l];
        out[e.first[l]] += flow;
        out[e.second[l]] -= flow;
    }
    for (int64_t o = 0; o < e.outers; o++) {
        double t = theta[e.outer[o]], square = (t + e.kelvin) * (t + e.kelvin);
        out[e.outer[o]] -= supply[o] - e.loss[o] * t - e.loss4[o] * square * square;
    }
}

WIDE void tangent(const Equation *equation, const double *theta, double rate, double *diagonal, double *link) {
    const Equation e = *equation;
    memset(diagonal, 0, e.size * sizeof *diagonal);
    for (int64_t s = 0; s < e.slots; s++) {
        const double *row = look_up(&e, s, theta[e.node[s]]);
        diagonal[e.node[s]] += row[2] * e.volume[s] * rate;
        e.scratch[s] = row[3] / 2;
    }
    for (int64_t l = 0; l < e.links; l++)
        link[l] = (e.scratch[e.first_slot[l]] + e.scratch[e.second_slot[l]]) * e.conductance[l];
    for (int64_t o = 0; o < e.outers; o++) {
        double t = fabs(theta[e.outer[o]] + e.kelvin);
        diagonal[e.outer[o]] += e.loss[o] + 4 * e.loss4[o] * t * t * t;
    }
}

/* Column j of the Cholesky factor starts at band[j * stride], with the inverse of its diagonal entry.
 * Columns end in at least 18 zeros and are a multiple of 4 in number, so no loop needs a remainder. */
typedef struct {
    int64_t size, columns, links, stride;
    const int64_t *place, *low, *high; /* the column of each node, and of each link's ends */
    const int64_t *start, *length;     /* the envelope: each row's first column, each column's entries */
    double *band, *work;
} Band;

/* Returns 1 if the matrix is not positive definite. */
WIDE int factor(const Band *matrix, const double *diagonal, const double *link) {
    const Band m = *matrix;
    memset(m.band, 0, m.columns * m.stride * sizeof *m.band);
    for (int64_t i = 0; i < m.size; i++) m.band[m.place[i] * m.stride] = diagonal[i];
    for (int64_t j = m.size; j < m.columns; j++) m.band[j * m.stride] = 1;
    for (int64_t l = 0; l < m.links; l++) {
        m.band[m.low[l] * m.stride] += link[l];
        m.band[m.high[l] * m.stride] += link[l];
        m.band[m.low[l] * (m.stride - 1) + m.high[l]] -= link[l];
    }
    /* Two columns by 16 rows stay in registers. q is shifted so that index i is row j + i, as in p. */
    for (int64_t j = 0; j < m.columns; j += 2) {
        double *p = m.band + j * m.stride, *q = p + m.stride - 1, by_p = 0, by_q = 0, between = 0;
        for (int64_t i = 0; i <= m.length[j + 1]; i += 16) {
            four a[4], b[4];
            EACH(n) a[n] = FOUR(p + i + 4 * n), b[n] = FOUR(q + i + 4 * n);
            for (int64_t k = m.start[j + i]; k < j; k++) {
                const double *from = m.band + k * (m.stride - 1) + j;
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
WIDE void solve(const Band *matrix, const double *right, double *out) {
    const Band m = *matrix;
    memset(m.work + m.size, 0, (m.columns + 4 - m.size) * sizeof *m.work);
    for (int64_t i = 0; i < m.size; i++) m.work[m.place[i]] = right[i];
    for (int64_t j = 0; j < m.columns; j += 4) {
        const double *p = m.band + j * m.stride, *q = p + m.stride - 1, *r = q + m.stride - 1, *s = r + m.stride - 1;
        double *x = m.work + j;
        double x0 = x[0] * p[0], x1 = (x[1] - p[1] * x0) * q[1], x2 = (x[2] - p[2] * x0 - q[2] * x1) * r[2];
        double x3 = (x[3] - p[3] * x0 - q[3] * x1 - r[3] * x2) * s[3];
        FOUR(x) = (four){x0, x1, x2, x3};
        for (int64_t i = 4; i < m.length[j + 3] + 3; i += 4)
            FOUR(x + i) = FOUR(x + i) - x0 * FOUR(p + i) - x1 * FOUR(q + i) - x2 * FOUR(r + i) - x3 * FOUR(s + i);
    }
    for (int64_t j = m.columns - 4; j >= 0; j -= 4) {
        const double *p = m.band + j * m.stride, *q = p + m.stride - 1, *r = q + m.stride - 1, *s = r + m.stride - 1;
        double *x = m.work + j;
        four a = {0}, b = {0}, c = {0}, d = {0};
        for (int64_t i = (m.length[j + 3] + 2) / 4 * 4; i >= 4; i -= 4) {
            four known = FOUR(x + i);
            a += known * FOUR(p + i), b += known * FOUR(q + i), c += known * FOUR(r + i), d += known * FOUR(s + i);
        }
        double x3 = (x[3] - SUM(d)) * s[3], x2 = (x[2] - SUM(c) - r[3] * x3) * r[2];
        double x1 = (x[1] - SUM(b) - q[3] * x3 - q[2] * x2) * q[1];
        FOUR(x) = (four){(x[0] - SUM(a) - p[3] * x3 - p[2] * x2 - p[1] * x1) * p[0], x1, x2, x3};
    }
    for (int64_t i = 0; i < m.size; i++) out[i] = m.work[m.place[i]];
}
