/* Numbers that were rounded from simple fractions. */
#include <math.h>
#include <string.h>

#include "base/index.h"
#include "base/memory.h"
#include "format/cell/snap.h"
#include "format/input/source.h"

enum { REMEMBERED = 4096, LOOKED_AT = 4096, JUDGED = 32, LEAST_PLACES = 6 };

bool snap_tolerance(task *t, mpq_t tolerance) {
    return number_of_option(t, tolerance, OPTION_SNAP) &&
           ((mpq_sgn(tolerance) >= 0 && mpq_cmp_ui(tolerance, 1, 1) < 0) ||
            task_refuse(t,
                        "--snap is a relative distance; give one from 0 to below 1, as in 1e-12"));
}

void snap_number(mpq_t value, const mpq_t tolerance) {
    if (number_is_integer(value))
        return;
    mpq_t radius, simplest;
    mpq_inits(radius, simplest, NULL);
    mpq_abs(radius, value);
    mpq_mul(radius, radius, tolerance);
    number_simplest(simplest, value, radius);
    mpq_swap(value, simplest);
    mpq_clears(radius, simplest, NULL);
}

static bool apply_snap(source *s, cells *values) {
    mpq_t tolerance, value;
    mpq_inits(tolerance, value, NULL);
    snap_tolerance(s->t, tolerance);
    struct {
        double near;
        uint32_t tag;
        size_t done; /* a cell that held this number */
    } *memory = mem_new(REMEMBERED, sizeof *memory);
    for (size_t i = 0; i < values->count && task_ok(s->t); i++) {
        if (i % 65536 == 0)
            task_tick(s->t, (double)i / (double)values->count);
        const double near = values->near[i];
        const uint32_t tag = cells_tag(values, i);
        uint64_t bits = 0;
        memcpy(&bits, &near, sizeof bits);
        const size_t slot = hash_mix(bits ^ tag) % REMEMBERED;
        if (near == 0 && tag == 0)
            continue;
        if (memory[slot].near == near && memory[slot].tag == tag) {
            cells_copy(values, i, values, memory[slot].done);
            continue;
        }
        cells_get(value, values, i);
        if (!number_is_integer(value)) {
            snap_number(value, tolerance);
            cells_set(values, i, value);
        }
        memory[slot].near = near;
        memory[slot].tag = tag;
        memory[slot].done = i;
    }
    mem_free(memory);
    mpq_clears(tolerance, value, NULL);
    return task_ok(s->t);
}

/* True if a fraction lies within the last place, and is too simple for that to be chance. */
static bool find_original(mpq_t simplest, const mpq_t value, size_t places) {
    mpq_t radius;
    mpq_init(radius);
    const double reach = fmax(pow(10, -(double)places), fabs(number_rough(value)) * 1e-15);
    mpq_set_d(radius, fmin(reach, 1));
    number_simplest(simplest, value, radius);
    mpq_clear(radius);
    const double denominator = mpz_get_d(mpq_denref(simplest));
    return denominator > 1 && denominator * denominator * reach < 1e-3 &&
           !mpq_equal(simplest, value);
}

static void suggest_snap(const source *s, const cells *values) {
    size_t judged = 0;
    size_t rounded = 0;
    double distance = 0;
    char *example = NULL;
    mpq_t value, simplest;
    mpq_inits(value, simplest, NULL);
    for (size_t i = 0; i < LESSER(values->count, LOOKED_AT) && judged < JUDGED; i++) {
        if (cells_tag(values, i) >> 2 < 1000 && (cells_tag(values, i) & 3) == CELL_FRACTION)
            continue;
        cells_get(value, values, i);
        const size_t places = number_decimal_places(value);
        if (places < LEAST_PLACES || places > 30)
            continue;
        judged++;
        if (!find_original(simplest, value, places))
            continue;
        if (rounded++ == 0) {
            char *decimal = number_decimal(value);
            char *fraction = number_fraction(simplest);
            example = text_format("%s for %s", decimal, fraction);
            mem_free(decimal);
            mem_free(fraction);
        }
        distance = fmax(distance, fabs(number_rough(simplest) / number_rough(value) - 1));
    }
    if (rounded * 4 >= judged * 3 && example)
        source_note(s,
                    "the numbers look like rounded fractions, such as %s, and are read as they "
                    "stand; --snap 1e-%d would restore them",
                    example, (int)fmax(1, -ceil(log10(fmax(2 * distance, 0.5e-12)))));
    mem_free(example);
    mpq_clears(value, simplest, NULL);
}

bool snap_cells(source *s, cells *values) {
    if (s->t->options->given[OPTION_SNAP])
        return apply_snap(s, values);
    suggest_snap(s, values);
    return true;
}

bool snap_payoffs(source *s, cells *payoffs) {
    if (!snap_cells(s, payoffs))
        return false;
    mpq_t value;
    mpq_init(value);
    /* Cells may share a long number, so each gets its own. */
    for (size_t i = 0; s->t->options->costs && i < payoffs->count; i++) {
        cells_get(value, payoffs, i);
        mpq_neg(value, value);
        cells_set(payoffs, i, value);
    }
    mpq_clear(value);
    return true;
}
