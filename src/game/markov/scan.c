/* The test of feasibility: every deviation of a player, under every policy that counts.
 *
 * A policy's values after transfers are guessed in doubles, and put into their equation. How far
 * they miss bounds how wrong they are, and so settles most deviations. Rationals settle the rest.
 *
 * Let u = 2^-53, and let S exceed any reward after transfers plus the bound. Take any doubles as
 * a player's values after transfers, and let W be the largest in size. If a profile has at most
 * k next states, its worth under them is computed within e = (n + k + 16) u (S + W), with a term
 * for underflow. Put them into their equation, and let m be the most by which they miss. Then
 * they are within H (m + e) of the true values, where H is 1 / (1 - discount), or the number of
 * states at a discount of 1. So a cost is within 2 (H + 1) (m + e), and the filter allows twice
 * that. If a size is not below 2^900, nothing is filtered. A policy with a cost that this leaves
 * open is valued in rationals.
 *
 * If the game never ends, adding one number to every value changes no cost and moves every miss
 * alike, so half the spread of the misses may stand for m. Short values add their proved error
 * to the allowance. */
#include <math.h>

#include "base/parallel.h"
#include "game/markov/one_shot.h"
#include "number/number.h"

/* They affect only the speed. The last is about what one state costs in rationals. */
enum { MOST_JOBS = 256, LEAST_JOB_STEPS = 1 << 18, EXACT_STEPS = 4096 };

static const double TOO_LARGE = 0x1p900;

/* Past this, values are so large that their rounding would hide their differences. */
static const double LONG_HORIZON = 1000;

/* One player under one column. Jobs only read it. */
typedef struct {
    const goal *aim;
    const markov *m;
    const query *q;
    uint32_t player;
    runs column;
    double *shares;
    double *rewards;  /* of each play, after transfers */
    uint32_t *stride; /* in each state */
    uint32_t *chosen; /* the player's place on each menu */
    double bound;
    double size;   /* above any reward after transfers, with the bound */
    double floor;  /* for what underflows */
    bool relative; /* a number that is added to every value changes no cost, and is left out */
    double blur;   /* how far a cost from short values can be from the true one */
} screen;

/* What some consecutive policies show. */
typedef struct {
    temptation_at *lowest; /* by state, of those that doubles show to be admitted */
    bool any;
    uint64_t *doubtful; /* policies with a deviation that doubles cannot settle */
    size_t doubts;
} findings;

/* The cheapest of the deviations that rationals have admitted. */
typedef struct {
    const valuation *v;
    temptation_at found;
    uint32_t state;
    mpq_t least, cost;
    runs vector;
} ruling;

static bool never_ends(const markov *m) {
    subtotal sum = {0};
    bool goes_on = true;
    for (size_t play = 0; play < m->plays && goes_on; play++) {
        subtotal_reset(&sum);
        for (uint32_t k = m->step_start[play]; k < m->step_start[play + 1]; k++)
            subtotal_add(&sum, operand_of(markov_chance(m, k)));
        goes_on = operand_compare(subtotal_value(&sum), OPERAND_WHOLE(1)) == 0;
    }
    subtotal_clear(&sum);
    return goes_on;
}

static screen screen_of(const goal *aim, uint32_t player, const query *q) {
    const markov *m = aim->game->data;
    screen s = {aim, m, q, player, query_column(q, player), .bound = number_rough(q->bound)};
    s.shares = mem_new(m->players, sizeof *s.shares);
    s.size = fabs(s.bound);
    s.floor = 1;
    s.relative = !aim->nash && m->horizon > LONG_HORIZON && never_ends(m);
    for (uint32_t j = 0; j < m->players; j++) {
        mpq_srcptr share = runs_find(&s.column, j);
        s.shares[j] = share ? number_rough(share) : 0;
        s.size += fabs(s.shares[j]) * m->largest[j];
        s.floor += fabs(s.shares[j]) + m->largest[j];
        if (aim->ahead->is_short)
            s.blur += 8 * fabs(s.shares[j]) * number_rough(aim->ahead->error);
    }
    s.rewards = mem_new(m->plays, sizeof *s.rewards);
    for (size_t play = 0, k = 0; play < m->plays; play++)
        for (uint32_t j = 0; j < m->players; j++)
            s.rewards[play] += s.shares[j] * m->rough[m->rewards[k++]];
    s.stride = mem_new(m->states, sizeof *s.stride);
    s.chosen = mem_new(m->states, sizeof *s.chosen);
    for (uint32_t state = 0; state < m->states; state++) {
        s.stride[state] = markov_stride(m, state, player);
        s.chosen[state] = markov_choice(m, state, aim->ahead->plays[state], player);
    }
    return s;
}

static void screen_clear(screen *s) {
    runs_clear(&s->column);
    mem_free(s->shares);
    mem_free(s->rewards);
    mem_free(s->stride);
    mem_free(s->chosen);
}

/* ---- One policy ---- */

static double worth(const screen *s, uint32_t play, const double *values) {
    return s->rewards[play] + markov_rough_future(s->m, play, values);
}

/* Sets the worth of each state's own play, and returns how far a cost in doubles can be out. */
static double substitute(double *kept, const screen *s, const uint32_t *plays,
                         const double *values) {
    const markov *m = s->m;
    double least = HUGE_VAL, most = -HUGE_VAL; /* of the misses */
    double largest = 0;
    bool in_range = s->size < TOO_LARGE && s->floor < TOO_LARGE;
    for (uint32_t state = 0; state < m->states; state++) {
        kept[state] = worth(s, plays[state], values);
        least = LESSER(least, kept[state] - values[state]);
        most = GREATER(most, kept[state] - values[state]);
        largest = GREATER(largest, fabs(values[state]));
        in_range &= fabs(values[state]) < TOO_LARGE;
    }
    const double miss = s->relative ? (most - least) / 2 : GREATER(most, -least);
    const double rounding = (m->players + m->widest + 16.0) *
                            (0x1p-53 * (s->size + largest) + 0x1p-990 * (s->floor + largest));
    return in_range ? 4 * (m->horizon + 1) * (miss + rounding) + s->blur : HUGE_VAL;
}

static void rule_on(ruling *exact, const screen *s, uint32_t state, const uint32_t plays[2],
                    temptation_at one) {
    const bool timeless = have_one_future(s->m, plays[0], plays[1]);
    exact->vector.count = 0;
    values_difference(&exact->vector, s->aim, timeless ? NULL : exact->v, plays[0], plays[1]);
    runs_dot(exact->cost, &exact->vector, &s->column);
    if (!query_admits(s->q, exact->cost) ||
        (exact->found.found && mpq_cmp(exact->cost, exact->least) >= 0))
        return;
    mpq_swap(exact->least, exact->cost);
    exact->found = one;
    exact->found.cost = number_rough(exact->least);
    exact->state = state;
}

/* It takes one of `f` and `exact`. With the first, it returns true if the policy has to be examined
 * again with the second. */
static bool examine(findings *f, ruling *exact, const screen *s, co_policy *r, uint64_t policy,
                    const double *values, double *kept) {
    const double allowance = substitute(kept, s, r->plays, values);
    bool doubt = false;
    for (uint32_t state = 0; state < s->m->states; state++) {
        const uint32_t count = markov_menu(s->m, state, s->player).count;
        uint32_t play = r->plays[state] - s->chosen[state] * s->stride[state];
        for (uint32_t choice = 0; choice < count; choice++, play += s->stride[state]) {
            if (choice == s->chosen[state])
                continue;
            const temptation_at one = {true, kept[state] - worth(s, play, values), policy, choice};
            if (one.cost - s->bound > allowance)
                continue;
            if (exact) {
                if (co_policy_all_matter(r, state, choice))
                    rule_on(exact, s, state, (const uint32_t[]){r->plays[state], play}, one);
            } else if (s->bound - one.cost > allowance) {
                if (!f->lowest[state].found || one.cost < f->lowest[state].cost)
                    f->lowest[state] = one;
                f->any = true;
            } else {
                doubt = doubt || (!f->any && co_policy_all_matter(r, state, choice));
            }
        }
    }
    return doubt;
}

/* Exact values after transfers, roughly, for mem_free. */
static double *round_values(const screen *s, const valuation *v) {
    double *by_class = mem_new(v->classes, sizeof *by_class);
    for (size_t k = 0; k < v->count; k++)
        if (s->shares[k / v->classes] != 0)
            by_class[k % v->classes] +=
                s->shares[k / v->classes] *
                number_rough_ratio(mpq_numref(v->wholes[k]), mpq_numref(v->parts));
    double *values = mem_new(s->m->states, sizeof *values);
    for (uint32_t state = 0; state < s->m->states; state++)
        values[state] = by_class[v->class_of[state]];
    mem_free(by_class);
    return values;
}

/* ---- All of them in doubles ---- */

typedef struct {
    const screen *s;
    uint64_t policies;
    size_t jobs;
    nearby *guesser; /* NULL if only the target counts */
    findings *found; /* by job */
} pass;

static void run_job(void *context, size_t job, size_t worker) {
    (void)worker;
    const pass *p = context;
    const screen *s = p->s;
    findings f = {.lowest = mem_new(s->m->states, sizeof *f.lowest)};
    co_policy r = co_policy_of(s->aim, s->player);
    nearby *guesser = p->guesser ? nearby_copy(p->guesser) : NULL;
    double *known = guesser ? NULL : round_values(s, &s->aim->ahead->values);
    double *kept = mem_new(s->m->states, sizeof *kept);
    uint64_t policy = p->policies * job / p->jobs;
    co_policy_seek(&r, policy);
    for (size_t same = 0; policy < p->policies * (job + 1) / p->jobs;
         policy++, same = co_policy_next(&r)) {
        const double *values = guesser ? nearby_values(guesser, r.plays, same) : known;
        if (examine(&f, NULL, s, &r, policy, values, kept))
            *MEM_PUSH(f.doubtful, f.doubts) = policy;
    }
    p->found[job] = f;
    mem_free(kept);
    mem_free(known);
    nearby_free(guesser);
    co_policy_clear(&r);
}

/* The jobs' findings, in order. Takes them over. */
static findings gather(findings *each, size_t jobs, uint32_t states) {
    findings all = {.lowest = mem_new(states, sizeof *all.lowest)};
    for (findings *f = each; f < each + jobs; f++) {
        for (uint32_t state = 0; f->any && state < states; state++)
            if (f->lowest[state].found &&
                (!all.lowest[state].found || f->lowest[state].cost < all.lowest[state].cost))
                all.lowest[state] = f->lowest[state];
        for (size_t k = 0; k < f->doubts; k++)
            *MEM_PUSH(all.doubtful, all.doubts) = f->doubtful[k];
        all.any |= f->any;
        mem_free(f->lowest);
        mem_free(f->doubtful);
    }
    mem_free(each);
    return all;
}

static findings scan_roughly(task *t, const screen *s, const co_policy *r) {
    const markov *m = s->m;
    pass p = {.s = s, .policies = r->free_count ? co_policy_count(m, s->player) : 1};
    const uint64_t steps = p.policies * m->states * (m->widest + 4);
    p.jobs = (size_t)LESSER(LESSER(p.policies, MOST_JOBS), steps / LEAST_JOB_STEPS + 1);
    p.found = mem_new(p.jobs, sizeof *p.found);
    if (r->free_count)
        p.guesser = nearby_new(m, s->rewards, r->target, r->free, r->free_count, s->relative);
    parallel_run(t, parallel_workers(t, p.jobs * LEAST_JOB_STEPS), p.jobs, run_job, &p);
    nearby_free(p.guesser);
    return gather(p.found, p.jobs, m->states);
}

/* ---- The doubtful ones in rationals ---- */

typedef struct {
    const screen *s;
    const findings *f;
    size_t jobs;
    ruling *rulings; /* by job */
} hearing;

static void hear_policy(ruling *exact, const screen *s, co_policy *r, uint64_t policy) {
    valuation own = {0};
    co_policy_seek(r, policy);
    if (policy)
        values_find(NULL, &own, s->m, r->plays);
    exact->v = policy ? &own : &s->aim->ahead->values;
    double *values = round_values(s, exact->v);
    double *kept = mem_new(s->m->states, sizeof *kept);
    examine(NULL, exact, s, r, policy, values, kept);
    exact->v = NULL;
    mem_free(kept);
    mem_free(values);
    valuation_clear(&own);
}

static void hear(void *context, size_t job, size_t worker) {
    (void)worker;
    const hearing *h = context;
    co_policy r = co_policy_of(h->s->aim, h->s->player);
    for (size_t k = h->f->doubts * job / h->jobs; k < h->f->doubts * (job + 1) / h->jobs; k++)
        hear_policy(&h->rulings[job], h->s, &r, h->f->doubtful[k]);
    co_policy_clear(&r);
}

static void scan_exactly(task *t, findings *f, const screen *s) {
    hearing h = {s, f, LESSER(f->doubts, MOST_JOBS), NULL};
    h.rulings = mem_new(h.jobs, sizeof *h.rulings);
    for (ruling *one = h.rulings; one < h.rulings + h.jobs; one++)
        mpq_inits(one->least, one->cost, NULL);
    parallel_run(t, parallel_workers(t, f->doubts * s->m->states * EXACT_STEPS), h.jobs, hear, &h);
    const ruling *best = NULL;
    for (const ruling *one = h.rulings; one < h.rulings + h.jobs; one++)
        if (one->found.found && (!best || mpq_cmp(one->least, best->least) < 0))
            best = one;
    if (best)
        f->lowest[best->state] = best->found;
    for (ruling *one = h.rulings; one < h.rulings + h.jobs; one++) {
        runs_clear(&one->vector);
        mpq_clears(one->least, one->cost, NULL);
    }
    mem_free(h.rulings);
}

/* Whether every play brings the player the same after transfers, as it does if the player receives
 * nothing, or equal shares of a constant sum. Every deviation then costs exactly 0, which doubles
 * could not show of any. */
static bool is_indifferent(const screen *s) {
    const markov *m = s->m;
    subtotal rewards[2] = {{0}, {0}};
    bool same = !s->aim->lean || s->column.count == 0;
    for (uint32_t play = 0; play < m->plays && same; play++) {
        subtotal *reward = &rewards[play > 0];
        subtotal_reset(reward);
        for (uint32_t j = 0; j < m->players; j++)
            subtotal_addmul(reward, operand_or_zero(runs_find(&s->column, j)),
                            operand_of(markov_reward(m, play, j)));
        same = operand_compare(subtotal_value(reward), subtotal_value(&rewards[0])) == 0;
    }
    same = same && (operand_sign(subtotal_value(&rewards[0])) == 0 || never_ends(m));
    subtotal_clear(&rewards[0]);
    subtotal_clear(&rewards[1]);
    return same;
}

temptation_at *scan_states(task *t, const goal *aim, uint32_t player, const query *q) {
    screen s = screen_of(aim, player, q);
    if (!query_admits_order(q, -mpq_sgn(q->bound)) && is_indifferent(&s)) {
        screen_clear(&s);
        return mem_new(aim->game->states, sizeof(temptation_at));
    }
    co_policy r = co_policy_of(aim, player);
    findings f = scan_roughly(t, &s, &r);
    if (!f.any && f.doubts)
        scan_exactly(t, &f, &s);
    mem_free(f.doubtful);
    co_policy_clear(&r);
    screen_clear(&s);
    if (task_ok(t))
        return f.lowest;
    mem_free(f.lowest);
    return NULL;
}

deviation scan_deviation(const goal *aim, uint32_t player, const temptation_at *all,
                         uint32_t state) {
    co_policy r = co_policy_of(aim, player);
    co_policy_seek(&r, all[state].policy);
    const deviation d = co_policy_deviation(&r, state, all[state].choice, false);
    co_policy_clear(&r);
    return d;
}

bool scan_violations(task *t, deviations *found, const goal *aim, const query *q) {
    for (uint32_t i = 0; i < aim->game->players && task_ok(t); i++) {
        temptation_at *all = scan_states(t, aim, i, q);
        uint32_t best = 0;
        for (uint32_t state = 1; all && state < aim->game->states; state++)
            if (all[state].found && (!all[best].found || all[state].cost < all[best].cost))
                best = state;
        if (all && all[best].found)
            deviations_add(found, scan_deviation(aim, i, all, best));
        mem_free(all);
    }
    return task_ok(t);
}
