/* NumPy's files, built byte by byte. */
#include <math.h>

#include "support.h"

static const char UNEVEN[] = "1 2; 3 4; 5 6; 7 8; 9 10; 11 -12";

static text_buffer header(int version, const char *description, bool fortran, const char *shape) {
    const char *dictionary = format("{'descr': %s, 'fortran_order': %s, 'shape': %s, }\n",
                                    description, fortran ? "True" : "False", shape);
    text_buffer file = {0};
    text_add(&file, "\x93NUMPY", 6);
    text_add(&file, (char[]){(char)version, 0, (char)strlen(dictionary), 0, 0, 0},
             version == 1 ? 4 : 6);
    text_add_string(&file, dictionary);
    return file;
}

static void add_number(text_buffer *file, const char *type, double x) {
    const size_t size = (size_t)(type[2] - '0');
    uint64_t word = type[1] == 'f' ? 0 : (uint64_t)(int64_t)x;
    if (type[1] == 'f' && size == 8) {
        memcpy(&word, &x, 8);
    } else if (type[1] == 'f' && size == 4) {
        uint32_t narrow = 0;
        memcpy(&narrow, &(float){(float)x}, 4);
        word = narrow;
    } else if (type[1] == 'f') {
        word = (x < 0) << 15 | (ilogb(x) + 15) << 10 |
               ((int)lround(ldexp(fabs(x), 10 - ilogb(x))) & 1023);
    }
    for (size_t k = 0; k < size; k++)
        text_add(file, &(char){(char)(word >> 8 * (type[0] == '>' ? size - 1 - k : k))}, 1);
}

static const char *payoffs_in(text_buffer file, const char *words) {
    rtmx_game *game = NULL;
    rtmx_error error;
    ck_assert_msg(rtmx_game_parse(&game, "in", keep(file.data), file.length,
                                  options_of(words, NULL), &error) == RTMX_OK,
                  "%s", error.message);
    return payoffs_of(kept_game(game));
}

static const char *const TYPES[] = {"|i1", "<i2", ">i2", "<i4", ">i4", "<i8", ">i8",
                                    "<f2", ">f2", "<f4", ">f4", "<f8", ">f8"};

START_TEST(every_type_order_and_axis) {
    for (int form = 0; form < 4; form++) {
        const bool fortran = form % 2;
        const bool first = form / 2;
        const int shape[3] = {2, first ? 2 : 3, first ? 3 : 2};
        text_buffer file = header(1 + form % 3, format("'%s'", TYPES[_i]), fortran,
                                  format("(2, %d, %d)", shape[1], shape[2]));
        for (int k = 0; k < 12; k++) {
            const int at[3] = {fortran ? k % 2 : k / 6,
                               fortran ? k / 2 % shape[1] : k / shape[2] % shape[1],
                               fortran ? k / 2 / shape[1] : k % shape[2]};
            const int value =
                1 + (first ? 6 * at[1] + 2 * at[2] + at[0] : 6 * at[0] + 2 * at[1] + at[2]);
            add_number(&file, TYPES[_i], value == 12 ? -12 : value);
        }
        ck_assert_str_eq(payoffs_in(file, first ? "" : "--player-axis last"), UNEVEN);
    }
}
END_TEST

START_TEST(a_float_means_its_shortest_decimal) {
    for (size_t k = 7; k < LENGTH(TYPES); k++) {
        text_buffer file = header(1, format("'%s'", TYPES[k]), false, "(2, 2)");
        for (int tenths = 1; tenths <= 4; tenths++)
            add_number(&file, TYPES[k], tenths / 10.0);
        ck_assert_str_eq(payoffs_in(file, "--symmetric"), "1/10 1/10; 1/5 3/10; 3/10 1/5; 2/5 2/5");
    }
    text_buffer file = header(1, "[('a', '<f8'), ('b', '<f4')]", false, "(1, 1)");
    add_number(&file, "<f8", 1.0 / 3);
    add_number(&file, "<f4", 1e30);
    const text_buffer copy = {mem_text(file.data, file.length), file.length};
    ck_assert_str_eq(payoffs_in(file, ""),
                     "3333333333333333/10000000000000000 1000000000000000000000000000000");
    assert_contains(notes(), "--snap 1e-12");
    ck_assert_str_eq(payoffs_in(copy, "--snap 1e-12"), "1/3 1000000000000000000000000000000");
}
END_TEST

START_TEST(a_field_for_each_player) {
    text_buffer file = header(1, "[('p0', '|u1'), ('', '|V1'), ('p1', '>i2')]", false, "(2, 3)");
    for (int k = 1; k < 12; k += 2) {
        add_number(&file, "<u2", k);
        add_number(&file, ">i2", k == 11 ? -12 : k + 1);
    }
    ck_assert_str_eq(payoffs_in(file, ""), UNEVEN);
    file = header(1, "[('p0', '<u8'), ('p1', '<i8')]", false, "(1, 1)");
    add_number(&file, "<u8", -1);
    add_number(&file, "<i8", -0x1p63);
    ck_assert_str_eq(payoffs_in(file, ""), "18446744073709551615 -9223372036854775808");
}
END_TEST

static const struct {
    const char *description, *shape;
    int numbers;
    const char *says;
} BAD[] = {{"'<f8'", "(2, 2, 2)", 8, "--player-axis"},
           {"'<f8'", "(2, 2)", 4, "--symmetric"},
           {"'|O'", "(2, 2)", 4, "dtype=float"},
           {"'<c16'", "(2, 2)", 8, "astype"},
           {"'<f8'", "(3, 3, 3)", 27, "2 payoffs"},
           {"'<f8'", "(20000, 20000, 2)", 3, "promises more"},
           {"'<f8'", "(99999999999, 99999999999, 99999999999)", 3, "promises more"},
           {"'<f8'", "(3, 1, 2)", 7, "promises less"},
           {"'<f8'", "(3, 0, 2)", 0, "no actions"},
           {"'<f8'", "()", 1, "dimensions"},
           {"'<f8'", "[2]", 2, "damaged"},
           {"[('a', '<f8')]", "(2, 2)", 4, "1 fields"},
           {"'<f8'", "(5, 6, 2)", 60, "actions [4, 3] for player 1"}};

START_TEST(bad_arrays_are_refused) {
    text_buffer file = header(1, BAD[_i].description, false, BAD[_i].shape);
    for (int k = 0; k < BAD[_i].numbers; k++)
        add_number(&file, "<f8", k == 55 ? NAN : (double)k);
    assert_contains(refusal_of(file.data, file.length, ""), BAD[_i].says);
    mem_free(file.data);
}
END_TEST

TESTS(arrays) {
    ADD_EACH(every_type_order_and_axis, TYPES);
    ADD(a_float_means_its_shortest_decimal);
    ADD(a_field_for_each_player);
    ADD_EACH(bad_arrays_are_refused, BAD);
}
