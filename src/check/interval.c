#include "check/interval.h"

typedef struct {
    const constraints *all;
    const proved_interval *s;
    int32_t sign;
    condition_visitor *visit;
    void *context;
    poly p; /* the condition in hand */
    mpz_t count;
} inspection;

static bool require(inspection *in, const poly *p, sign_need need, const char *fault) {
    return in->visit(in->context, p, need, fault);
}

/* That the condition in hand, times the sign of the family's denominator, is as needed. */
static bool require_signed(inspection *in, sign_need need, const char *fault) {
    if (in->sign < 0)
        poly_neg(&in->p, &in->p);
    return require(in, &in->p, need, fault);
}

/* ---- Form ---- */

static bool is_too_high(const poly *p) {
    return poly_degree(p) > LIMIT_DERIVED_DEGREE;
}

static bool has_high_degree(const proved_interval *s) {
    bool high = is_too_high(&s->top) || is_too_high(&s->bottom);
    for (size_t k = 0; k < s->share_count; k++)
        high |= is_too_high(&s->shares[k].top);
    for (size_t k = 0; k < s->temptation_count; k++)
        high |= is_too_high(&s->temptations[k].weight);
    for (uint32_t row = 0; row < s->rows; row++)
        high |= is_too_high(&s->players[row]) || is_too_high(&s->ceilings[row]);
    return high;
}

const char *interval_fault(const constraints *all, const proved_interval *s) {
    const orbits *o = &all->symmetry;
    if (s->rows != orbits_rows(o))
        return "the weights on the players do not fit the game";
    for (size_t k = 0; k < s->share_count; k++) {
        const poly_share *e = &s->shares[k];
        if (e->row >= s->rows || e->slot >= orbits_slots(o) ||
            !orbits_receivers(o, e->row, e->slot))
            return "a share is outside the matrix";
        if (k && place_of(o, e->row, e->slot) <= place_of(o, e[-1].row, e[-1].slot))
            return "the shares are out of order";
    }
    if (!s->exists && s->share_count)
        return "there are shares, but no level";
    for (size_t k = 0; k < s->temptation_count; k++)
        if (!game_has_deviation(&all->whole->question.aim, &s->temptations[k].d))
            return "a deviation of the certificate is not one of this problem";
    return has_high_degree(s) ? "a polynomial is past the limit on the degree" : NULL;
}

/* ---- The level is reached ---- */

static bool visit_rows(inspection *in, const sparse *shares) {
    const orbits *o = &in->all->symmetry;
    const proved_interval *s = in->s;
    size_t k = 0;
    for (uint32_t row = 0; row < s->rows; row++) {
        poly_neg(&in->p, &s->bottom);
        for (; k < s->share_count && s->shares[k].row == row; k++) {
            if (!require(in, &s->shares[k].top, NEED_NOT_NEGATIVE, "a share is negative"))
                return false;
            mpz_set_ui(in->count, orbits_receivers(o, row, s->shares[k].slot));
            poly_add_scaled(&in->p, &s->shares[k].top, in->count);
        }
        if (!require(in, &in->p, NEED_ZERO, "a player's shares do not sum to 1"))
            return false;
        const poly *kept = sparse_find(shares, place_of_diagonal(o, row));
        poly_sub(&in->p, kept ? kept : &(poly){0}, &s->top);
        if (!require(in, &in->p, NEED_NOT_NEGATIVE, "a player keeps less than the level"))
            return false;
    }
    return true;
}

static bool visit_cost(inspection *in, const sparse *shares, const constraint *c) {
    poly_mul(&in->p, &c->margin, &in->s->bottom);
    poly_neg(&in->p, &in->p);
    for (size_t k = 0; k < c->terms.count; k++) {
        const poly *share = sparse_find(shares, c->terms.items[k].at);
        if (share)
            poly_addmul(&in->p, share, &c->terms.items[k].value);
    }
    return require_signed(in, NEED_NOT_NEGATIVE, "the transfers leave a player tempted");
}

static bool visit_matrix(inspection *in) {
    const proved_interval *s = in->s;
    sparse shares = {0};
    for (size_t k = 0; k < s->share_count; k++) {
        const poly_share *e = &s->shares[k];
        poly_set(sparse_push(&shares, place_of(&in->all->symmetry, e->row, e->slot)), &e->top);
    }
    bool ok = require(in, &s->bottom, NEED_POSITIVE, "the shares' denominator is not positive") &&
              visit_rows(in, &shares);
    for (size_t k = 0; k < in->all->count && ok; k++)
        ok = visit_cost(in, &shares, &in->all->items[k]);
    sparse_clear(&shares);
    return ok;
}

/* ---- No matrix does better ---- */

/* Starts as {0}. */
typedef struct {
    sparse a;
    poly players, bound;
} weighing;

static weighing weigh(const constraints *all, const proved_interval *s) {
    weighing w = {0};
    for (size_t k = 0; k < s->temptation_count; k++) {
        constraint c = constraint_of(all, &s->temptations[k].d);
        sparse_push_multiple(&w.a, &c.terms, &s->temptations[k].weight);
        poly_addmul(&w.bound, &c.margin, &s->temptations[k].weight);
        constraint_clear(&c);
    }
    poly_neg(&w.bound, &w.bound);
    for (uint32_t row = 0; row < s->rows; row++) {
        poly_set(sparse_push(&w.a, place_of_diagonal(&all->symmetry, row)), &s->players[row]);
        poly_add(&w.players, &w.players, &s->players[row]);
        poly_add(&w.bound, &w.bound, &s->ceilings[row]);
    }
    sparse_finish(&w.a);
    return w;
}

static void weighing_clear(weighing *w) {
    sparse_clear(&w->a);
    poly_clear(&w->players);
    poly_clear(&w->bound);
}

static bool visit_weights(inspection *in) {
    const proved_interval *s = in->s;
    bool ok = true;
    for (size_t k = 0; k < s->temptation_count && ok; k++) {
        poly_set(&in->p, &s->temptations[k].weight);
        ok = require_signed(in, NEED_NOT_NEGATIVE, "a deviation has a negative weight");
    }
    for (uint32_t row = 0; row < s->rows && ok; row++)
        ok =
            s->exists
                ? require(in, &s->players[row], NEED_NOT_NEGATIVE, "a player has a negative weight")
                : require(in, &s->players[row], NEED_ZERO, "a player has a weight, with no level");
    return ok;
}

static bool visit_ceilings(inspection *in, const sparse *a) {
    static const char fault[] = "an entry of the certificate is above its row's ceiling";
    const orbits *o = &in->all->symmetry;
    size_t k = 0;
    for (uint32_t row = 0; row < in->s->rows; row++) {
        const size_t first = k;
        for (; k < a->count && place_row(o, a->items[k].at) == row; k++) {
            mpz_set_ui(in->count, place_receivers(o, a->items[k].at));
            poly_neg(&in->p, &a->items[k].value);
            poly_add_scaled(&in->p, &in->s->ceilings[row], in->count);
            if (!require(in, &in->p, NEED_NOT_NEGATIVE, fault))
                return false;
        }
        const bool has_zeros = k - first < places_in_row(o, row);
        if (has_zeros && !require(in, &in->s->ceilings[row], NEED_NOT_NEGATIVE, fault))
            return false;
    }
    return true;
}

static bool visit_bound(inspection *in, const weighing *w) {
    poly_neg(&in->p, &w->bound);
    if (!in->s->exists)
        return require(in, &in->p, NEED_POSITIVE,
                       "the certificate does not show that the deviations conflict");
    poly_mul(&in->p, &in->p, &in->s->bottom);
    poly_addmul(&in->p, &in->s->top, &w->players);
    return require(in, &in->p, NEED_ZERO, "the certificate's bound is not the level") &&
           require(in, &w->players, NEED_POSITIVE, "the players have no weight");
}

bool interval_conditions(const constraints *all, const proved_interval *s, int32_t sign,
                         condition_visitor *visit, void *context) {
    inspection in = {.all = all, .s = s, .sign = sign, .visit = visit, .context = context};
    mpz_init(in.count);
    weighing w = weigh(all, s);
    poly_set(&in.p, all->denominator);
    const bool ok = require_signed(&in, NEED_POSITIVE, "a payoff has a pole") &&
                    visit_bound(&in, &w) && visit_weights(&in) && visit_ceilings(&in, &w.a) &&
                    (!s->exists || visit_matrix(&in));
    weighing_clear(&w);
    poly_clear(&in.p);
    mpz_clear(in.count);
    return ok;
}

/* Shares lie between 0 and 1, so they have a limit, and weak inequalities hold in the limit. That
 * leaves the one strict inequality of the certificate. */
bool interval_reaches(const constraints *all, const proved_interval *s, const real_point *end) {
    weighing w = weigh(all, s);
    const bool reaches = real_sign(s->exists ? &w.players : &w.bound, end) != 0;
    weighing_clear(&w);
    return reaches;
}
