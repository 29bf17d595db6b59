/* Damped Newton steps, in whichever `num` the includer has defined, on the convex function
 *
 *     sum of weight * x  -  sum of right * y  +  theta * sum over inequalities of (y - log y)
 *
 * of the duals y, where x = exp(A'y / weight - 1). At its minimum each equation holds, and each
 * inequality, loosened by theta, has a slack of theta / y. The slacks are carried along as
 * variables of their own, as in any primal-dual method, so that theta may fall in long strides.
 *
 * All of this only guides. What decides is the duality gap, in entropy_is_near. */

enum {
    /* Centring takes a few steps. Past these it has run out of precision, and says so. */
    MOST_STEPS = 400,
    /* Armijo's rule: a step must achieve 2^-this of the fall that the gradient promises. */
    ARMIJO_BITS = 10,
    MOST_DOUBLINGS = 5,
    /* A point is central if each slack * dual is within 2^this of theta. */
    CENTRAL_BITS = 2,
    /* It is never let further than 2^this, which keeps the Hessian near the barrier's. */
    DRIFT_BITS = 20,
    /* A slack that Newton's step would make negative is divided by 2^this instead. */
    SHRINK_BITS = 5,
    /* The last bits of a sum, which are taken for noise. */
    NOISE_BITS = 6,
    /* Rows of Cholesky's method between looks at the clock. */
    ROWS_PER_TICK = 16
};

/* A step goes at most this part of the way to a dual of 0, where the barrier is infinite. */
static const double TO_BOUNDARY = 0.99;

/* A full step lowers a quadratic by half the decrement, and an exponential by 0.63 of it. */
static const double AS_EXPONENTIAL = 0.6;

/* Row r of the Hessian's lower triangle is stored from column first[r] on. */
typedef struct {
    size_t *first, *offset;
    num *value;
} envelope;

enum { ROW_VECTORS = 6, COLUMN_VECTORS = 3 };

typedef struct {
    const entropy_row *row;
    size_t rows, columns;
    num_setting precision;
    sparse terms; /* a column of this for each row */
    envelope hessian;
    num *right, *dual, *slack, *gradient, *step, *trial; /* one block, for the rows */
    num *weight, *x, *spread;                            /* and one for the columns */
    num theta, merit, noise, decrement, length, value, a, b;
} barrier;

/* ---- Loading and storing ---- */

/* A row of a block meets only the rows of that block, which lie together. */
static size_t first_column(const barrier *p, size_t r) {
    if (p->row[r].block == ENTROPY_LINKING)
        return 0;
    return r > 0 && p->row[r].block == p->row[r - 1].block ? p->hessian.first[r - 1] : r;
}

static void shape_hessian(barrier *p) {
    envelope *h = &p->hessian;
    h->first = mem_new(p->rows, sizeof *h->first);
    h->offset = mem_new(p->rows + 1, sizeof *h->offset);
    for (size_t r = 0; r < p->rows; r++) {
        h->first[r] = first_column(p, r);
        h->offset[r + 1] = h->offset[r] + r + 1 - h->first[r];
    }
    h->value = nums_new(h->offset[p->rows], p->precision);
}

static void load_terms(barrier *p) {
    sparse *s = &p->terms;
    s->start = mem_new(p->rows + 1, sizeof *s->start);
    for (size_t r = 0; r < p->rows; r++)
        s->start[r + 1] = s->start[r] + p->row[r].count;
    sparse_reserve(s, s->start[p->rows], p->precision);
    for (size_t r = 0; r < p->rows; r++)
        for (size_t k = 0; k < p->row[r].count; k++) {
            s->index[s->start[r] + k] = p->row[r].column[k];
            num_fetch(&s->value[s->start[r] + k], &p->row[r].value[k]);
        }
}

static void make_numbers(barrier *p) {
    p->right = nums_new(ROW_VECTORS * p->rows, p->precision);
    p->dual = p->right + p->rows;
    p->slack = p->dual + p->rows;
    p->gradient = p->slack + p->rows;
    p->step = p->gradient + p->rows;
    p->trial = p->step + p->rows;
    p->weight = nums_new(COLUMN_VECTORS * p->columns, p->precision);
    p->x = p->weight + p->columns;
    p->spread = p->x + p->columns;
    num *const scalars[] = {&p->theta,  &p->merit, &p->noise, &p->decrement,
                            &p->length, &p->value, &p->a,     &p->b};
    for (size_t k = 0; k < LENGTH(scalars); k++)
        num_init(scalars[k], p->precision);
}

static void load(barrier *p, const entropy *e, num_setting precision) {
    *p = (barrier){.row = e->row, .rows = e->rows, .columns = e->columns, .precision = precision};
    make_numbers(p);
    load_terms(p);
    shape_hessian(p);
    for (size_t r = 0; r < p->rows; r++) {
        num_fetch(&p->right[r], e->row[r].right);
        num_fetch(&p->dual[r], e->row[r].dual);
        num_fetch(&p->slack[r], e->row[r].slack);
    }
    for (size_t j = 0; j < p->columns; j++)
        num_set_d(&p->weight[j], (double)e->weight[j]);
    num_set_d(&p->theta, 1);
    num_shift(&p->theta, &p->theta, -(int32_t)e->bits);
}

static void store(entropy *e, const barrier *p) {
    for (size_t r = 0; r < p->rows; r++) {
        num_store(e->row[r].dual, &p->dual[r]);
        num_store(e->row[r].slack, &p->slack[r]);
    }
    for (size_t j = 0; j < p->columns; j++)
        num_store(&e->x[j], &p->x[j]);
}

static void unload(barrier *p) {
    num *const scalars[] = {&p->theta,  &p->merit, &p->noise, &p->decrement,
                            &p->length, &p->value, &p->a,     &p->b};
    for (size_t k = 0; k < LENGTH(scalars); k++)
        num_clear(scalars[k]);
    nums_free(p->right, ROW_VECTORS * p->rows);
    nums_free(p->weight, COLUMN_VECTORS * p->columns);
    nums_free(p->hessian.value, p->hessian.offset[p->rows]);
    mem_free(p->hessian.first);
    mem_free(p->hessian.offset);
    sparse_clear(&p->terms);
}

/* ---- The function and its derivatives ---- */

/* Sets x from the duals, and `value` to the function there. */
static void evaluate(barrier *p, num *value, const num *dual) {
    nums_zero(p->x, p->columns);
    num_zero(value);
    for (size_t r = 0; r < p->rows; r++) {
        sparse_subtract(p->x, &dual[r], &p->terms, r);
        num_submul(value, &p->right[r], &dual[r]);
        if (p->row[r].equation)
            continue;
        num_log(&p->a, &dual[r]);
        num_sub(&p->a, &p->a, &dual[r]);
        num_submul(value, &p->a, &p->theta);
    }
    num_set_d(&p->b, -1);
    for (size_t j = 0; j < p->columns; j++) {
        num_div(&p->a, &p->x[j], &p->weight[j]);
        num_sub(&p->a, &p->b, &p->a);
        num_exp(&p->x[j], &p->a);
        num_mul(&p->a, &p->weight[j], &p->x[j]);
        num_add(value, value, &p->a);
    }
}

/* How far rounding may move the function's value, which is a sum of terms as large as the duals. */
static void form_noise(barrier *p) {
    num_set_d(&p->noise, 1);
    for (size_t r = 0; r < p->rows; r++) {
        num_abs(&p->a, &p->dual[r]);
        num_add(&p->noise, &p->noise, &p->a);
    }
    num_shift(&p->noise, &p->noise, NOISE_BITS - (int32_t)p->precision);
}

static void form_gradient(barrier *p) {
    for (size_t r = 0; r < p->rows; r++) {
        num *slope = &p->gradient[r];
        num_set(slope, &p->right[r]);
        sparse_gather(slope, p->x, &p->terms, r);
        num_neg(slope, slope);
        if (p->row[r].equation)
            continue;
        num_div(&p->a, &p->theta, &p->dual[r]);
        num_sub(&p->a, &p->theta, &p->a);
        num_add(slope, slope, &p->a);
    }
}

static num *cell(const envelope *h, size_t r, size_t c) {
    return &h->value[h->offset[r] + c - h->first[r]];
}

/* A diag(x / weight) A' + diag(slack / dual) */
static void form_hessian(barrier *p) {
    const envelope *h = &p->hessian;
    const sparse *s = &p->terms;
    nums_zero(h->value, h->offset[p->rows]);
    for (size_t r = 0; r < p->rows; r++) {
        for (size_t k = s->start[r]; k < s->start[r + 1]; k++) {
            const size_t j = s->index[k];
            num_submul(&p->spread[j], &s->value[k], &p->x[j]);
            num_div(&p->spread[j], &p->spread[j], &p->weight[j]);
        }
        if (!p->row[r].equation)
            num_div(cell(h, r, r), &p->slack[r], &p->dual[r]);
        for (size_t c = h->first[r]; c <= r; c++)
            sparse_gather(cell(h, r, c), p->spread, s, c);
        for (size_t k = s->start[r]; k < s->start[r + 1]; k++)
            num_zero(&p->spread[s->index[k]]);
    }
}

/* ---- Newton's step ---- */

/* Row r of Cholesky's factor, with the reciprocal on its diagonal. A row that depends on those
 * before it, as one of a face's equations always does, leaves only noise there. Its reciprocal is
 * taken as 0, so its dual stays where it is. */
static void factor_row(barrier *p, size_t r) {
    const envelope *h = &p->hessian;
    num *pivot = cell(h, r, r);
    num_shift(&p->a, pivot, NOISE_BITS - (int32_t)p->precision);
    for (size_t c = h->first[r]; c <= r; c++) {
        num *entry = cell(h, r, c);
        for (size_t k = GREATER(h->first[r], h->first[c]); k < c; k++)
            num_submul(entry, cell(h, r, k), cell(h, c, k));
        if (c < r)
            num_mul(entry, entry, cell(h, c, c));
    }
    if (num_less(&p->a, pivot)) {
        num_sqrt(pivot, pivot);
        num_invert(pivot, pivot);
    } else {
        num_zero(pivot);
    }
}

/* step = -gradient / H. The decrement is twice the fall in the function that this expects. */
static bool solve_newton(task *t, barrier *p) {
    const envelope *h = &p->hessian;
    for (size_t r = 0; r < p->rows; r++) {
        if (r % ROWS_PER_TICK == 0 && !task_tick(t, -1))
            return false;
        factor_row(p, r);
        num_neg(&p->step[r], &p->gradient[r]);
        for (size_t c = h->first[r]; c < r; c++)
            num_submul(&p->step[r], cell(h, r, c), &p->step[c]);
        num_mul(&p->step[r], &p->step[r], cell(h, r, r));
    }
    num_zero(&p->decrement);
    for (size_t r = p->rows; r-- > 0;) {
        num_mul(&p->step[r], &p->step[r], cell(h, r, r));
        for (size_t c = h->first[r]; c < r; c++)
            num_submul(&p->step[c], cell(h, r, c), &p->step[r]);
        num_submul(&p->decrement, &p->gradient[r], &p->step[r]);
    }
    return num_is_finite(&p->decrement);
}

/* The full step, or as much of it as keeps the duals of inequalities positive. */
static void set_longest_step(barrier *p) {
    num_set_d(&p->length, 1);
    num_set_d(&p->b, TO_BOUNDARY);
    for (size_t r = 0; r < p->rows; r++) {
        num_neg(&p->a, &p->step[r]);
        if (p->row[r].equation || num_less(&p->a, &p->dual[r]))
            continue;
        num_div(&p->a, &p->dual[r], &p->a);
        num_mul(&p->a, &p->a, &p->b);
        if (num_less(&p->a, &p->length))
            num_set(&p->length, &p->a);
    }
}

/* Sets `value` to the function at the step's present length. It is not finite past a dual of 0. */
static void try_length(barrier *p) {
    for (size_t r = 0; r < p->rows; r++) {
        num_mul(&p->a, &p->length, &p->step[r]);
        num_add(&p->trial[r], &p->dual[r], &p->a);
    }
    evaluate(p, &p->value, p->trial);
}

static bool falls_enough(barrier *p) {
    try_length(p);
    num_shift(&p->b, &p->length, -ARMIJO_BITS);
    num_add(&p->a, &p->merit, &p->noise);
    num_submul(&p->a, &p->b, &p->decrement);
    return num_less(&p->value, &p->a);
}

/* Where the rows force an x to 0, the function falls as exp(-length) does, and Newton's step only
 * divides that x by e. Such a step achieves more than it expects, and is doubled while that pays.
 */
static void lengthen(barrier *p) {
    num_set_d(&p->b, AS_EXPONENTIAL);
    num_sub(&p->a, &p->merit, &p->noise);
    num_submul(&p->a, &p->b, &p->decrement);
    if (!num_less(&p->value, &p->a))
        return;
    do {
        num_sub(&p->merit, &p->value, &p->noise);
        num_shift(&p->length, &p->length, 1);
        try_length(p);
    } while (num_less(&p->value, &p->merit) && num_log2(&p->length) <= MOST_DOUBLINGS);
    num_shift(&p->length, &p->length, -1);
    try_length(p);
}

/* Halves the step until the function falls enough. */
static bool search_line(barrier *p) {
    form_noise(p);
    set_longest_step(p);
    for (size_t halvings = 0; halvings < p->precision; halvings++) {
        if (falls_enough(p)) {
            if (num_log2(&p->length) == 0)
                lengthen(p);
            return true;
        }
        num_shift(&p->length, &p->length, -1);
    }
    return false;
}

/* Moves a slack by Newton's step for slack * dual = theta. */
static void move_slack(barrier *p, size_t r) {
    num *slack = &p->slack[r];
    num_set(&p->a, &p->theta);
    num_submul(&p->a, slack, &p->step[r]);
    if (num_sign(&p->a) > 0)
        num_div(slack, &p->a, &p->dual[r]);
    else
        num_shift(slack, slack, -SHRINK_BITS);
    num_div(&p->b, &p->theta, &p->trial[r]);
    num_shift(&p->a, &p->b, DRIFT_BITS);
    num_shift(&p->b, &p->b, -DRIFT_BITS);
    if (num_less(&p->a, slack))
        num_set(slack, &p->a);
    if (num_less(slack, &p->b))
        num_set(slack, &p->b);
}

static void accept_step(barrier *p) {
    for (size_t r = 0; r < p->rows; r++) {
        if (!p->row[r].equation)
            move_slack(p, r);
        num_set(&p->dual[r], &p->trial[r]);
    }
    num_set(&p->merit, &p->value);
}

static bool is_central(barrier *p) {
    for (size_t r = 0; r < p->rows; r++) {
        if (p->row[r].equation)
            continue;
        num_mul(&p->a, &p->slack[r], &p->dual[r]);
        num_div(&p->a, &p->a, &p->theta);
        const int64_t size = num_log2(&p->a);
        if (size < -CENTRAL_BITS || size >= CENTRAL_BITS)
            return false;
    }
    return num_less(&p->decrement, &p->theta);
}

/* Returns the number of steps, or -1. */
static int32_t newton(task *t, barrier *p) {
    evaluate(p, &p->merit, p->dual);
    for (int32_t steps = 1; steps <= MOST_STEPS; steps++) {
        form_gradient(p);
        form_hessian(p);
        if (!solve_newton(t, p) || !search_line(p))
            return -1;
        const bool central = is_central(p);
        accept_step(p);
        if (central)
            return steps;
    }
    return -1;
}

static int32_t barrier_centre(task *t, entropy *e, num_setting precision) {
    barrier p;
    load(&p, e, precision);
    const int32_t steps = newton(t, &p);
    if (steps >= 0)
        store(e, &p);
    unload(&p);
    return steps;
}
