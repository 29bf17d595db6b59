/* A short answer that is nearly optimal, from the same plan as an exact one.
 *
 * The bottleneck's prices give the level z in MPFR, and the answer brackets it by two short
 * decimals. At the lower one every supplier has a little more to give, which pays for rounding each
 * flow up to a decimal. The prices are rounded too, and then bound the level by a little more than
 * z. Both have room to spare, and it is for the caller to check them exactly. */
#include <math.h>

#include "base/limits.h"
#include "base/memory.h"
#include "lp/transport/forest.h"
#include "number/number.h"

#include <mpfr.h>

enum {
    GAP_PARTS = 4,    /* each end is between one and two parts from z */
    GUARD_BITS = 56,  /* for sums over all the nodes, and for the places that prices add */
    PRICE_ERRORS = 8, /* a supplier adds up to three last places to the bound; so half a part */
    NODES_PER_TICK = 4096
};

/* Doubles can tell that an arc is not tight, if it is this far from it. */
static const double CLEARLY_SLACK = 1 - 0x1p-40;

typedef struct {
    task *t;
    const transport *problem;
    const forest_plan *plan;
    transport_answer *answer;
    int64_t places; /* of a part of the gap */
    mpfr_t *value;  /* for each node: its price, and later what it has or needs */
    mpfr_t level;
    mpfr_t rate;  /* at which the bottleneck's surplus falls as the level rises */
    mpfr_t scale; /* the same as `power` */
    mpfr_t term;
    mpq_t power; /* 10 to the number of places of the decimals in hand */
} rounding;

/* ---- Decimals ---- */

/* The least number of places whose last is worth no more than the value. */
static int64_t places_within(const mpq_t value) {
    int64_t places = (int64_t)mpz_sizeinbase(mpq_denref(value), 10) -
                     (int64_t)mpz_sizeinbase(mpq_numref(value), 10) - 2;
    mpq_t last;
    mpq_init(last);
    do
        number_power_of_ten(last, -++places);
    while (mpq_cmp(last, value) > 0);
    mpq_clear(last);
    return places;
}

static int64_t digits_of(double count) {
    return (int64_t)ceil(log10(count));
}

static void set_places(rounding *r, int64_t places) {
    number_power_of_ten(r->power, places);
    mpfr_set_q(r->scale, r->power, MPFR_RNDN);
}

/* Rounds to a whole number of last places. */
static void set_decimal(mpq_t decimal, const rounding *r, const mpfr_t last_places,
                        mpfr_rnd_t way) {
    mpfr_get_z(mpq_numref(decimal), last_places, way);
    mpz_set_ui(mpq_denref(decimal), 1);
    number_quotient(decimal, decimal, r->power);
}

/* ---- The level ---- */

static void price_bottleneck(rounding *r) {
    const transport *problem = r->problem;
    const forest_node *nodes = r->plan->bottleneck;
    const forest_node *end = nodes + r->plan->bottleneck_size;
    mpfr_set_ui(r->value[nodes->node], 1, MPFR_RNDN);
    for (const forest_node *b = nodes + 1; b < end; b++) {
        mpfr_srcptr above = r->value[transport_across(problem, b->node, b->arc)];
        if (b->node < problem->n)
            mpfr_mul_q(r->value[b->node], above, problem->arc[b->arc].gain, MPFR_RNDN);
        else
            mpfr_div_q(r->value[b->node], above, problem->arc[b->arc].gain, MPFR_RNDN);
    }
    for (const forest_node *b = nodes; b < end; b++)
        if (!b->counted)
            mpfr_set_zero(r->value[b->node], 1);
}

/* Sets `term` to a supplier's price, less its customer's price times a factor. */
static void set_net_price(rounding *r, size_t i, const mpq_t factor) {
    mpfr_mul_q(r->term, r->value[r->problem->n + i], factor, MPFR_RNDN);
    mpfr_sub(r->term, r->value[i], r->term, MPFR_RNDN);
}

static void find_level(rounding *r) {
    for (size_t i = 0; i < r->problem->n; i++) {
        set_net_price(r, i, r->problem->base);
        mpfr_add(r->level, r->level, r->term, MPFR_RNDN);
        set_net_price(r, i, r->problem->slope[i]);
        mpfr_add(r->rate, r->rate, r->term, MPFR_RNDN);
    }
    mpfr_div(r->level, r->level, r->rate, MPFR_RNDN);
}

/* An arc that delivers more value than its supplier's price raises the bound by as much. All such
 * arcs together may raise it by half a part. */
static bool is_nearly_dual_feasible(rounding *r) {
    const transport *problem = r->problem;
    double *rough = mem_new(2 * problem->n, sizeof *rough);
    for (size_t v = 0; v < 2 * problem->n; v++)
        rough[v] = mpfr_get_d(r->value[v], MPFR_RNDN);
    mpfr_t left;
    mpfr_init2(left, mpfr_get_prec(r->rate));
    mpfr_div(left, r->rate, r->scale, MPFR_RNDN);
    mpfr_div_2ui(left, left, 1, MPFR_RNDN);
    for (const transport_arc *a = problem->arc; a < problem->arc + problem->arcs; a++) {
        const size_t customer = problem->n + a->customer;
        if (mpfr_zero_p(r->value[customer]))
            continue;
        const double worth = rough[customer] * number_rough(a->gain);
        if (isnormal(worth) && worth < rough[a->supplier] * CLEARLY_SLACK)
            continue;
        mpfr_mul_q(r->term, r->value[customer], a->gain, MPFR_RNDN);
        mpfr_sub(r->term, r->term, r->value[a->supplier], MPFR_RNDN);
        if (mpfr_sgn(r->term) > 0)
            mpfr_sub(left, left, r->term, MPFR_RNDN);
    }
    const bool nearly = mpfr_sgn(left) >= 0;
    mpfr_clear(left);
    mem_free(rough);
    return nearly;
}

/* The side is -1 or 1. */
static void set_end(mpq_t end, rounding *r, int32_t side) {
    mpfr_mul(r->term, r->level, r->scale, MPFR_RNDN);
    mpfr_add_si(r->term, r->term, side, MPFR_RNDN);
    set_decimal(end, r, r->term, side > 0 ? MPFR_RNDU : MPFR_RNDD);
}

/* ---- Prices ---- */

static void widen(int64_t *digits, const mpq_t value) {
    const int64_t above = (int64_t)mpz_sizeinbase(mpq_numref(value), 2) -
                          (int64_t)mpz_sizeinbase(mpq_denref(value), 2) + 1;
    if (mpq_sgn(value) != 0)
        *digits = GREATER(*digits, (int64_t)ceil((double)above * log10(2)));
}

/* Rounding a customer's price down can raise the bound only through its slope and the base. Those
 * are below 10 to this power. */
static int64_t greatest_digits(const transport *problem) {
    int64_t digits = -LIMIT_EXPONENT;
    widen(&digits, problem->base);
    for (size_t i = 0; i < problem->n; i++)
        widen(&digits, problem->slope[i]);
    return digits;
}

/* Prices are scaled to make the rate 1. The first supplier's weight has what makes that exact. */
static bool round_prices(rounding *r) {
    const size_t n = r->problem->n;
    mpq_t *price = r->answer->price;
    const int64_t places = r->places + digits_of(PRICE_ERRORS * (double)n);
    set_places(r, places + greatest_digits(r->problem));
    mpfr_div(r->scale, r->scale, r->rate, MPFR_RNDN);
    for (size_t i = 0; i < n; i++) {
        mpfr_mul(r->term, r->value[n + i], r->scale, MPFR_RNDN);
        set_decimal(price[n + i], r, r->term, MPFR_RNDZ);
    }
    set_places(r, places);
    mpfr_t left;
    mpfr_init2(left, mpfr_get_prec(r->scale));
    mpfr_set(left, r->scale, MPFR_RNDN);
    mpfr_div(r->scale, r->scale, r->rate, MPFR_RNDN);
    for (size_t i = n; i-- > 1;) {
        set_net_price(r, i, r->problem->slope[i]);
        mpfr_mul(r->term, r->term, r->scale, MPFR_RNDN);
        mpfr_trunc(r->term, r->term);
        if (mpfr_sgn(r->term) < 0)
            mpfr_set_zero(r->term, 1);
        mpfr_sub(left, left, r->term, MPFR_RNDN);
        set_decimal(price[i], r, r->term, MPFR_RNDZ);
    }
    set_decimal(price[0], r, left, MPFR_RNDZ);
    mpfr_clear(left);
    return mpq_sgn(price[0]) >= 0;
}

/* ---- Flows, in last places. Every rounding is against the customer's side being met. ---- */

static uint32_t most_children(const rounding *r) {
    const transport *problem = r->problem;
    uint32_t *children = mem_new(problem->n, sizeof *children);
    uint32_t most = 1;
    for (size_t v = problem->n; v < 2 * problem->n; v++)
        if (r->plan->arc[v] != NO_ARC) {
            const uint32_t count = ++children[problem->arc[r->plan->arc[v]].supplier];
            most = GREATER(most, count);
        }
    mem_free(children);
    return most;
}

static void set_supplies_and_needs(rounding *r) {
    const transport *problem = r->problem;
    mpq_t kept, base;
    mpq_inits(kept, base, NULL);
    mpq_mul(kept, r->answer->level, r->power);
    mpq_mul(base, problem->base, r->power);
    mpfr_set_q(r->term, kept, MPFR_RNDN); /* a whole number */
    for (size_t i = 0; i < problem->n; i++) {
        mpfr_ptr need = r->value[problem->n + i];
        mpfr_sub(r->value[i], r->scale, r->term, MPFR_RNDN);
        mpfr_mul_q(need, r->term, problem->slope[i], MPFR_RNDD);
        mpfr_sub_q(need, need, base, MPFR_RNDD);
        mpfr_neg(need, need, MPFR_RNDN);
    }
    mpq_clears(kept, base, NULL);
}

/* As in an exact answer, a supplier passes up what it has left, and a customer asks its parent for
 * what it still needs. False if either cannot. */
static bool pass_up(rounding *r, uint32_t v) {
    const uint32_t arc = r->plan->arc[v];
    const bool supplies = v < r->problem->n;
    mpfr_ptr own = r->value[v];
    if (mpfr_sgn(own) <= 0) {
        mpq_set_ui(r->answer->flow[v], 0, 1);
        return !supplies || mpfr_zero_p(own);
    }
    if (arc != NO_ARC) {
        mpq_srcptr gain = r->problem->arc[arc].gain;
        mpfr_ptr above = r->value[transport_across(r->problem, v, arc)];
        if (supplies) {
            mpfr_mul_q(r->term, own, gain, MPFR_RNDD);
        } else {
            mpfr_div_q(own, own, gain, MPFR_RNDU);
            mpfr_ceil(own, own);
        }
        mpfr_sub(above, above, supplies ? r->term : own, supplies ? MPFR_RNDU : MPFR_RNDD);
    }
    set_decimal(r->answer->flow[v], r, own, MPFR_RNDN);
    return supplies || arc != NO_ARC;
}

static bool round_flows(rounding *r) {
    const size_t nodes = 2 * r->problem->n;
    set_places(r, r->places + digits_of(2.0 * most_children(r)));
    set_supplies_and_needs(r);
    forest_node *order = forest_order_upwards(r->problem, r->plan->arc);
    bool met = true;
    for (size_t k = 0; k < nodes && met; k++)
        met = pass_up(r, order[k].node) && (k % NODES_PER_TICK || task_tick(r->t, -1));
    mem_free(order);
    return met;
}

/* ---- The whole answer ---- */

/* Whether a lower level gives every supplier more to spare, and asks no more of any. */
static bool has_room_below(const transport *problem) {
    for (size_t i = 0; mpq_sgn(problem->base) > 0 && i < problem->n; i++)
        if (mpq_sgn(problem->slope[i]) > 0)
            return false;
    return true;
}

static rounding_outcome round_answer(rounding *r) {
    transport_answer *answer = r->answer;
    price_bottleneck(r);
    find_level(r);
    if (mpfr_sgn(r->rate) <= 0)
        return ROUNDING_UNFIT;
    set_places(r, r->places);
    if (!is_nearly_dual_feasible(r))
        return ROUNDING_FAILED;
    set_end(answer->level, r, -1);
    set_end(answer->bound, r, 1);
    answer->feasible = mpq_sgn(answer->bound) >= 0;
    if (answer->feasible && mpq_sgn(answer->level) < 0) {
        if (mpq_sgn(r->problem->base) > 0)
            return ROUNDING_UNFIT; /* it is too near to call */
        mpq_set_ui(answer->level, 0, 1);
    }
    if (mpq_cmp_ui(answer->level, 1, 1) >= 0)
        return ROUNDING_FAILED;
    return round_prices(r) && (!answer->feasible || round_flows(r)) ? ROUNDING_DONE
                                                                    : ROUNDING_FAILED;
}

rounding_outcome forest_answer_rounded(task *t, transport_answer *answer, const forest_plan *plan,
                                       const transport *problem, const mpq_t gap) {
    if (plan->bottleneck_size == 0 || !has_room_below(problem))
        return ROUNDING_UNFIT;
    const size_t nodes = 2 * problem->n;
    rounding r = {.t = t, .problem = problem, .plan = plan, .answer = answer};
    mpq_init(r.power);
    number_scale(r.power, gap, 1, GAP_PARTS);
    r.places = GREATER(places_within(r.power), 1);
    const mpfr_prec_t precision = (mpfr_prec_t)ceil((double)r.places * log2(10)) + GUARD_BITS;
    r.value = mem_new(nodes, sizeof *r.value);
    mpfr_ptr scalars[] = {r.level, r.rate, r.scale, r.term};
    for (size_t v = 0; v < nodes + LENGTH(scalars); v++) {
        mpfr_ptr x = v < nodes ? r.value[v] : scalars[v - nodes];
        mpfr_init2(x, precision);
        mpfr_set_zero(x, 1);
    }
    const rounding_outcome outcome = round_answer(&r);
    answer->rounded = outcome == ROUNDING_DONE;
    for (size_t v = 0; v < nodes + LENGTH(scalars); v++)
        mpfr_clear(v < nodes ? r.value[v] : scalars[v - nodes]);
    mem_free(r.value);
    mpq_clear(r.power);
    return outcome;
}
