/* The dual simplex on a transportation problem, written once for every arithmetic.
 *
 * At a fixed level it minimises the total that is sent. A basis is a forest, and each tree's root
 * is a supplier with something to spare, at price 1. Along a basic arc, the supplier's price is the
 * gain times the customer's. Valued at those prices, the supply less the need of a subtree is the
 * flow on the arc above it. A pivot cuts off a subtree whose flow runs the wrong way, and scales
 * its prices until an arc to the rest becomes tight. Arcs inside it keep their slack, so no cycle
 * ever forms.
 *
 * A subtree that is short and has no supplier outside proves that the level is too high, and says
 * what it can be at most. The level is raised in steps until that first happens, and lowered to
 * each such bound from then on. The basis stays dual feasible throughout. */
#include <assert.h>
#include <float.h>
#include <math.h>

#include "base/index.h"
#include "lp/transport/forest.h"

/* Every number from here to the types only guides. The plan is confirmed without them. */
enum {
    /* A gain is lowered by one of this many fractions of the tolerance, to break ties, */
    GAIN_PERTURBATIONS = 4096,
    /* and by at most one part of it in this many, so that a path's perturbations stay within it. */
    PERTURBATION_PARTS = 64,
    /* A pivot on a small subtree is quicker than reading the clock. */
    FOREST_PIVOTS_PER_TICK = 256
};

/* A subtree's merit grows by one part in this many each time that its size doubles, */
static const double SIZE_PARTS = 16;
/* and by a factor of e while it waits for this many pivots for each node. */
static const double PATIENCE = 3;
/* A volume that is held in a double stays far enough below overflow for merits to be finite. */
static const double GREATEST_VOLUME = 1e300;

/* The level z climbs by its odds z / (1 - z), over the range that a float can tell from 0 and 1. A
 * long step overshoots and its pivots are undone, so it is taken only after a level that took none.
 */
static const double LEAST_ODDS = 0x1p-24, GREATEST_ODDS = 0x1p24;
static const double SHORT_STEP = 1.25, LONG_STEP = 4;
/* A warm start begins a little above its level, so as to meet the bottleneck again. */
static const double WARM_STEP = 1 + 0x1p-20;
/* A level that is kept for a warm start has finite odds. */
static const double GREATEST_WARM_LEVEL = 1 - 0x1p-30;

typedef struct {
    uint32_t parent, child, next, previous;
    uint32_t visit; /* equal to the forest's while this node is in `order` */
    uint32_t size;  /* of its subtree */
    uint32_t rank;  /* its place in the heap plus 1, or 0 */
} tree_node;

typedef struct {
    uint32_t arc, other; /* the node at its far end */
} incidence;

typedef struct {
    double merit;
    double since; /* when it began to wait, in pivots for each node */
    uint32_t node;
} urgent;

typedef struct {
    task *t;
    const transport *problem;
    forest_plan *plan;
    uint32_t n, nodes, visit, size;
    tree_node *tree;
    size_t *first; /* of each node's incidences */
    incidence *incident;
    uint32_t *order;
    urgent *heap; /* the nodes whose flows run backwards */
    size_t pivots_before_level, waiting, stalled, budget;
    num *gain, *slope;
    num *price, *stock;    /* stock is a supply, or a need with its sign changed */
    num *balance, *volume; /* the sum of price * stock over a subtree, and of its size */
    num level, base, one, tolerance, best, trial, term;
} forest;

#define FOREST_SCALARS(f)                                                                          \
    { &(f)->level, &(f)->base, &(f)->one, &(f)->tolerance, &(f)->best, &(f)->trial, &(f)->term }

static void list_incidences(forest *f) {
    const transport *problem = f->problem;
    f->first = mem_new(f->nodes + 2, sizeof *f->first);
    f->incident = mem_new(2 * problem->arcs, sizeof *f->incident);
    for (size_t a = 0; a < problem->arcs; a++) {
        f->first[problem->arc[a].supplier + 2]++;
        f->first[f->n + problem->arc[a].customer + 2]++;
    }
    for (size_t v = 0; v < f->nodes; v++)
        f->first[v + 2] += f->first[v + 1];
    for (uint32_t a = 0; a < problem->arcs; a++) {
        const uint32_t supplier = problem->arc[a].supplier;
        const uint32_t customer = f->n + problem->arc[a].customer;
        f->incident[f->first[supplier + 1]++] = (incidence){a, customer};
        f->incident[f->first[customer + 1]++] = (incidence){a, supplier};
    }
}

/* A gain for each arc, a slope for each customer, and four numbers for each node. */
static size_t forest_entries(const transport *problem) {
    return problem->arcs + problem->n + 4 * (2 * problem->n);
}

/* In floating point, gains are perturbed by less than the tolerance, to break ties. */
static bool forest_init(forest *f, num_setting setting) {
    const transport *problem = f->problem;
    num *scalars[] = FOREST_SCALARS(f);
    for (size_t k = 0; k < LENGTH(scalars); k++)
        num_init(scalars[k], setting);
    list_incidences(f);
    f->tree = mem_new(f->nodes, sizeof *f->tree);
    f->order = mem_new(f->nodes, sizeof *f->order);
    f->heap = mem_new(f->nodes + 1, sizeof *f->heap);
    f->gain = nums_new(forest_entries(problem), setting);
    f->slope = f->gain + problem->arcs;
    f->price = f->slope + f->n;
    f->stock = f->price + f->nodes;
    f->balance = f->stock + f->nodes;
    f->volume = f->balance + f->nodes;
    num_set_d(&f->one, 1);
    num_set_q(&f->base, problem->base);
    num_set_tolerance(&f->tolerance, setting, FOREST_SEARCH_PERCENT);
    bool usable = true;
    for (size_t a = 0; a < problem->arcs; a++) {
        num_set_q(&f->gain[a], problem->arc[a].gain);
        num_set_d(&f->trial, (double)(hash_mix(a) % GAIN_PERTURBATIONS) /
                                 (GAIN_PERTURBATIONS * PERTURBATION_PARTS));
        num_mul(&f->trial, &f->trial, &f->tolerance);
        num_sub(&f->trial, &f->one, &f->trial);
        num_mul(&f->gain[a], &f->gain[a], &f->trial);
        usable = usable && !num_is_zero(&f->gain[a]) && num_is_finite(&f->gain[a]);
    }
    for (size_t i = 0; i < f->n; i++)
        num_set_q(&f->slope[i], problem->slope[i]);
    return usable;
}

static void forest_clear(forest *f) {
    num *scalars[] = FOREST_SCALARS(f);
    for (size_t k = 0; k < LENGTH(scalars); k++)
        num_clear(scalars[k]);
    nums_free(f->gain, forest_entries(f->problem));
    mem_free(f->first);
    mem_free(f->incident);
    mem_free(f->tree);
    mem_free(f->order);
    mem_free(f->heap);
}

/* ---- The shape of the forest ---- */

static void attach(forest *f, uint32_t v, uint32_t arc) {
    const uint32_t parent = transport_across(f->problem, v, arc);
    tree_node *node = &f->tree[v];
    assert(node->parent == NO_NODE);
    f->plan->arc[v] = arc;
    node->parent = parent;
    node->previous = NO_NODE;
    node->next = f->tree[parent].child;
    if (node->next != NO_NODE)
        f->tree[node->next].previous = v;
    f->tree[parent].child = v;
}

static void detach(forest *f, uint32_t v) {
    tree_node *node = &f->tree[v];
    if (node->parent == NO_NODE)
        return;
    if (node->next != NO_NODE)
        f->tree[node->next].previous = node->previous;
    if (node->previous == NO_NODE)
        f->tree[node->parent].child = node->next;
    else
        f->tree[node->previous].next = node->next;
    node->parent = NO_NODE;
    f->plan->arc[v] = NO_ARC;
}

/* Turns v's tree over so that v is its top, and hangs it on the arc unless that is NO_ARC. */
static void rehang(forest *f, uint32_t v, uint32_t arc) {
    while (v != NO_NODE) {
        const uint32_t parent = f->tree[v].parent;
        const uint32_t old = f->plan->arc[v];
        detach(f, v);
        if (arc != NO_ARC)
            attach(f, v, arc);
        v = parent;
        arc = old;
    }
}

/* Lists a subtree in `order`, parents before children. */
static void collect(forest *f, uint32_t top) {
    f->visit++;
    f->order[0] = top;
    uint32_t size = 1;
    for (uint32_t k = 0; k < size; k++) {
        f->tree[f->order[k]].visit = f->visit;
        for (uint32_t v = f->tree[f->order[k]].child; v != NO_NODE; v = f->tree[v].next)
            f->order[size++] = v;
    }
    assert(size <= f->nodes);
    f->size = size;
}

/* ---- Prices and flows ---- */

/* A customer's arc carries a need from below. Every other subtree must cover its own. */
static inline bool takes_from_above(const forest *f, uint32_t v) {
    return v >= f->n && f->tree[v].parent != NO_NODE;
}

static inline bool runs_backwards(forest *f, uint32_t v) {
    if (num_sign(&f->balance[v]) != (takes_from_above(f, v) ? 1 : -1))
        return false;
    num_mul(&f->term, &f->volume[v], &f->tolerance);
    num_abs(&f->trial, &f->balance[v]);
    return num_less(&f->term, &f->trial);
}

/* Where the gap at `rank` must move for an entry of this merit to fill it, or 0 if it may stay. */
static inline size_t next_gap(const forest *f, size_t rank, double merit) {
    if (rank > 1 && f->heap[rank / 2].merit < merit)
        return rank / 2;
    size_t child = 2 * rank;
    if (child < f->waiting && f->heap[child + 1].merit > f->heap[child].merit)
        child++;
    return child <= f->waiting && f->heap[child].merit > merit ? child : 0;
}

static inline void put_in_heap(forest *f, size_t rank, urgent entry) {
    f->heap[rank] = entry;
    f->tree[entry.node].rank = (uint32_t)rank;
}

/* Puts an entry in the heap, starting from the gap at `rank`. */
static void sift(forest *f, size_t rank, urgent entry) {
    for (;;) {
        const size_t next = next_gap(f, rank, entry.merit);
        if (next == 0)
            break;
        put_in_heap(f, rank, f->heap[next]);
        rank = next;
    }
    put_in_heap(f, rank, entry);
}

/* A subtree's imbalance is weighed against its volume, since a pivot costs about its size. If that
 * makes slow progress, large subtrees count for more, much as under the steepest-edge rule. */
static inline double subtree_merit(const forest *f, uint32_t v) {
    const uint32_t size = f->tree[v].size;
    const double imbalance = fabs(num_get_d(&f->balance[v])) / num_get_d(&f->volume[v]);
    const bool slow = f->plan->pivots - f->pivots_before_level > f->nodes;
    if (slow)
        return imbalance * sqrt(sqrt(size));
    const int32_t doublings = 31 - __builtin_clz(size);
    return imbalance * (1 + doublings / SIZE_PARTS);
}

/* Merit also grows with waiting, so that small subtrees cannot starve a large one. */
static void enqueue(forest *f, uint32_t v) {
    const double merit = subtree_merit(f, v);
    size_t rank = f->tree[v].rank;
    const double since = rank ? f->heap[rank].since : (double)f->plan->pivots / f->nodes;
    if (rank == 0)
        rank = ++f->waiting;
    sift(f, rank, (urgent){log(merit > 0 ? merit : DBL_MIN) - since / PATIENCE, since, v});
}

static void dequeue(forest *f, uint32_t v) {
    const size_t rank = f->tree[v].rank;
    assert(rank <= f->waiting && f->heap[rank].node == v);
    const urgent last = f->heap[f->waiting--];
    f->tree[v].rank = 0;
    if (last.node != v)
        sift(f, rank, last);
}

/* Keeps a node in the heap just while its flow runs backwards. */
static inline void review(forest *f, uint32_t v) {
    if (runs_backwards(f, v))
        enqueue(f, v);
    else if (f->tree[v].rank)
        dequeue(f, v);
}

static void revalue(forest *f, uint32_t top) {
    collect(f, top);
    for (uint32_t k = 0; k < f->size; k++) {
        const uint32_t v = f->order[k];
        const uint32_t parent = f->tree[v].parent;
        if (parent == NO_NODE)
            num_set(&f->price[v], &f->one);
        else if (v < f->n)
            num_mul(&f->price[v], &f->price[parent], &f->gain[f->plan->arc[v]]);
        else
            num_div(&f->price[v], &f->price[parent], &f->gain[f->plan->arc[v]]);
        f->tree[v].size = 1;
        num_mul(&f->balance[v], &f->price[v], &f->stock[v]);
        if (NUM_EXACT) /* only its rough size matters there */
            num_set_d(&f->volume[v], fmin(fabs(num_get_d(&f->balance[v])), GREATEST_VOLUME));
        else
            num_abs(&f->volume[v], &f->balance[v]);
    }
    for (uint32_t k = f->size; k-- > 0;) {
        const uint32_t v = f->order[k];
        review(f, v);
        if (k == 0)
            break;
        const uint32_t parent = f->tree[v].parent;
        f->tree[parent].size += f->tree[v].size;
        num_add(&f->balance[parent], &f->balance[parent], &f->balance[v]);
        num_add(&f->volume[parent], &f->volume[parent], &f->volume[v]);
    }
}

/* Adds a subtree's sums to those of its ancestors, or takes them away. The volume never shrinks,
 * so that it still measures the rounding that the balance has been through. */
static void tell_ancestors(forest *f, uint32_t top, bool joining) {
    for (uint32_t v = f->tree[top].parent; v != NO_NODE; v = f->tree[v].parent) {
        if (joining) {
            f->tree[v].size += f->tree[top].size;
            num_add(&f->balance[v], &f->balance[v], &f->balance[top]);
            if (num_less(&f->volume[v], &f->volume[top]))
                num_set(&f->volume[v], &f->volume[top]);
        } else {
            f->tree[v].size -= f->tree[top].size;
            num_sub(&f->balance[v], &f->balance[v], &f->balance[top]);
        }
        review(f, v);
    }
}

/* A need is a difference, and a level is often chosen to make one exactly 0. What rounding leaves
 * of it would be the whole volume of that customer, and so look like a real shortage at any
 * precision. So a need is measured against the terms that it came from. */
static void set_stocks(forest *f) {
    num_abs(&f->term, &f->base);
    num_mul(&f->term, &f->term, &f->tolerance);
    num_neg(&f->term, &f->term);
    for (uint32_t i = 0; i < f->n; i++) {
        num *stock = &f->stock[f->n + i];
        num_sub(&f->stock[i], &f->one, &f->level);
        num_mul(stock, &f->slope[i], &f->level);
        num_sub(stock, stock, &f->base);
        if (num_less(&f->term, stock) || (f->plan->served && f->plan->served[f->n + i]))
            num_zero(stock);
    }
}

/* Computes everything afresh at the current level. False on overflow. */
static bool revalue_all(forest *f) {
    set_stocks(f);
    bool finite = true;
    for (uint32_t v = 0; v < f->nodes; v++)
        if (f->tree[v].parent == NO_NODE) {
            revalue(f, v);
            finite = finite && num_is_finite(&f->balance[v]);
        }
    return finite;
}

/* ---- Pivoting ---- */

/* The variable of a node: its arc, or for a root its slack, which comes after all arcs. */
static size_t variable_at(const forest *f, uint32_t v, uint32_t arc) {
    return arc == NO_ARC ? f->problem->arcs + v : arc;
}

/* Keeps the arc whose ratio, in `trial`, is greatest. Ties go as Bland's rule needs. */
static inline void consider(forest *f, incidence *chosen, uint32_t v, uint32_t arc) {
    if (chosen->other != NO_NODE) {
        if (num_less(&f->trial, &f->best))
            return;
        const bool tied = !num_less(&f->best, &f->trial);
        if (tied && variable_at(f, v, arc) > variable_at(f, chosen->other, chosen->arc))
            return;
    }
    num_set(&f->best, &f->trial);
    *chosen = (incidence){arc, v};
}

/* The arc that first becomes tight as the prices in `order` rise or fall, and its end in `order`.
 * Falling prices may instead stop where a supplier's reaches 1. */
static incidence tightest(forest *f, bool rising) {
    incidence chosen = {NO_ARC, NO_NODE};
    for (uint32_t k = 0; k < f->size; k++) {
        const uint32_t v = f->order[k];
        if ((v >= f->n) != rising)
            continue;
        if (!rising) {
            num_invert(&f->trial, &f->price[v]);
            consider(f, &chosen, v, NO_ARC);
        }
        for (size_t e = f->first[v]; e < f->first[v + 1]; e++) {
            const incidence edge = f->incident[e];
            if (f->tree[edge.other].visit == f->visit)
                continue;
            const uint32_t customer = rising ? v : edge.other;
            const uint32_t supplier = rising ? edge.other : v;
            num_mul(&f->trial, &f->price[customer], &f->gain[edge.arc]);
            num_div(&f->trial, &f->trial, &f->price[supplier]);
            consider(f, &chosen, v, edge.arc);
        }
    }
    return chosen;
}

/* False if the subtree is short and has no supplier outside. Then it is left in `order`. */
static bool forest_pivot(forest *f, uint32_t top) {
    collect(f, top);
    const incidence entering = tightest(f, !takes_from_above(f, top));
    if (entering.other == NO_NODE)
        return false;
    if (NUM_EXACT && num_less(&f->one, &f->best))
        return false; /* a fault has lost dual feasibility, so the answer will not be confirmed */
    f->stalled = num_less(&f->best, &f->one) ? 0 : f->stalled + 1;
    f->plan->pivots++;
    tell_ancestors(f, top, false);
    detach(f, top);
    rehang(f, entering.other, entering.arc);
    revalue(f, entering.other);
    tell_ancestors(f, entering.other, true);
    return true;
}

/* The most urgent node whose flow runs backwards, or after a stall the one that Bland's rule picks.
 */
static uint32_t choose_subtree(const forest *f) {
    uint32_t best = f->waiting ? f->heap[1].node : NO_NODE;
    for (size_t rank = 2; f->stalled > f->nodes && rank <= f->waiting; rank++) {
        const uint32_t v = f->heap[rank].node;
        if (variable_at(f, v, f->plan->arc[v]) < variable_at(f, best, f->plan->arc[best]))
            best = v;
    }
    return best;
}

/* Records the subtree in `order` as the bottleneck, and sets `trial` to the level that it allows.
 */
static void record_bottleneck(forest *f) {
    forest_plan *plan = f->plan;
    plan->bottleneck = mem_reserve(plan->bottleneck, f->size, sizeof *plan->bottleneck);
    plan->bottleneck_size = f->size;
    num_zero(&f->trial);
    num_zero(&f->best);
    for (uint32_t k = 0; k < f->size; k++) {
        const uint32_t v = f->order[k];
        const bool counted = v < f->n || !num_is_zero(&f->stock[v]);
        plan->bottleneck[k] = (forest_node){v, k ? plan->arc[v] : NO_ARC, counted};
        if (v < f->n) {
            num_add(&f->trial, &f->trial, &f->price[v]);
            num_add(&f->best, &f->best, &f->price[v]);
        } else if (counted) {
            num_submul(&f->trial, &f->price[v], &f->base);
            num_submul(&f->best, &f->price[v], &f->slope[v - f->n]);
        }
    }
    if (num_sign(&f->trial) > 0 && num_sign(&f->best) > 0)
        num_div(&f->trial, &f->trial, &f->best);
    else
        num_zero(&f->trial);
}

typedef enum { LEVEL_MET, LEVEL_TOO_HIGH, LEVEL_UNSETTLED } level_outcome;

static level_outcome meet_needs(forest *f) {
    f->pivots_before_level = f->plan->pivots;
    for (;;) {
        if (!revalue_all(f) || !task_tick(f->t, -1))
            return LEVEL_UNSETTLED;
        uint32_t top = choose_subtree(f);
        if (top == NO_NODE)
            return LEVEL_MET;
        for (; top != NO_NODE; top = choose_subtree(f)) {
            if (!forest_pivot(f, top))
                return LEVEL_TOO_HIGH;
            if (f->plan->pivots > f->budget ||
                (f->plan->pivots % FOREST_PIVOTS_PER_TICK == 0 && !task_tick(f->t, -1)))
                return LEVEL_UNSETTLED;
        }
    }
}

/* A customer's arc of greatest gain. With every supplier at price 1, these are dual feasible. */
static uint32_t best_arc(const forest *f, uint32_t customer) {
    uint32_t best = NO_ARC;
    for (size_t e = f->first[customer]; e < f->first[customer + 1]; e++)
        if (best == NO_ARC || num_less(&f->gain[best], &f->gain[f->incident[e].arc]))
            best = f->incident[e].arc;
    return best;
}

/* Each customer starts under its best supplier, unless the plan has a forest to go on from. */
static void plant(forest *f) {
    uint32_t *arc = f->plan->arc;
    for (uint32_t v = 0; v < f->nodes; v++) {
        f->tree[v] = (tree_node){NO_NODE, NO_NODE, NO_NODE, NO_NODE, 0, 0, 0};
        if (!f->plan->warm)
            arc[v] = v < f->n ? NO_ARC : best_arc(f, v);
    }
    for (uint32_t v = 0; v < f->nodes; v++)
        if (arc[v] != NO_ARC)
            attach(f, v, arc[v]);
}

/* Until the level is too high, or is 1. Needs grow with the odds z / (1 - z), so steps in those
 * keep the overshoot small. A level is rounded to a float so that it is a short rational. */
static level_outcome raise_level(forest *f) {
    const forest_plan *plan = f->plan;
    double odds = LEAST_ODDS;
    level_outcome outcome = LEVEL_MET;
    if (plan->warm)
        odds += plan->level / (1 - plan->level) * WARM_STEP;
    else
        outcome = meet_needs(f);
    while (outcome == LEVEL_MET && num_less(&f->level, &f->one)) {
        num_set_d(&f->level, odds > GREATEST_ODDS ? 1 : (double)(float)(odds / (1 + odds)));
        outcome = meet_needs(f);
        odds *= plan->pivots == f->pivots_before_level ? LONG_STEP : SHORT_STEP;
    }
    return outcome;
}

static bool find_level(forest *f) {
    if (f->plan->served) {
        num_set_d(&f->level, f->plan->level);
        return meet_needs(f) == LEVEL_MET;
    }
    level_outcome outcome = raise_level(f);
    while (outcome == LEVEL_TOO_HIGH) {
        record_bottleneck(f);
        if (num_is_zero(&f->level))
            return true; /* no level is feasible */
        if (!num_less(&f->trial, &f->level))
            return false; /* the shortage was only rounding */
        num_set(&f->level, &f->trial);
        outcome = meet_needs(f);
    }
    return outcome == LEVEL_MET;
}

/* Rounding can defeat Bland's rule, so floating point is stopped far past the few pivots for each
 * arc that a search usually takes. */
static size_t forest_budget(const transport *problem) {
    return NUM_EXACT ? SIZE_MAX : 1000 + 100 * problem->n + 20 * problem->arcs;
}

static bool forest_search(task *t, forest_plan *plan, const transport *problem,
                          num_setting setting) {
    forest f = {.t = t, .problem = problem, .plan = plan, .n = (uint32_t)problem->n};
    assert(!plan->warm || (!NUM_EXACT && !(plan->level >= 1)));
    f.nodes = 2 * f.n;
    f.budget = forest_budget(problem);
    bool found = forest_init(&f, setting);
    if (found) {
        plant(&f);
        found = find_level(&f);
        plan->level = fmin(num_get_d(&f.level), GREATEST_WARM_LEVEL);
    }
    forest_clear(&f);
    return found;
}
