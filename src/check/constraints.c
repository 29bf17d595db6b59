#include "check/constraints.h"

#include "base/text.h"
#include "number/number.h"

/* ---- The sample games ---- */

static bool add_sample(task *t, constraints *all, const mpq_t x) {
    const goal *inner = &all->whole->question.aim;
    sample_game *s = &all->samples[all->sample_count++];
    mpq_init(s->margin);
    family_margin(s->margin, all->whole->games, x);
    if (!family_at(t, &s->game, all->whole->games, x))
        return false;
    s->aim = goal_of(s->game, inner->target, inner->nash);
    if (s->game->kind != inner->game->kind || s->aim.symmetry.kind != inner->symmetry.kind)
        return task_fault(t, "the shape of the game changes with its parameter");
    return goal_follow(t, &s->aim, all->whole->question.target, false);
}

/* Lagrange's polynomials, each times D at its point, over one denominator. */
static void find_bases(constraints *all, mpq_t *points) {
    const size_t count = all->sample_count;
    mpq_t *values = mem_rationals(count);
    mpz_t *below = mem_integers(count);
    for (size_t k = 0; k < count; k++) {
        poly_value(values[k], all->denominator, points[k]);
        poly_interpolate(&all->samples[k].basis, below[k], points, values, count);
        mpq_set_ui(values[k], 0, 1);
        mpz_lcm(all->factor, all->factor, below[k]);
    }
    for (size_t k = 0; k < count; k++) {
        mpz_divexact(below[k], all->factor, below[k]);
        poly_scale(&all->samples[k].basis, &all->samples[k].basis, below[k]);
    }
    mem_free_integers(below, count);
    mem_free_rationals(values, count);
}

static bool take_samples(task *t, constraints *all, size_t count) {
    all->samples = mem_new(count, sizeof *all->samples);
    mpq_t *points = mem_rationals(count);
    real_point x;
    real_init(&x);
    real_set(&x, &all->whole->from);
    for (size_t k = 0; k < count && task_ok(t); k++) {
        family_next_point(&x, all->whole->games);
        mpq_set(points[k], x.low);
        add_sample(t, all, points[k]);
    }
    if (task_ok(t))
        find_bases(all, points);
    real_clear(&x);
    mem_free_rationals(points, count);
    return task_ok(t);
}

static bool take_powers(constraints *all) {
    all->series = mem_new(1, sizeof *all->series);
    all->sample_count = LENGTH(all->series->vectors);
    all->samples = mem_new(all->sample_count, sizeof *all->samples);
    for (size_t k = 0; k < all->sample_count; k++) {
        mpq_init(all->samples[k].margin);
        poly_set_coefficient(&all->samples[k].basis, k, all->factor);
    }
    return true;
}

/* ---- One constraint ---- */

/* The coefficient of one place in one sample game. Coefficients in one place add up. */
typedef struct {
    size_t place, sample;
    mpq_srcptr value;
    uint32_t times;
} reading;

typedef struct {
    reading *items;
    size_t count;
} readings;

static void read_vector(readings *all, const orbits *o, const runs *vector, uint32_t to,
                        size_t sample) {
    for (size_t r = 0; r < vector->count; r++) {
        const run *payers = &vector->items[r];
        const uint32_t end = payers->first + payers->count;
        for (uint32_t from = payers->first, alike = 0; from < end; from += alike) {
            alike = orbits_run(o, from, end - from, to);
            const size_t place = place_of(o, orbits_row(o, from), orbits_slot(o, from, to));
            *MEM_PUSH(all->items, all->count) = (reading){place, sample, payers->value, alike};
        }
    }
}

static int compare_readings(const void *a, const void *b) {
    return ORDER(((const reading *)a)->place, ((const reading *)b)->place);
}

/* The constraint times D, `factor` and `common`, which this sets so that all of it is whole. */
static constraint interpolate(mpz_t common, const constraints *all, readings *found,
                              size_t samples) {
    mpz_set_ui(common, 1);
    for (size_t k = 0; k < found->count; k++)
        number_widen(common, found->items[k].value);
    for (size_t k = 0; k < samples; k++)
        number_widen(common, all->samples[k].margin);
    mem_sort(found->items, found->count, sizeof *found->items, compare_readings);
    constraint c = {0};
    mpz_t whole;
    mpz_init(whole);
    poly *term = NULL;
    for (size_t k = 0; k < found->count; k++) {
        const reading *r = &found->items[k];
        if (k == 0 || r->place != r[-1].place)
            term = sparse_push(&c.terms, r->place);
        number_over(whole, r->value, common);
        mpz_mul_ui(whole, whole, r->times);
        poly_add_scaled(term, &all->samples[r->sample].basis, whole);
    }
    for (size_t k = 0; k < samples; k++) {
        number_over(whole, all->samples[k].margin, common);
        poly_add_scaled(&c.margin, &all->samples[k].basis, whole);
    }
    mpz_clear(whole);
    sparse_finish(&c.terms);
    return c;
}

static void remove_divisor(mpz_t divisor, constraint *c) {
    mpz_set_ui(divisor, 0);
    poly_gather_content(divisor, &c->margin);
    for (size_t k = 0; k < c->terms.count; k++)
        poly_gather_content(divisor, &c->terms.items[k].value);
    if (mpz_cmp_ui(divisor, 1) <= 0) {
        mpz_set_ui(divisor, 1);
        return;
    }
    poly_divide_z(&c->margin, &c->margin, divisor);
    for (size_t k = 0; k < c->terms.count; k++)
        poly_divide_z(&c->terms.items[k].value, &c->terms.items[k].value, divisor);
}

/* Sets the samples' margins too, and returns how many it has used. */
static size_t read_series(readings *found, const constraints *all, const deviation *d) {
    const problem *q = &all->whole->question;
    discount_series *series = all->series;
    if (!q->game->kind->dynamics->series(all->t, series, &q->aim, d))
        series->terms = 0;
    for (size_t k = 0; k < series->terms; k++) {
        read_vector(found, &all->symmetry, &series->vectors[k], d->player, k);
        mpq_mul(all->samples[k].margin, q->margin, series->divisor[k]);
    }
    return series->terms;
}

/* `scale`, which may be NULL, is set to the last factor. */
static constraint build_constraint(mpq_ptr scale, const constraints *all, const deviation *d) {
    const size_t games = all->series ? 0 : all->sample_count;
    runs *vectors = mem_new(games, sizeof *vectors);
    readings found = {0};
    for (size_t k = 0; k < games; k++) {
        game_vector(&vectors[k], &all->samples[k].aim, d);
        read_vector(&found, &all->symmetry, &vectors[k], d->player, k);
    }
    const size_t samples = all->series ? read_series(&found, all, d) : games;
    mpz_t common, divisor;
    mpz_inits(common, divisor, NULL);
    constraint c = interpolate(common, all, &found, samples);
    remove_divisor(divisor, &c);
    if (scale) {
        mpz_mul(mpq_numref(scale), common, all->factor);
        mpz_set(mpq_denref(scale), divisor);
        mpq_canonicalize(scale);
    }
    mpz_clears(common, divisor, NULL);
    for (size_t k = 0; k < games; k++)
        runs_clear(&vectors[k]);
    mem_free(vectors);
    mem_free(found.items);
    return c;
}

constraint constraint_of(const constraints *all, const deviation *d) {
    return build_constraint(NULL, all, d);
}

constraint constraint_scaled(mpq_t scale, const constraints *all, const deviation *d,
                             const mpq_t x) {
    const constraint c = build_constraint(scale, all, d);
    mpq_t divisor;
    mpq_init(divisor);
    const size_t terms = all->series ? all->series->terms : 0;
    if (terms == 0)
        poly_value(divisor, all->denominator, x);
    for (size_t k = terms; k-- > 0;) {
        mpq_mul(divisor, divisor, x);
        mpq_add(divisor, divisor, all->series->divisor[k]);
    }
    mpq_mul(scale, scale, divisor);
    mpq_clear(divisor);
    return c;
}

void constraint_clear(constraint *c) {
    sparse_clear(&c->terms);
    poly_clear(&c->margin);
}

static void add_to_key(text_buffer *key, size_t place, const poly *p) {
    const size_t head[] = {place, p->length};
    text_add(key, (const char *)head, sizeof head);
    for (size_t k = 0; k < p->length; k++) {
        const size_t size = 2 * mpz_size(p->c[k]) + (mpz_sgn(p->c[k]) < 0);
        text_add(key, (const char *)&size, sizeof size);
        text_add(key, (const char *)mpz_limbs_read(p->c[k]), size / 2 * sizeof(mp_limb_t));
    }
}

uint32_t constraint_number(key_index *index, const constraint *c) {
    text_buffer key = {0};
    add_to_key(&key, 0, &c->margin);
    for (size_t k = 0; k < c->terms.count; k++)
        add_to_key(&key, c->terms.items[k].at, &c->terms.items[k].value);
    const uint32_t number = index_add(index, key.data, key.length);
    mem_free(key.data);
    return number;
}

/* ---- All of them ---- */

/* What one vector counts for against the limit. Under groups it folds into a few numbers. */
static size_t vector_size(const orbits *o) {
    enum { PLAYERS_PER_TERM = 32 };
    return o->kind == ORBITS_GROUPS ? 2 * GROUP_SLOTS + o->players / PLAYERS_PER_TERM : o->players;
}

static bool list_candidates(task *t, deviations *found, const goal *aim, size_t samples) {
    enum { TERM_BYTES = 128 };
    const orbits *o = &aim->symmetry;
    const game_kind *kind = aim->game->kind;
    if (orbits_rows(o) > LIMIT_DERIVED_ROWS)
        return task_refuse(t,
                           "%u players without symmetry are past the limit of %d for a derivation; "
                           "use sweep",
                           o->players, LIMIT_DERIVED_ROWS);
    candidate_rule *rule =
        kind->candidates && !aim->nash ? kind->candidates : kind->form->candidates;
    const size_t most = LIMIT_DERIVED_TERMS / samples / vector_size(o);
    for (uint32_t row = 0; row < orbits_rows(o); row++)
        if (!rule(found, aim, orbits_leader(o, row), most - found->count))
            return task_refuse(
                t,
                "a derivation checks every deviation as a formula, and this game's "
                "are past the limit of %d coefficients; use a smaller game, or sweep",
                LIMIT_DERIVED_TERMS);
    return task_afford(t, found->count * samples * vector_size(o) * TERM_BYTES);
}

static void add_distinct(task *t, constraints *all, const deviations *list) {
    enum { TICK_EVERY = 256 };
    key_index seen = {0};
    for (size_t k = 0; k < list->count && (k % TICK_EVERY ? task_ok(t) : task_tick(t, -1)); k++) {
        constraint c = constraint_of(all, &list->items[k]);
        if (constraint_number(&seen, &c) == all->count)
            *MEM_PUSH(all->items, all->count) = c;
        else
            constraint_clear(&c);
    }
    index_clear(&seen);
}

bool constraints_init(task *t, constraints *all, const derivation *d, derived_level level) {
    *all = (constraints){.t = t,
                         .whole = d,
                         .denominator = &d->games->denominator,
                         .symmetry = derivation_symmetry(d, level)};
    mpz_init_set_ui(all->factor, 1);
    const size_t samples = d->games->degree + 1;
    deviations list = {0};
    if (list_candidates(t, &list, &d->question.aim, samples) &&
        (d->games->option == OPTION_DISCOUNT ? take_powers(all) : take_samples(t, all, samples)))
        add_distinct(t, all, &list);
    deviations_clear(&list);
    return task_ok(t);
}

void constraints_clear(constraints *all) {
    for (size_t k = 0; k < all->count; k++)
        constraint_clear(&all->items[k]);
    for (size_t k = 0; k < all->sample_count; k++) {
        goal_forget(&all->samples[k].aim);
        rtmx_game_free(all->samples[k].game);
        mpq_clear(all->samples[k].margin);
        poly_clear(&all->samples[k].basis);
    }
    for (size_t k = 0; all->series && k < LENGTH(all->series->vectors); k++)
        runs_clear(&all->series->vectors[k]);
    if (all->series && all->series->memo)
        all->whole->game->kind->dynamics->end_series(all->series->memo);
    mem_free(all->series);
    mem_free(all->items);
    mem_free(all->samples);
    mpz_clear(all->factor);
}
