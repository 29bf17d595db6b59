#include "transfer/master.h"

#include "base/memory.h"
#include "number/number.h"

/* A row that has been loose for so many rounds is dropped. It only affects the speed. */
enum { IDLE_ROUNDS = 2 };

void master_init(master *m, task *t, const problem *q, lp_method *method) {
    static const game_search none = {0};
    *m = (master){.t = t, .q = q, .method = method, .symmetry = q->aim.symmetry};
    m->search = q->aim.game->kind->search ? q->aim.game->kind->search : &none;
    mpq_inits(m->scale, m->step, m->spend.value, m->margin, m->give, NULL);
    mpq_set(m->margin, q->margin);
}

/* Whether the last column is z. */
static bool seeks_level(const master *m) {
    return !m->origin && mpq_sgn(m->give) == 0;
}

static void end_stage(master *m) {
    lp_free(m->program);
    mem_free_rationals(m->origin, m->columns);
    m->program = NULL;
    m->origin = NULL;
}

void master_clear(master *m) {
    end_stage(m);
    for (size_t k = 0; k < m->known.count; k++)
        deviation_clear(&m->cuts[k].d);
    if (m->search_state)
        m->search->end(m->search_state);
    index_clear(&m->known);
    mem_free(m->cuts);
    mem_free(m->places);
    mem_free(m->row_start);
    mem_free(m->row_cut);
    mem_free(m->draft.terms);
    mem_free_rationals(m->draft.values, m->draft.room);
    runs_clear(&m->vector);
    mpq_clears(m->scale, m->step, m->spend.value, m->margin, m->give, NULL);
}

/* ---- Columns ---- */

static int compare_places(const void *a, const void *b) {
    const place *x = a;
    const place *y = b;
    return x->row != y->row ? ORDER(x->row, y->row) : ORDER(x->slot, y->slot);
}

void master_set_places(master *m, place *places, size_t count) {
    const size_t rows = orbits_rows(&m->symmetry);
    end_stage(m);
    mem_free(m->places);
    mem_free(m->row_start);
    mem_sort(places, count, sizeof *places, compare_places);
    m->places = places;
    m->columns = count;
    m->row_start = mem_new(rows + 1, sizeof *m->row_start);
    for (size_t c = 0; c < count; c++)
        m->row_start[places[c].row + 1] = c + 1;
}

void master_use_all_places(master *m) {
    place *places = NULL;
    size_t count = 0;
    for (uint32_t row = 0; row < orbits_rows(&m->symmetry); row++)
        for (uint32_t slot = 0; slot < orbits_slots(&m->symmetry); slot++)
            if (orbits_receivers(&m->symmetry, row, slot))
                *MEM_PUSH(places, count) = (place){row, slot};
    master_set_places(m, places, count);
}

/* SIZE_MAX if the entry is held at 0. */
static size_t column_of(const master *m, uint32_t row, uint32_t slot) {
    size_t low = m->row_start[row];
    size_t high = m->row_start[row + 1];
    if (low + slot < high && m->places[low + slot].slot == slot)
        return low + slot;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (m->places[middle].slot == slot)
            return middle;
        if (m->places[middle].slot < slot)
            low = middle + 1;
        else
            high = middle;
    }
    return SIZE_MAX;
}

int64_t master_multiplicity(const master *m, size_t column) {
    const place at = m->places[column];
    return (int64_t)orbits_size(&m->symmetry, at.row) *
           orbits_receivers(&m->symmetry, at.row, at.slot);
}

bool master_is_diagonal(const master *m, size_t column) {
    return m->places[column].slot == orbits_diagonal(&m->symmetry, m->places[column].row);
}

/* ---- Rows ---- */

/* Empties the draft, and makes room for this many terms and for z. */
static void start_draft(row_draft *draft, size_t terms) {
    draft->count = 0;
    draft->terms = mem_reserve(draft->terms, terms + 1, sizeof *draft->terms);
    while (draft->room <= terms)
        mpq_init(*MEM_PUSH(draft->values, draft->room));
}

static mpq_ptr add_term(row_draft *draft, size_t column) {
    draft->terms[draft->count] = (lp_term){(uint32_t)column, draft->values[draft->count]};
    mpq_set_ui(draft->values[draft->count], 0, 1);
    return draft->values[draft->count++];
}

/* Only under groups can two payers meet in one column. */
static mpq_ptr find_term(master *m, size_t column) {
    for (size_t k = 0; m->symmetry.kind == ORBITS_GROUPS && k < m->draft.count; k++)
        if (m->draft.terms[k].column == column)
            return m->draft.values[k];
    return add_term(&m->draft, column);
}

void master_draft_deviation(master *m, const deviation *d) {
    const orbits *o = &m->symmetry;
    game_vector(&m->vector, &m->q->aim, d);
    start_draft(&m->draft, o->kind == ORBITS_GROUPS ? m->columns : m->vector.count);
    mpq_t part;
    mpq_init(part);
    for (size_t r = 0; r < m->vector.count; r++) {
        const run *payers = &m->vector.items[r];
        const uint32_t end = payers->first + payers->count;
        for (uint32_t from = payers->first, alike = 0; from < end; from += alike) {
            alike = orbits_run(o, from, end - from, d->player);
            const size_t column =
                column_of(m, orbits_row(o, from), orbits_slot(o, from, d->player));
            if (column == SIZE_MAX)
                continue;
            mpq_ptr sum = find_term(m, column);
            number_scale(part, payers->value, alike, 1);
            if (mpq_sgn(sum) == 0)
                mpq_swap(sum, part);
            else
                mpq_add(sum, sum, part);
        }
    }
    if (m->method->arith == ARITH_MPFR || m->q->pick == PICK_ENTROPY)
        for (size_t r = 0; r < m->vector.count; r++) {
            mpq_abs(part, m->vector.items[r].value);
            if (mpq_cmp(part, m->scale) > 0)
                mpq_swap(m->scale, part);
        }
    mpq_clear(part);
}

void master_draft_row_sum(master *m, uint32_t row) {
    start_draft(&m->draft, m->row_start[row + 1] - m->row_start[row]);
    for (size_t c = m->row_start[row]; c < m->row_start[row + 1]; c++)
        mpq_set_ui(add_term(&m->draft, c), orbits_receivers(&m->symmetry, row, m->places[c].slot),
                   1);
}

void master_draft_spend(master *m) {
    start_draft(&m->draft, m->columns);
    for (size_t c = 0; c < m->columns; c++)
        mpq_set_d(add_term(&m->draft, c), (double)master_multiplicity(m, c));
}

/* Turns the draft from entries into the stage's columns, and adds it. */
static void add_draft(master *m, lp_sense sense, const mpq_t right) {
    row_draft *draft = &m->draft;
    mpq_t rest, term;
    mpq_inits(rest, term, NULL);
    for (size_t k = 0; k < draft->count; k++)
        if (m->origin)
            number_addmul(rest, draft->values[k], m->origin[draft->terms[k].column], term);
        else if (seeks_level(m) && master_is_diagonal(m, draft->terms[k].column))
            mpq_add(term, term, draft->values[k]);
    if (!m->origin && mpq_sgn(term) != 0)
        mpq_swap(add_term(draft, m->columns), term);
    mpq_sub(rest, right, rest);
    mpq_div(rest, rest, m->step);
    lp_add_row(m->program, draft->terms, draft->count, sense, rest);
    mpq_clears(rest, term, NULL);
}

static void add_cut_row(master *m, uint32_t number) {
    const size_t row = lp_rows(m->program) - m->fixed_rows;
    m->row_cut = mem_reserve(m->row_cut, row + 1, sizeof *m->row_cut);
    m->row_cut[row] = number;
    master_draft_deviation(m, &m->cuts[number].d);
    if (mpq_sgn(m->give) != 0)
        mpq_set(add_term(&m->draft, m->columns), m->give);
    add_draft(m, LP_AT_LEAST, m->margin);
}

static uint32_t number_cut(master *m, deviation *d) {
    const size_t before = m->known.count;
    const uint32_t number = deviation_number(&m->known, d);
    if (number == before) {
        m->cuts = mem_reserve(m->cuts, before + 1, sizeof *m->cuts);
        m->cuts[number] = (cut){.d = *d};
        *d = (deviation){0};
    }
    return number;
}

bool master_vet(const master *m, const deviation *d) {
    return game_has_deviation(&m->q->aim, d) ||
           task_fault(m->t, "a search proposed a deviation that the game does not have");
}

size_t master_add(master *m, deviations *found) {
    size_t added = 0;
    for (size_t k = 0; k < found->count && master_vet(m, &found->items[k]); k++) {
        const uint32_t number = number_cut(m, &found->items[k]);
        if (m->cuts[number].active)
            continue;
        m->cuts[number].active = true;
        added++;
        if (m->program)
            add_cut_row(m, number);
    }
    deviations_clear(found);
    return added;
}

/* A row is dropped only once in a stage, so the rounds must end. */
static void drop_idle_rows(master *m, uint32_t idle_rounds) {
    const size_t rows = lp_rows(m->program);
    bool *drop = mem_new(rows, sizeof *drop);
    size_t kept = 0;
    for (size_t r = m->fixed_rows; r < rows; r++) {
        const uint32_t number = m->row_cut[r - m->fixed_rows];
        cut *c = &m->cuts[number];
        c->idle = lp_row_is_loose(m->program, r) ? c->idle + 1 : 0;
        drop[r] = c->idle >= idle_rounds && !c->was_dropped;
        if (drop[r])
            *c = (cut){.d = c->d, .was_dropped = true};
        else
            m->row_cut[kept++] = number;
    }
    lp_drop_rows(m->program, drop);
    mem_free(drop);
}

/* ---- Stages ---- */

void master_begin(master *m, mpq_t *origin, mpq_srcptr step) {
    end_stage(m);
    m->origin = origin;
    m->near_ties = false;
    m->program = lp_new(m->columns + !origin, m->method);
    if (!origin)
        lp_set_objective(m->program, m->columns, seeks_level(m) ? 1 : -1);
    mpq_t one;
    mpq_init(one);
    mpq_set_ui(one, 1, 1);
    mpq_set(m->step, step ? step : one);
    for (uint32_t row = 0; row < orbits_rows(&m->symmetry); row++) {
        master_draft_row_sum(m, row);
        add_draft(m, m->q->excess ? LP_AT_MOST : LP_EQUAL, one);
    }
    mpq_clear(one);
    if (m->spend.exists) {
        master_draft_spend(m);
        add_draft(m, LP_AT_MOST, m->spend.value);
    }
    lp_mark_linking(m->program);
    m->fixed_rows = lp_rows(m->program);
    for (uint32_t number = 0; number < m->known.count; number++) {
        m->cuts[number].was_dropped = false;
        if (m->cuts[number].active)
            add_cut_row(m, number);
    }
}

mpq_t *master_floor(const master *m, const mpq_t level) {
    mpq_t *origin = mem_rationals(m->columns);
    for (size_t c = 0; c < m->columns; c++)
        if (master_is_diagonal(m, c))
            mpq_set(origin[c], level);
    return origin;
}

void master_start_from(master *m, const matrix *shares) {
    mpq_t *point = mem_rationals(m->columns);
    for (size_t k = 0; k < shares->count; k++) {
        const matrix_entry *entry = &shares->entries[k];
        const size_t c = column_of(m, entry->row, entry->slot);
        if (c != SIZE_MAX)
            mpq_sub(point[c], entry->value, m->origin[c]);
    }
    lp_start_from(m->program, point);
    mem_free_rationals(point, m->columns);
}

matrix *master_matrix(const master *m, mpq_t *entries) {
    matrix *shares = matrix_new(m->symmetry);
    for (size_t c = 0; c < m->columns; c++)
        matrix_add(shares, m->places[c].row, m->places[c].slot, entries[c]);
    return matrix_finish(shares);
}

static matrix *read_solution(const master *m) {
    mpq_t *entries = mem_rationals(m->columns);
    mpq_t level;
    mpq_init(level);
    if (seeks_level(m))
        lp_value(level, m->program, m->columns);
    for (size_t c = 0; c < m->columns; c++) {
        lp_value(entries[c], m->program, c);
        if (m->method->arith == ARITH_MPFR && mpq_sgn(entries[c]) < 0) /* by its rounding */
            mpq_set_ui(entries[c], 0, 1);
        mpq_mul(entries[c], entries[c], m->step);
        if (m->origin || master_is_diagonal(m, c))
            mpq_add(entries[c], entries[c], m->origin ? m->origin[c] : level);
    }
    matrix *shares = master_matrix(m, entries);
    mpq_clear(level);
    mem_free_rationals(entries, m->columns);
    return shares;
}

void master_margin(mpq_t margin, const master *m) {
    mpq_set_ui(margin, 0, 1);
    if (mpq_sgn(m->give) != 0)
        lp_value(margin, m->program, m->columns);
    mpq_mul(margin, margin, m->give);
    mpq_sub(margin, m->margin, margin);
}

static twofold rough_margin(const master *m) {
    const twofold asked = twofold_of(m->margin);
    if (mpq_sgn(m->give) == 0)
        return asked;
    const twofold given = twofold_multiply(twofold_of(m->give), lp_rough(m->program, m->columns));
    return twofold_add(asked, twofold_negate(given));
}

bool master_can_guess(const master *m) {
    return m->search->propose && !m->q->aim.nash;
}

/* The whole matrix, roughly, as shares[from][to]. */
static twofold *rough_solution(const master *m) {
    const uint32_t n = m->q->game->players;
    const twofold step = twofold_of(m->step);
    twofold *shares = mem_new(n, n * sizeof *shares);
    for (uint32_t from = 0; from < n; from++)
        for (uint32_t to = 0; to < n; to++) {
            const size_t c =
                column_of(m, orbits_row(&m->symmetry, from), orbits_slot(&m->symmetry, from, to));
            if (c == SIZE_MAX)
                continue;
            twofold share = twofold_multiply(step, lp_rough(m->program, c));
            if (m->origin)
                share = twofold_add(share, twofold_of(m->origin[c]));
            else if (from == to && seeks_level(m))
                share = twofold_add(share, lp_rough(m->program, m->columns));
            shares[(size_t)from * n + to] = share;
        }
    return shares;
}

static void propose_in_doubles(master *m, deviations *found, const twofold *shares) {
    const size_t count = (size_t)m->q->game->players * m->q->game->players;
    double *rounded = mem_new(count, sizeof *rounded);
    for (size_t k = 0; k < count; k++)
        rounded[k] = shares[k].high;
    m->search->propose(m->t, found, &m->search_state, &m->q->aim, rounded, rough_margin(m).high);
    mem_free(rounded);
}

/* Adds rows that a search in floating point finds violated. False if it finds none that are new. */
static bool search_roughly(master *m) {
    twofold *shares = rough_solution(m);
    deviations found = {0};
    if (m->near_ties)
        m->search->propose_finely(m->t, &found, &m->search_state, &m->q->aim, shares,
                                  rough_margin(m));
    else
        propose_in_doubles(m, &found, shares);
    mem_free(shares);
    drop_idle_rows(m, found.count ? IDLE_ROUNDS : 1);
    return master_add(m, &found) > 0 && task_ok(m->t);
}

/* Likewise, and missing none. MPFR alone is allowed its rounding: the last two fifths of its
 * bits, on the scale of the largest coefficient. Its answer is not called exact. */
static bool search_exactly(master *m, const matrix *shares) {
    mpq_t bound, rounding;
    mpq_inits(bound, rounding, NULL);
    if (m->method->arith == ARITH_MPFR)
        mpq_div_2exp(rounding, m->scale, m->method->precision * 3 / 5);
    master_margin(bound, m);
    mpq_sub(bound, bound, rounding);
    deviations found = {0};
    if (matrix_find_negative(shares))
        task_fault(m->t, "the simplex gave a negative share");
    else
        game_violations(m->t, &found, &m->q->aim, &(query){shares, bound, false});
    mpq_clears(bound, rounding, NULL);
    return master_add(m, &found) > 0 && task_ok(m->t);
}

static lp_status guess(const master *m) {
    return m->near_ties ? lp_guess_finely(m->t, m->program) : lp_guess(m->t, m->program);
}

/* Adds rows for as long as floating point can find them, which is cheap: first in doubles, and
 * then among their near ties. */
static void guess_rows(master *m) {
    while (guess(m) == LP_OPTIMAL && search_roughly(m))
        m->rounds++;
    if (!m->near_ties && m->search->propose_finely && m->method->arith == ARITH_AUTO &&
        task_ok(m->t)) {
        m->near_ties = true;
        guess_rows(m);
    }
}

lp_status master_solve(master *m, matrix **shares, bool thorough) {
    const task_phase before = task_enter(m->t, PHASE_SEARCH);
    lp_status status = LP_STOPPED;
    for (bool more_rows = true; more_rows;) {
        m->rounds++;
        if (master_can_guess(m))
            guess_rows(m);
        status = lp_solve(m->t, m->program);
        matrix_free(*shares);
        *shares = status == LP_OPTIMAL ? read_solution(m) : NULL;
        more_rows = *shares && thorough && search_exactly(m, *shares);
    }
    task_enter(m->t, before);
    return task_ok(m->t) ? status : LP_STOPPED;
}

bool master_is_feasible(const master *m, const matrix *shares) {
    mpq_t sum;
    mpq_init(sum);
    bool feasible = !matrix_find_negative(shares);
    for (uint32_t row = 0; row < orbits_rows(&shares->symmetry) && feasible; row++) {
        matrix_row_sum(sum, shares, row);
        feasible = m->q->excess ? mpq_cmp_ui(sum, 1, 1) <= 0 : mpq_cmp_ui(sum, 1, 1) == 0;
    }
    mpq_clear(sum);
    deviations found = {0};
    feasible = feasible &&
               game_violations(m->t, &found, &m->q->aim, &(query){shares, m->q->margin, false}) &&
               found.count == 0;
    deviations_clear(&found);
    return feasible;
}

void master_prove(proof *p, const master *m) {
    mpq_t weight;
    mpq_init(weight);
    proof_empty(p);
    if (m->spend.exists)
        lp_dual(p->spend_weight, m->program, m->fixed_rows - 1);
    for (size_t r = m->fixed_rows; r < lp_rows(m->program); r++) {
        lp_dual(weight, m->program, r);
        mpq_neg(weight, weight);
        if (mpq_sgn(weight) != 0)
            proof_add(p, deviation_copy(&m->cuts[m->row_cut[r - m->fixed_rows]].d), weight);
    }
    mpq_clear(weight);
}
