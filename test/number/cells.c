#include "number/cells.h"

#include <math.h>

#include "support.h"

enum { COUNT = 3000 };

static void add_digits(text_buffer *text, int count) {
    for (int k = 0; k < count; k++)
        text_printf(text, "%d", random_in(0, 4) ? random_in(0, 9) : 9 * random_in(0, 1));
}

static const char *random_spelling(void) {
    text_buffer text = {0};
    text_add_string(&text, random_in(0, 2) ? "" : "-");
    add_digits(&text, random_in(0, 3) ? random_in(1, 4) : random_in(1, 21));
    const int form = random_in(0, 3);
    text_add_string(&text, form == 0 ? "" : form == 1 ? "/1" : random_in(0, 3) ? "." : ".00000");
    add_digits(&text, form ? random_in(0, form == 1 ? 10 : 18) : 0);
    if (form == 3)
        text_printf(&text, "e%d", random_in(-50, 50));
    return keep(text.data);
}

START_TEST(every_form_holds_its_number) {
    seed((uint64_t)_i);
    task t;
    task_begin(&t, NULL);
    cells c;
    ck_assert(cells_init(&t, &c, COUNT));
    mpq_t *wanted = mem_rationals(COUNT);
    mpq_t found, other;
    mpq_inits(found, other, NULL);
    for (size_t i = 0; i < COUNT; i++) {
        const char *text = random_spelling();
        const char *padded = format("%s%s", text, i % 2 ? " 123456789" : "");
        rational(wanted[i], text);
        const char *stop = cells_put_text(&c, i, padded, padded + strlen(padded));
        ck_assert(!stop || stop == padded + strlen(text));
        if (!stop)
            cells_set(&c, i, wanted[i]);
        cells_get(found, &c, i);
        ck_assert_msg(mpq_equal(found, wanted[i]), "%s", text);
        ck_assert(fabs(c.near[i] - number_nearest(found)) <= fabs(c.near[i]) * 0x1p-51);

        uint64_t common = 6;
        cells_denominator(&common, &c, i, 1);
        cells_get_scaled(found, &c, i, common);
        number_scale(other, wanted[i], common ? common : 1, 1);
        ck_assert_msg(mpq_equal(found, other), "%s", text);
        if (common)
            ck_assert(cells_residue(&c, i, common) * (uint64_t)mpq_sgn(other) ==
                      number_low_word(mpq_numref(other)));

        const size_t j = (size_t)random_in(0, (int)i);
        cells_subtract(found, &c, i, j);
        mpq_sub(other, wanted[i], wanted[j]);
        ck_assert(mpq_equal(found, other));
        ck_assert_int_eq(cells_compare(&c, i, j), mpq_sgn(other));
    }
    mpq_clears(found, other, NULL);
    mem_free_rationals(wanted, COUNT);
    cells_clear(&c);
}
END_TEST

static const char *const NOT_NUMBERS[] = {"-",  ".",   "-.",    "e5",  "1e",    "1e+", "1/",
                                          "/2", "1/0", "1.2.3", "12x", "1/2/3", "1-2", "1\xB1"};

START_TEST(the_quick_reader_takes_nothing_else) {
    task t;
    task_begin(&t, NULL);
    cells c;
    ck_assert(cells_init(&t, &c, 1));
    for (int padding = 0; padding < 12; padding += 11) {
        const char *text = format("%s%*s", NOT_NUMBERS[_i], padding, "");
        ck_assert_ptr_null(cells_put_text(&c, 0, text, text + strlen(text)));
    }
    cells_clear(&c);
}
END_TEST

START_TEST(a_float_is_its_shortest_decimal) {
    seed((uint64_t)_i);
    task t;
    task_begin(&t, NULL);
    cells c;
    ck_assert(cells_init(&t, &c, 8 * (size_t)COUNT));
    mpq_t found, wanted;
    mpq_inits(found, wanted, NULL);
    for (size_t i = 0; i < c.count; i++) {
        double x = i % 3 ? random_in(-99999, 99999) / pow(10, random_in(-3, 12))
                         : ldexp(random_in(1, 1 << random_in(0, 30)), random_in(-60, 30));
        const binary_format *kind = i % 2 ? &BINARY64 : i % 4 ? &BINARY32 : &BINARY16;
        x = kind == &BINARY32   ? (float)x
            : kind == &BINARY16 ? ldexp(random_in(1, 2047), random_in(-24, 5))
                                : x;
        if (!cells_put_binary(&c, i, x, *kind))
            continue;
        cells_get(found, &c, i);
        number_shortest(wanted, x, *kind);
        ck_assert_msg(mpq_equal(found, wanted), "%a in %d bits", x, kind->bits);
    }
    mpq_clears(found, wanted, NULL);
    cells_clear(&c);
}
END_TEST

TESTS(cells) {
    ADD_SEEDED(every_form_holds_its_number, 2);
    ADD_EACH(the_quick_reader_takes_nothing_else, NOT_NUMBERS);
    ADD_SEEDED(a_float_is_its_shortest_decimal, 1);
}
