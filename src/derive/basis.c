#include "derive/basis.h"

#include "analysis/facts.h"
#include "derive/null_space.h"
#include "number/number.h"
#include "solve/solve.h"

typedef struct {
    task *t;
    const constraints *all;
    const orbits *o;
    mpq_srcptr x;
    bool alone;
    rtmx_result *answer; /* at x: a matrix under that symmetry, or none, and the weights */
} guide;

static poly *solve(const guide *g, linear_system *system) {
    return g->alone ? system_constants(system) : system_solve(g->t, system, g->x);
}

/* ---- The answer for s*, as that of a linear program ---- */

/* The weights make the slopes cancel: one deviation's against the level's, or two against each
 * other. */
static bool solve_exchange(task *t, rtmx_result *r) {
    const problem *q = &r->question;
    optional *s = &r->said.level[RTMX_S_STAR];
    if (!facts_find_exchange(t, s, &r->forcing, q))
        return false;
    mpq_t weight, at_zero;
    mpq_inits(weight, at_zero, NULL);
    for (size_t k = 0; k < r->forcing.count; k++) {
        facts_exchange_cost(at_zero, weight, q, &r->forcing.items[k]);
        mpq_abs(weight, weight);
        if (mpq_sgn(weight) == 0)
            mpq_set_ui(weight, 1, 1);
        mpq_inv(weight, weight);
        proof_add(&r->proofs[PROOF_LEVEL], deviation_copy(&r->forcing.items[k]), weight);
    }
    if (s->exists) {
        r->shares = matrix_exchange(q->game->players, s->value);
        mpq_set_ui(weight, 1, q->game->players);
        runs_add(&r->players, 0, q->game->players, weight);
    }
    mpq_clears(weight, at_zero, NULL);
    return true;
}

/* ---- The matrix: its unknowns are the entries that are not 0, then the level, then 1 ---- */

static const matrix_entry *find_entry(const guide *g, size_t place) {
    return matrix_find_entry(g->answer->shares, place_row(g->o, place), place_slot(g->o, place));
}

static void add_rows(linear_system *system, const guide *g) {
    const matrix *m = g->answer->shares;
    for (uint32_t row = 0; row < orbits_rows(g->o); row++) {
        sparse *sum = system_add_form(system);
        for (size_t k = m->row_start[row]; k < m->row_start[row + 1]; k++)
            poly_set_si(sparse_push(sum, k), orbits_receivers(g->o, row, m->entries[k].slot));
        poly_set_si(sparse_push(sum, m->count + 1), -1);
        const matrix_entry *kept = find_entry(g, place_of_diagonal(g->o, row));
        sparse *least = system_add_form(system);
        poly_set_si(sparse_push(least, m->count), -1);
        if (kept)
            poly_set_si(sparse_push(least, (size_t)(kept - m->entries)), 1);
    }
}

static void add_constraints(linear_system *system, const guide *g) {
    const matrix *m = g->answer->shares;
    for (const constraint *c = g->all->items; c < g->all->items + g->all->count; c++) {
        sparse *cost = system_add_form(system);
        poly_neg(sparse_push(cost, m->count + 1), &c->margin);
        for (size_t k = 0; k < c->terms.count; k++) {
            const matrix_entry *e = find_entry(g, c->terms.items[k].at);
            if (e)
                poly_set(sparse_push(cost, (size_t)(e - m->entries)), &c->terms.items[k].value);
        }
    }
}

static bool find_matrix(proved_interval *s, const guide *g, const matrix *m) {
    linear_system system = {0};
    for (size_t k = 0; k < m->count; k++)
        system_add_unknown(&system, m->entries[k].value, false);
    mpq_t value;
    mpq_init(value);
    matrix_least_kept(value, m);
    system_add_unknown(&system, value, true);
    mpq_set_ui(value, 1, 1);
    poly_set_si(sparse_push(&system.measure, system_add_unknown(&system, value, true)), 1);
    mpq_clear(value);
    add_rows(&system, g);
    add_constraints(&system, g);
    poly *values = solve(g, &system);
    if (values) {
        for (size_t k = 0; k < m->count; k++)
            poly_swap(interval_add_share(s, m->entries[k].row, m->entries[k].slot), &values[k]);
        poly_swap(&s->top, &values[m->count]);
        poly_swap(&s->bottom, &values[m->count + 1]);
        poly_free_array(values, system.unknowns);
    }
    system_clear(&system);
    return task_ok(g->t);
}

/* ---- The certificate: its unknowns are the weights that are not 0, and the ceilings. Its measure
 * is the players' weights, or with no matrix the bound. ---- */

/* The matrix A has a linear form in the weights at each place. This is one term of one. */
typedef struct {
    size_t place, unknown;
    poly value;
} form_term;

typedef struct {
    linear_system system;
    form_term *terms;
    size_t count;
    size_t *players, *ceilings; /* each row's unknowns; SIZE_MAX for a weight of 0 */
} dual;

static poly *add_term(dual *u, size_t place, size_t unknown) {
    form_term *term = MEM_PUSH(u->terms, u->count);
    *term = (form_term){.place = place, .unknown = unknown};
    return &term->value;
}

static int compare_terms(const void *a, const void *b) {
    const form_term *x = a;
    const form_term *y = b;
    return x->place != y->place ? ORDER(x->place, y->place) : ORDER(x->unknown, y->unknown);
}

/* Deviations with one constraint, such as a deviation's images, become one temptation. */
static void add_temptations(dual *u, proved_interval *s, const guide *g) {
    const proof *p = &g->answer->proofs[PROOF_LEVEL];
    key_index seen = {0};
    mpq_t weight;
    mpq_init(weight);
    for (size_t at = 0; at < p->count; at++) {
        const weighted *item = &p->items[at];
        if (mpq_sgn(item->weight) == 0)
            continue;
        constraint c = constraint_scaled(weight, g->all, &item->d, g->x);
        mpq_div(weight, item->weight, weight);
        const size_t unknown = constraint_number(&seen, &c);
        if (unknown < u->system.unknowns) {
            mpq_add(u->system.known[unknown], u->system.known[unknown], weight);
        } else {
            system_add_unknown(&u->system, weight, false);
            if (!s->exists)
                poly_neg(sparse_push(&u->system.measure, unknown), &c.margin);
            interval_add_temptation(s, deviation_copy(&item->d));
            for (size_t k = 0; k < c.terms.count; k++)
                poly_swap(add_term(u, c.terms.items[k].at, unknown), &c.terms.items[k].value);
        }
        constraint_clear(&c);
    }
    mpq_clear(weight);
    index_clear(&seen);
}

static void add_players(dual *u, const guide *g) {
    mpq_t weight;
    mpq_init(weight);
    for (uint32_t row = 0; row < orbits_rows(g->o); row++) {
        runs_get(weight, &g->answer->players, orbits_leader(g->o, row));
        number_scale(weight, weight, orbits_size(g->o, row), 1);
        u->players[row] = SIZE_MAX;
        if (mpq_sgn(weight) == 0)
            continue;
        u->players[row] = system_add_unknown(&u->system, weight, false);
        poly_set_si(add_term(u, place_of_diagonal(g->o, row), u->players[row]), 1);
        poly_set_si(sparse_push(&u->system.measure, u->players[row]), 1);
    }
    mpq_clear(weight);
}

/* The entry of A at x for each receiver, in the place whose terms start here. Returns their end. */
static size_t evaluate_place(mpq_t entry, const dual *u, const guide *g, size_t first) {
    mpq_t part;
    mpq_init(part);
    mpq_set_ui(entry, 0, 1);
    size_t k = first;
    for (; k < u->count && u->terms[k].place == u->terms[first].place; k++) {
        poly_value(part, &u->terms[k].value, g->x);
        mpq_mul(part, part, u->system.known[u->terms[k].unknown]);
        mpq_add(entry, entry, part);
    }
    number_scale(entry, entry, 1, place_receivers(g->o, u->terms[first].place));
    mpq_clear(part);
    return k;
}

/* Adds a row's ceiling, which is its greatest entry of A, from the row's terms. */
static size_t add_ceiling(dual *u, const guide *g, uint32_t row, size_t first, size_t end) {
    mpq_t ceiling, entry;
    mpq_inits(ceiling, entry, NULL);
    uint32_t places = 0;
    for (size_t k = first; k < end; places++) {
        k = evaluate_place(entry, u, g, k);
        if (places == 0 || mpq_cmp(entry, ceiling) > 0)
            mpq_swap(ceiling, entry);
    }
    const bool has_zeros = places < places_in_row(g->o, row);
    if (has_zeros && mpq_sgn(ceiling) < 0)
        mpq_set_ui(ceiling, 0, 1);
    const size_t unknown = system_add_unknown(&u->system, ceiling, !has_zeros);
    if (!g->answer->shares)
        poly_set_si(sparse_push(&u->system.measure, unknown), 1);
    mpq_clears(ceiling, entry, NULL);
    return unknown;
}

/* Each entry of A, less its row's ceiling. */
static void add_entries(dual *u, const guide *g) {
    sparse *form = NULL;
    for (size_t k = 0; k < u->count; k++) {
        form_term *term = &u->terms[k];
        if (k == 0 || term->place != term[-1].place) {
            form = system_add_form(&u->system);
            poly_set_si(sparse_push(form, u->ceilings[place_row(g->o, term->place)]),
                        -(long)place_receivers(g->o, term->place));
        }
        poly_swap(sparse_push(form, term->unknown), &term->value);
    }
}

static void take_weights(proved_interval *s, const dual *u, poly *values) {
    for (size_t k = 0; k < s->temptation_count; k++)
        poly_swap(&s->temptations[k].weight, &values[k]);
    for (uint32_t row = 0; row < s->rows; row++) {
        if (u->players[row] != SIZE_MAX)
            poly_swap(&s->players[row], &values[u->players[row]]);
        poly_swap(&s->ceilings[row], &values[u->ceilings[row]]);
    }
    poly_free_array(values, u->system.unknowns);
}

static bool find_certificate(proved_interval *s, const guide *g) {
    dual u = {.players = mem_new(s->rows, sizeof *u.players),
              .ceilings = mem_new(s->rows, sizeof *u.ceilings)};
    add_temptations(&u, s, g);
    add_players(&u, g);
    mem_sort(u.terms, u.count, sizeof *u.terms, compare_terms);
    size_t end = 0;
    for (uint32_t row = 0; row < s->rows; row++) {
        const size_t first = end;
        while (end < u.count && place_row(g->o, u.terms[end].place) == row)
            end++;
        u.ceilings[row] = add_ceiling(&u, g, row, first, end);
    }
    add_entries(&u, g);
    poly *values = solve(g, &u.system);
    if (values)
        take_weights(s, &u, values);
    mem_free(u.terms);
    mem_free(u.players);
    mem_free(u.ceilings);
    system_clear(&u.system);
    return task_ok(g->t);
}

bool basis_find(task *t, proved_interval *s, const constraints *all, derived_level level,
                const mpq_t x, bool alone) {
    guide g = {t, all, &all->symmetry, x, alone, NULL};
    rtmx_game *game = NULL;
    if (derivation_pose(t, &g.answer, &game, all->whole, x) &&
        (level == DERIVED_S_STAR ? solve_exchange(t, g.answer) : solve_matrix(t, g.answer))) {
        const task_phase before = task_enter(t, PHASE_EXACT);
        const matrix *shares = g.answer->shares;
        s->exists = shares != NULL;
        if (shares && shares->symmetry.kind != g.o->kind)
            task_fault(t, "the solver's matrix does not have the goal's symmetry");
        else if (find_certificate(s, &g) && shares)
            find_matrix(s, &g, shares);
        task_enter(t, before);
    }
    rtmx_result_free(g.answer);
    rtmx_game_free(game);
    return task_ok(t);
}
