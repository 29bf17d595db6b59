/* The constraints of one level's program, with polynomials in x for coefficients.
 *
 * The unknowns are the entries of a matrix under a symmetry. Each has a place, which is its row
 * times the number of slots, plus its slot. A deviation's vector adds up to a coefficient for each
 * place. Those and the margin, times the family's denominator D, are polynomials of a known degree,
 * so a few sample games determine them. A last positive factor makes them whole, with no common
 * divisor. The constraint is then
 *
 *     sign(D) * (sum over the places of coefficient * entry  -  margin)  >=  0.
 *
 * If x is the discount, D is 1, and the kind gives each vector as a formula. The constraint is
 * multiplied by that formula's positive divisor instead, and its "samples" are the powers of x.
 *
 * A derivation also trusts src/poly, the denominator and degree that come from the payoffs'
 * expressions, and a kind's list of the deviations that can be cheapest. That is all of them for
 * a table or a Functional game, all but repeated vectors for a Markov game, two for each player of
 * a network, and for a symmetric game one for each action and each count or total, or two if the
 * target is mixed. */
#ifndef RTMX_CHECK_CONSTRAINTS_H
#define RTMX_CHECK_CONSTRAINTS_H

#include <assert.h>

#include "check/sparse.h"
#include "model/derivation.h"

/* Starts as {0}. */
typedef struct {
    sparse terms; /* by place */
    poly margin;
} constraint;

typedef struct {
    rtmx_game *game; /* NULL for a power of the discount */
    goal aim;
    mpq_t margin;
    poly basis; /* `factor` times D at this sample's point, and 0 at the others */
} sample_game;

typedef struct {
    task *t; /* is told of a formula that is past a limit, whose constraint is then empty */
    const derivation *whole;
    const poly *denominator;
    orbits symmetry;
    sample_game *samples;
    size_t sample_count;
    discount_series *series; /* NULL unless x is the discount */
    mpz_t factor;
    constraint *items; /* all different; a matrix that meets them meets every deviation */
    size_t count;
} constraints;

/* It is to be cleared even after a failure. */
bool constraints_init(task *t, constraints *all, const derivation *d, derived_level level);
void constraints_clear(constraints *all);

/* For a deviation that the goal has. */
constraint constraint_of(const constraints *all, const deviation *d);

/* The same, and what the vector at x has been multiplied by in all. */
constraint constraint_scaled(mpq_t scale, const constraints *all, const deviation *d,
                             const mpq_t x);
void constraint_clear(constraint *c);

/* As index_add: equal constraints get one number. */
uint32_t constraint_number(key_index *index, const constraint *c);

static inline size_t place_of(const orbits *o, uint32_t row, uint32_t slot) {
    return (size_t)row * orbits_slots(o) + slot;
}

static inline size_t place_of_diagonal(const orbits *o, uint32_t row) {
    return place_of(o, row, orbits_diagonal(o, row));
}

static inline uint32_t place_row(const orbits *o, size_t place) {
    assert(o->players > 0);
    return (uint32_t)(place / orbits_slots(o));
}

static inline uint32_t place_slot(const orbits *o, size_t place) {
    return (uint32_t)(place % orbits_slots(o));
}

static inline uint32_t place_receivers(const orbits *o, size_t place) {
    return orbits_receivers(o, place_row(o, place), place_slot(o, place));
}

/* How many of a row's slots have any receivers. */
static inline uint32_t places_in_row(const orbits *o, uint32_t row) {
    if (o->kind != ORBITS_GROUPS)
        return o->players;
    return 1U + (orbits_size(o, row) > 1) + (orbits_size(o, row) < o->players);
}

#endif
