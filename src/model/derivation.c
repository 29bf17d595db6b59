#include "model/derivation.h"

static bool admit_options(task *t) {
    const uint64_t unused = BIT(OPTION_TOLERANCE) | BIT(OPTION_EXCESS) | BIT(OPTION_ROBUST) |
                            BIT(OPTION_LAWYER) | BIT(OPTION_PICK) | BIT(OPTION_WITHIN);
    return task_forbid(t, unused, "for a derivation") &&
           (t->options->arith != ARITH_MPFR ||
            task_refuse(t, "--arith mpfr cannot prove a formula; use auto or exact"));
}

static bool choose_inner(task *t, derivation *d, mpq_srcptr inner) {
    real_point x;
    real_init(&x);
    real_set(&x, &d->from);
    if (inner)
        real_set_q(&x, inner);
    else
        family_next_point(&x, d->games);
    mpq_set(d->inner, x.low);
    const bool inside = real_compare(&d->from, &x) < 0 && real_compare(&x, &d->to) < 0;
    real_clear(&x);
    return (inside && !family_has_pole(d->games, d->inner)) ||
           task_refuse(t, "the point that sets the target is outside the range, or is a pole");
}

bool derivation_new(task *t, derivation **made, const family *games, const uint32_t *target,
                    mpq_srcptr inner) {
    derivation *d = *made = mem_new(1, sizeof *d);
    d->games = games;
    target = target ? target : games->policy;
    d->target_given = target || t->options->target;
    real_init(&d->from);
    real_init(&d->to);
    real_set(&d->from, &games->from);
    real_set(&d->to, &games->to);
    mpq_init(d->inner);
    if (admit_options(t) && choose_inner(t, d, inner) && family_at(t, &d->game, games, d->inner) &&
        problem_read(t, &d->question, d->game, target))
        family_margin(d->question.margin, games, d->inner);
    return task_ok(t);
}

bool derivation_pose(task *t, rtmx_result **result, rtmx_game **game, const derivation *d,
                     const mpq_t x) {
    mpq_t margin;
    mpq_init(margin);
    family_margin(margin, d->games, x);
    if (family_at(t, game, d->games, x))
        *result = result_alike(&d->question, *game, margin);
    mpq_clear(margin);
    return task_ok(t) && problem_follow(t, &(*result)->question);
}

void derivation_free(derivation *d) {
    if (!d)
        return;
    for (level_course *course = d->levels; course < d->levels + ALL_DERIVED; course++) {
        course_clear_pieces(course);
        for (size_t k = 0; k < course->interval_count; k++)
            interval_clear(&course->intervals[k]);
        mem_free(course->intervals);
    }
    if (d->question.game)
        problem_clear(&d->question);
    rtmx_game_free(d->game);
    mpq_clear(d->inner);
    real_clear(&d->from);
    real_clear(&d->to);
    mem_free(d);
}

orbits derivation_symmetry(const derivation *d, derived_level level) {
    return level == DERIVED_S_STAR ? orbits_of(ORBITS_GROUPS, d->game->players)
                                   : d->question.aim.symmetry;
}

proved_interval *derivation_add_interval(derivation *d, derived_level level) {
    const orbits symmetry = derivation_symmetry(d, level);
    const uint32_t rows = orbits_rows(&symmetry);
    proved_interval *s = MEM_PUSH(d->levels[level].intervals, d->levels[level].interval_count);
    *s = (proved_interval){.players = poly_array(rows), .ceilings = poly_array(rows), .rows = rows};
    real_init(&s->from);
    real_init(&s->to);
    return s;
}

void interval_clear(proved_interval *s) {
    for (size_t k = 0; k < s->share_count; k++)
        poly_clear(&s->shares[k].top);
    for (size_t k = 0; k < s->temptation_count; k++) {
        deviation_clear(&s->temptations[k].d);
        poly_clear(&s->temptations[k].weight);
    }
    mem_free(s->shares);
    mem_free(s->temptations);
    poly_free_array(s->players, s->rows);
    poly_free_array(s->ceilings, s->rows);
    poly_clear(&s->top);
    poly_clear(&s->bottom);
    real_clear(&s->from);
    real_clear(&s->to);
}

poly *interval_add_share(proved_interval *s, uint32_t row, uint32_t slot) {
    poly_share *share = MEM_PUSH(s->shares, s->share_count);
    *share = (poly_share){.row = row, .slot = slot};
    return &share->top;
}

poly *interval_add_temptation(proved_interval *s, deviation d) {
    poly_weighted *item = MEM_PUSH(s->temptations, s->temptation_count);
    *item = (poly_weighted){.d = d};
    return &item->weight;
}

void course_clear_pieces(level_course *course) {
    for (size_t k = 0; k < course->piece_count; k++) {
        level_piece *piece = &course->pieces[k];
        real_clear(&piece->from);
        real_clear(&piece->to);
        ratfun_clear(&piece->level);
        ratfun_clear(&piece->end.value);
    }
    mem_free(course->pieces);
    course->pieces = NULL;
    course->piece_count = 0;
}
