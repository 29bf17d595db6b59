/* Each question is first put to Descartes' rule on a rational interval around the real one, which
 * settles it if no root is near. Otherwise the roots there are isolated in order, and compared with
 * the ends. */
#include "poly/roots.h"

#include "poly/isolate.h"

/* Up to this degree, a root's polynomial is rid of its rational roots, to be easier to read. */
enum { TIDY_DEGREE = 16 };

/* A rounded hull is wider by about one part in 2 to this power. */
enum { HULL_BITS = 10 };

/* Rationals that enclose every root of p between two points. */
typedef struct {
    mpq_t low, high;
} hull;

static void hull_init(hull *h, const poly *p, const real_point *from, const real_point *to) {
    mpq_inits(h->low, h->high, NULL);
    mpq_set(h->low, from->low);
    mpq_set(h->high, to->high);
    if (real_is_finite(from) && real_is_finite(to))
        return;
    mpq_t far;
    mpq_init(far);
    isolate_radius(far, p);
    while (mpq_cmp(far, h->low) <= 0)
        mpq_mul_2exp(far, far, mpz_sizeinbase(mpq_numref(far), 2));
    if (!real_is_finite(to))
        mpq_set(h->high, far);
    mpq_neg(far, far);
    while (mpq_cmp(far, h->high) >= 0)
        mpq_mul_2exp(far, far, mpz_sizeinbase(mpq_numref(far), 2));
    if (!real_is_finite(from))
        mpq_set(h->low, far);
    mpq_clear(far);
}

static void hull_clear(hull *h) {
    mpq_clears(h->low, h->high, NULL);
}

static void round_to_places(mpq_t x, size_t places,
                            void (*divide)(mpz_ptr, mpz_srcptr, mpz_srcptr)) {
    mpz_mul_2exp(mpq_numref(x), mpq_numref(x), places);
    divide(mpq_numref(x), mpq_numref(x), mpq_denref(x));
    mpz_set_ui(mpq_denref(x), 1);
    mpq_div_2exp(x, x, places);
}

/* Moves the ends outwards by a small part of the width, to short multiples of a power of 2. */
static void hull_round(hull *h) {
    mpq_t width;
    mpq_init(width);
    mpq_sub(width, h->high, h->low);
    const size_t above = mpz_sizeinbase(mpq_numref(width), 2);
    const size_t below = mpz_sizeinbase(mpq_denref(width), 2) + HULL_BITS;
    const size_t places = below > above ? below - above : 0;
    mpq_clear(width);
    round_to_places(h->low, places, mpz_fdiv_q);
    round_to_places(h->high, places, mpz_cdiv_q);
}

/* The sign of p on the interval if Descartes' rule shows at once that it has one, or else 0. */
static int evident_sign(const poly *p, const real_point *from, const real_point *to) {
    if (p->length <= 1)
        return poly_leading_sign(p);
    hull h;
    hull_init(&h, p, from, to);
    hull_round(&h);
    int sign = 0;
    if (isolate_bound(p, h.low, h.high) == 0) {
        mpq_add(h.low, h.low, h.high);
        mpq_div_2exp(h.low, h.low, 1);
        sign = poly_sign(p, h.low);
    }
    hull_clear(&h);
    return sign;
}

/* The first root of a square-free p in the interval: from the left for way 1, the right for -1. */
static bool first_root(real_point *root, const poly *p, const real_point *from,
                       const real_point *to, int way) {
    hull h;
    hull_init(&h, p, from, to);
    bool found = true;
    do
        found = isolate_next(root, p, way > 0 ? h.low : h.high, way > 0 ? h.high : h.low);
    while (found && real_compare(root, way > 0 ? from : to) != way);
    hull_clear(&h);
    return found && real_compare(way > 0 ? to : from, root) == way;
}

static void roots_of_kind(poly *simple, const poly *p, root_kind kind) {
    if (kind == SIGN_CHANGE)
        poly_odd_part(simple, p);
    else
        poly_square_free(simple, p);
}

/* The sign of p on the interval, apart from roots of other kinds; 0 if it has one of this kind. */
static int sign_on(const poly *p, const real_point *from, const real_point *to, root_kind kind) {
    int sign = evident_sign(p, from, to);
    if (sign || poly_is_zero(p))
        return sign;
    poly simple = {0};
    roots_of_kind(&simple, p, kind);
    real_point x;
    real_init(&x);
    if (!first_root(&x, &simple, from, to, 1)) {
        real_between(x.low, from, to);
        /* p is its odd part, times a square, times a constant. */
        sign = kind == SIGN_CHANGE ? poly_leading_sign(p) * poly_sign(&simple, x.low)
                                   : poly_sign(p, x.low);
    }
    real_clear(&x);
    poly_clear(&simple);
    return sign;
}

int poly_sign_on(const poly *p, const real_point *from, const real_point *to) {
    return sign_on(p, from, to, ANY_ROOT);
}

bool poly_positive_on(const poly *p, const real_point *from, const real_point *to) {
    return poly_sign_on(p, from, to) > 0;
}

bool poly_nonnegative_on(const poly *p, const real_point *from, const real_point *to) {
    return poly_is_zero(p) || sign_on(p, from, to, SIGN_CHANGE) > 0;
}

static void drop_rational_roots(poly *p) {
    poly whole = {0};
    poly factor = {0};
    poly_set(&whole, p);
    real_point root;
    real_init(&root);
    mpq_t at, end;
    mpq_inits(at, end, NULL);
    isolate_radius(end, p);
    mpq_neg(at, end);
    while (isolate_next(&root, &whole, at, end)) {
        real_recognise(&root);
        if (root.kind == REAL_RATIONAL) {
            poly_set_root(&factor, root.low);
            poly_divide(p, p, &factor);
        }
    }
    mpq_clears(at, end, NULL);
    real_clear(&root);
    poly_clear(&whole);
    poly_clear(&factor);
}

/* Makes a true real point, whose interval is short so that it seldom takes in other roots. */
static void finish(real_point *root) {
    real_recognise(root);
    if (root->kind == REAL_ROOT && root->p.length > 3 && poly_degree(&root->p) <= TIDY_DEGREE)
        drop_rational_roots(&root->p);
    real_refine(root, 16);
}

bool poly_nearest_root(real_point *limit, const poly *p, const real_point *start, root_kind kind) {
    const int way = p->length > 1 ? real_compare(limit, start) : 0;
    const real_point *from = way > 0 ? start : limit;
    const real_point *to = way > 0 ? limit : start;
    if (!way || evident_sign(p, from, to))
        return false;
    poly simple = {0};
    roots_of_kind(&simple, p, kind);
    real_point root;
    real_init(&root);
    const bool found = first_root(&root, &simple, from, to, way);
    if (found) {
        finish(&root);
        real_set(limit, &root);
    }
    real_clear(&root);
    poly_clear(&simple);
    return found;
}

bool poly_nearest_root_q(real_point *limit, const poly *p, const mpq_t start, root_kind kind) {
    real_point point;
    real_init(&point);
    real_set_q(&point, start);
    const bool found = poly_nearest_root(limit, p, &point, kind);
    real_clear(&point);
    return found;
}
