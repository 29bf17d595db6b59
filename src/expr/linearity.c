/* What the form of an expression shows about one word, whatever the values of its parameters. */
#include "base/memory.h"
#include "expr/expression.h"

typedef struct {
    bool has_x, has_others;
    bool linear;    /* a + b * x */
    bool separable; /* that, plus a function of x alone */
} shape;

static bool is_constant(shape s) {
    return !s.has_x && !s.has_others;
}

static shape combine(step_kind kind, shape a, shape b) {
    shape s = {.has_x = a.has_x || b.has_x, .has_others = a.has_others || b.has_others};
    if (kind == STEP_ADD || kind == STEP_SUBTRACT) {
        s.linear = a.linear && b.linear;
        s.separable = a.separable && b.separable;
    } else if (kind == STEP_MULTIPLY || kind == STEP_DIVIDE) {
        const bool either = kind == STEP_MULTIPLY;
        s.linear = (a.linear && !b.has_x) || (either && b.linear && !a.has_x);
        s.separable = (a.separable && is_constant(b)) || (either && b.separable && is_constant(a));
    }
    s.linear |= !s.has_x;
    s.separable |= s.linear || !s.has_others;
    return s;
}

bool expression_is_linear_in(const expression *e, mpq_srcptr x, const mpq_srcptr *others,
                             size_t count) {
    shape *slots = mem_new(e->slots + 1, sizeof *slots);
    for (const expression_step *step = e->steps; step < e->steps + e->count; step++) {
        shape *s = &slots[step->slot];
        if (step->kind > STEP_NEGATE) {
            *s = combine(step->kind, s[0], s[1]);
        } else if (step->kind != STEP_NEGATE) {
            *s = (shape){.has_x = step->value == x, .linear = true, .separable = true};
            for (size_t k = 0; k < count; k++)
                s->has_others |= step->value == others[k];
        }
    }
    const bool separable = slots[0].separable;
    mem_free(slots);
    return separable;
}
